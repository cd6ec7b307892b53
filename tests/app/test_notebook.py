import copy
import html
import re

import nbformat
import numpy as np
import pandas as pd
from nbclient import NotebookClient

import mfb_core as mfb
from mfb_app import data
from mfb_app.notebook import explain
from tests.browser.driver import ROOT
from tests.samples import NASTY


def test_the_example_notebook_runs_and_shows_sentences_and_charts():
    stored = nbformat.read(ROOT / "docs" / "tour.ipynb", 4)
    book = NotebookClient(copy.deepcopy(stored), timeout=120).execute()
    shown = [
        output["data"]
        for cell in book.cells
        for output in cell.get("outputs", ())
        if "data" in output
    ]
    text = " ".join(output.get("text/html", "") for output in shown)
    assert "A shift down in 1899" in text
    assert "Saturdays are highest" in text
    assert sum("application/vnd.plotly.v1+json" in output for output in shown) == 2
    kept = [output["data"] for cell in stored.cells for output in cell.get("outputs", ())]
    words = [[o["text/plain"] for o in side if "text/plain" in o] for side in (kept, shown)]
    assert (len(kept), words[0]) == (len(shown), words[1]), "Run the notebook, and save it."


def test_explain_gives_the_cores_numbers_for_data_in_memory(tmp_path):
    y = mfb.simulate("AR", 240, beta=0.6, lag=12)[:, 0]
    found = explain(
        pd.Series(y, pd.period_range("2000", periods=240, freq="M"), name=NASTY), seed=2
    )
    assert (
        found.verdict.pvalue == explain(y, seed=2).verdict.pvalue == mfb.diagnose(y, seed=2).pvalue
    )
    assert "12 months later" in found.findings[0]
    assert "<img" not in found._repr_html_()
    left = found.residuals()
    assert (list(left.fit.coefficients), left.verdict.rejected) == (["sar1", "intercept"], False)
    assert "ar12" in found.residuals(ar_lags=[12]).fit.coefficients
    charts = [
        left.series_chart(),
        left.band_chart(2),
        left.correlogram_chart(),
        left.rolling_chart(),
    ]
    assert all("residuals" in chart.layout.title.subtitle.text for chart in charts)
    assert (len(found.to_frame()), "No start or end" in found.when) == (44, True)
    left.steadied().write_report(tmp_path / "out.html")
    names = {"data": pd.Series(y, pd.period_range("2000", periods=240, freq="M"), name=NASTY)}
    page = (tmp_path / "out.html").read_text(encoding="utf-8")
    exec(html.unescape(re.findall(r"<pre>(import mfb_core.*?)</pre>", page, re.S)[0]), names)
    assert names["verdict"].pvalue == left.steadied().verdict.pvalue


def test_the_code_that_prepare_records_runs_after_a_timestamp():
    series = data.prepare(data.load_example("gdp"), start=pd.Timestamp("2000-01-01 09:30"))
    assert np.array_equal(eval(series.code, vars(data)).values, series.values)
