"""Comparisons on the page, on the command line, in Python and in the report."""

import html
import json
import re

import numpy as np
import pandas as pd
import pytest

import mfb_core as mfb
from benchmarks import cases
from mfb_app import wording
from mfb_app.analysis import blocks
from mfb_app.data import DataError, load_example
from mfb_app.notebook import explain
from tests.app.ui.test_pages import boxes, charts, opened
from tests.released.record import printed
from tests.samples import analysis_of

DAYS = pd.date_range("2020", periods=1096)


def changing(before, after, lag=1):
    return np.r_[cases.at_lag(lag, before, 731, 0), cases.at_lag(lag, after, 365, 1)]


@pytest.mark.parametrize(
    ("y", "said", "marks"),
    [
        (changing(0, 0.6), r"periods differ.* correlation is higher from 2022-01-01 on than before "
         r"2022-01-01: 0.[56]\d against -?0.0\d", 3),
        (changing(0.6, 0), r"is lower from 2022-01-01 on .*: -?0.[01]\d against 0.[56]", 3),
        (changing(0, -0.6, 2), r"of (4 to 8|2.67 to 4) days hold more|over 8 days hold less", 4),
        (changing(0.3, 0.3), r"No clear diff.* is 0.[23]\d before 2022-01-01 and 0.[23]\d", 0),
    ],
    ids=["up", "down", "bands", "same"],
)  # fmt: skip
def test_the_sentence_has_the_direction_and_size_and_the_chart_the_marks(y, said, marks):
    found = explain(pd.Series(y, DAYS), against="2022-01-01", draws=99)
    assert re.search(said, repr(found))
    assert found.comparison.pvalue == mfb.compare(y[:731], y[731:]).pvalue
    assert len(found.comparison_chart().layout.annotations) == found.comparison.differs.sum()
    assert abs(found.comparison.differs.sum() - marks) <= (marks > 0)


def test_two_columns_are_paired_by_date_everywhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame = pd.DataFrame({"a": changing(0.3, 0.3), "b": changing(0.1, 0.1)}, DAYS)
    frame.iloc[[0, 1, 500], 1] = np.nan
    frame[::-1].to_csv("two.csv")
    record = json.loads(
        printed("test two.csv --column a --against b --json --draws 99 --report r.html")
    )
    both = frame.where(frame.notna().all(axis=1))[2:]
    expected = mfb.compare(both["a"], both["b"], paired=True, missing="keep")
    found, page = record["comparison"], html.unescape((tmp_path / "r.html").read_text("utf-8"))
    assert (found["pvalue"], found["paired"]) == (pytest.approx(expected.pvalue), True)
    assert "correlation is lower for b than for a" in found["sentence"] in page
    assert found["notes"][0].endswith("That leaves out 3 values of a.")
    exec(re.search(r"<pre>(.*?)</pre>", page[page.rindex("<pre>") :], re.S)[1], names := {})
    assert names["comparison"].pvalue == found["pvalue"]


def test_two_forecasters_are_compared_by_their_errors():
    actual, errors = cases.noise(1096, 2).cumsum(), (changing(0, 0), changing(0.4, 0.4))
    frame = pd.DataFrame({"actual": actual, "old": actual - errors[0], "new": actual - errors[1]})
    found = explain(frame, "actual", minus="old", against="new", draws=99)
    assert found.comparison.pvalue == pytest.approx(mfb.compare(*errors, paired=True).pvalue)


def test_the_page_proposes_no_date_and_warns_of_one_that_it_found():
    app = opened("sub_periods", example="nile", view="compare")
    assert app.text_input("widget_compare_with").value == ""
    assert "1899" not in app.text_input("widget_compare_with").placeholder + boxes(app, "finding")
    app.text_input("widget_compare_with").set_value("1920").run()
    assert ("before 1920" in boxes(app, "finding"), boxes(app, "warning"), len(charts(app))) == (
        True,
        "",
        1,
    )
    assert boxes(opened("sub_periods", **app.query_params), "finding") == boxes(app, "finding")
    shifted = explain(pd.Series(cases.step(4, 200, 0)), transform="none", against=101, draws=99)
    assert "found by looking" in repr(shifted)


@pytest.mark.parametrize(
    ("against", "message"),
    [("1880", "first series has 9 values"), ("2050", "outside the series"), ("Nile flow", "itself"),
     ("rain", "rain"), ("31/12/1920", "such as 2008-09-15")],
)  # fmt: skip
def test_what_cannot_be_compared_gets_a_remedy(against, message):
    with pytest.raises((DataError, mfb.InputError), match=message):
        explain(load_example("nile"), against=against)


@pytest.mark.parametrize(
    ("y", "said"),
    [(changing(0.2, 0.2), "The differences between blocks are within chance"),
     (changing(0, 0.6), "and 2022 differ beyond chance")],
    ids=["same", "changed"],
)  # fmt: skip
def test_blocks_are_said_to_differ_only_by_a_test_of_that(y, said):
    analysis = analysis_of(y, "D", "2020-01-01")
    found = blocks.tested(analysis, blocks.BlockChoices("1y"))
    assert said in wording.periods.blocks_sentence(found, analysis)
