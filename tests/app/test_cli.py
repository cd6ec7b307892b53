import html
import io
import json
import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from statsmodels.stats.multitest import multipletests

import mfb_core as mfb
from mfb_app.cli import main
from tests.samples import MONTHS, NASTY, PRICES, RETURNS, lines, price_csv


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(command, text, *flags):
        (tmp_path / "data.csv").write_text(text, encoding="utf-8")
        assert main([command, "data.csv", *flags]) == 0
        output = capsys.readouterr().out
        return json.loads(output) if "--json" in flags else output

    return run


def test_json_matches_the_core(run):
    found = run("test", price_csv(), "--json")
    y = 100 * np.diff(np.log(PRICES))
    heading = [found[key] for key in ("column", "transform", "nobs", "start", "end")]
    assert heading == ["Close", "log-return", 59, "2015-01-06", "2015-03-27"]
    assert found["pvalue"] == mfb.white_noise_test(y).pvalue
    assert len(found["tests"]) == 2 * 4 * 4 + 1 + 3
    for row in found["tests"]:
        lags = row["lags"] if row["test"] == "ljung_box" else 10
        spec = mfb.TestSpec(row["test"], row["variant"], row["scale"], lags=lags)
        (alone,) = mfb.run_tests(y, [spec])
        assert [row["statistic"], row["df"], row["pvalue"]] == pytest.approx(
            [alone.statistic, alone.df, alone.pvalue]
        )
        assert bool(row["warning"]) == ((row["false_alarm_rate"] or 0) > 0.1)
    assert any(row["warning"] for row in found["tests"])


def test_text_leads_with_the_verdict_and_names_the_cycle(run):
    y = mfb.simulate("N1", 600)[:, 0] + np.sin(2 * np.pi * np.arange(600) / 5)
    dates = pd.date_range("1970", periods=600, freq="MS")
    text = run("test", lines("Date,x\n", lambda d, v: f"{d:%F},{v}", dates, y), "--wavelet", "d8")
    first = text.splitlines()[0]
    assert first.startswith("White noise is rejected at the 5% level")
    assert "(p <= 0.001)" in first
    low, high = re.search(
        r"Cycles of ([\d.]+) to ([\d.]+) months[^;]* carry too much", first
    ).groups()
    assert float(low) < 5 < float(high)
    assert "Unreliable here" in text


def test_twenty_rows_get_only_what_fits(run):
    found = run("test", price_csv(values=PRICES[:20]), "--json")
    assert {row["scale"] for row in found["tests"]} == {1, 2, 3, None}
    assert max(row["df"] for row in found["tests"]) < 10


def test_residuals_show_lags_and_df(run):
    found = run("test", price_csv("resid", RETURNS), "--model-df", "6", "--json")
    assert [(r["lags"], r["df"]) for r in found["tests"][-2:]] == [(10, 4), (20, 14)]
    assert any("not adjusted" in note for note in found["notes"])


def test_overrides_and_standard_input(run, monkeypatch, capsys):
    text = lines("a;b\n", lambda d, p: f"{d:%d/%m/%Y};{p}".replace(".", ","), MONTHS)
    flags = ["--date-order", "month-first", "--decimal", "comma", "--header-row", "1", "--json"]
    assert run("test", text, *flags)["start"] == "1998-01-02"
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    assert main(["test", "-", "--date-column", "none", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["start"] is None


@pytest.mark.parametrize(
    "arguments",
    [
        "test missing.csv", "test .", "test", "test --example wti --column x",
        "test --example nile --level 2", "test --example nile --wavelet x",
        "test --example nile --start soon", "test --example nile --report no/such/folder.html",
        "test --example nile --draws 5", "test --example nile --bandwidth 500",
        "test --ticker AB", "screen --example macro --end x", "app --port 99999",
    ],
)  # fmt: skip
def test_bad_input_is_one_line_and_status_two(arguments, capsys):
    assert main(arguments.split()) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n"), err[:5]) == ("", 1, "mfb: ")


@pytest.mark.parametrize(
    "flags",
    [[], ["--wavelet", "d4", "--seed", "3", "--no-demean", "--bandwidth", "2", "--model-df", "1",
          "--afterwards", "absolute", "--start", "2015-01-12", "--decimal", "point"]],
)  # fmt: skip
def test_the_reports_python_gives_its_numbers(run, tmp_path, flags):
    found = run("test", price_csv(NASTY), "--json", "--report", "out.html", *flags)
    report = (tmp_path / "out.html").read_text(encoding="utf-8")
    assert "<img src=x>" not in report
    assert html.escape(found["verdict"]) in report
    names = {}
    exec(html.unescape(re.findall(r"<pre>(import mfb_core.*?)</pre>", report, re.S)[0]), names)
    assert names["verdict"].pvalue == found["pvalue"]
    assert_allclose([t.pvalue for t in names["tests"]], [row["pvalue"] for row in found["tests"]])


def test_screen_goes_on_past_a_failing_series(run):
    frame = pd.DataFrame(mfb.simulate("N1", 200, 4), columns=list("abcd"))
    frame = frame.assign(ar=mfb.simulate("AR", 200, beta=0.6), flat=1.5, empty=np.nan)
    rows = run("screen", frame.to_csv(index=False), "--json")
    assert [row["column"] for row in rows] == list(frame)
    assert "constant" in rows[5]["error"]
    assert (rows[6]["pvalue"], rows[6]["nobs"]) == (None, None)
    pvalues = mfb.white_noise_test(frame.iloc[:, :5]).pvalue
    assert_allclose([row["pvalue"] for row in rows[:5]], pvalues)
    adjusted = multipletests(pvalues, method="fdr_bh")[1]
    assert_allclose([row["adjusted_pvalue"] for row in rows[:5]], adjusted)
    assert "rejected for 1 of 5" in run("screen", frame.to_csv(index=False))


def test_a_lone_discovery_among_hundreds_gets_more_draws(run):
    frame = pd.DataFrame(mfb.simulate("N1", 100, 200), pd.bdate_range("2020", periods=100))
    frame[77] = mfb.simulate("AR", 100, seed=5, beta=0.7)
    long = frame.add_prefix("id").stack().rename_axis(["date", "id"]).rename("value")
    rows = run("screen", long.to_csv(), "--json")
    assert [row["column"] for row in rows if row["adjusted_pvalue"] <= 0.05] == ["id77"]
    assert rows[77]["draws"] > 999
    assert sum(row["draws"] > 999 for row in rows) < 10


def test_screen_tickers(yahoo, capsys):
    assert main(["screen", "--tickers", "AB,NOPE", "--start", "2019-01-01", "--json"]) == 0
    good, bad = json.loads(capsys.readouterr().out)
    assert (good["nobs"], good["error"]) == (522, None)
    assert "does not know" in bad["error"]
