"""Changes are taken only of what wanders, and the answer then has two parts."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from statsmodels.datasets import co2, nile, sunspots

from benchmarks import cases
from mfb_app.cli import main
from mfb_app.data import as_table, prepare
from mfb_app.notebook import explain

R = json.loads((Path(__file__).parents[2] / "reference" / "models.json").read_text())
AIR = pd.Series(R["passengers"], pd.period_range("1949", periods=144, freq="M"), name="passengers")


@pytest.mark.parametrize("data", [R["lake"], sunspots.load().data["SUNACTIVITY"]])
def test_what_returns_to_its_mean_is_tested_as_it_is(data):
    found = explain(data, draws=99)
    assert (found.levels, found.verdict.rejected, "themselves" in found.sentence) == (
        None,
        True,
        False,
    )


@pytest.mark.parametrize("data", [AIR, co2.load().data["co2"].resample("MS").mean()])
def test_what_wanders_gets_a_two_part_answer(data):
    found = explain(data, draws=99)
    assert "The values themselves are not white noise (p <= 0.01)." in found.sentence
    assert found.levels.verdict.score == explain(data, transform="none", draws=99).verdict.score
    assert explain(data, transform="log-return", draws=99).levels is None


@pytest.mark.parametrize(
    ("name", "step", "least", "most"),
    [("x", "D", 0, 0.15), ("sales", "B", 0, 0.15), ("x", "B", 0.7, 1), ("Close", "D", 1, 1)],
)
def test_only_a_market_is_not_asked(name, step, least, most):
    index = pd.date_range("2020", periods=100, freq=step)
    ys = (pd.Series(50 + cases.arma([0.8], [], 100, seed), index, name=name) for seed in range(40))
    assert least <= np.mean([prepare(as_table(y)).transform != "none" for y in ys]) <= most


def test_the_json_and_a_screen_have_both_parts(tmp_path, capsys):
    pd.DataFrame({"air": AIR, "noise": cases.noise(144, 0)}).to_csv(path := tmp_path / "d.csv")
    found = []
    for command in ("test", "screen"):
        main([command, str(path), "--json", "--draws", "99"])
        found.append(json.loads(capsys.readouterr().out))
    one, (air, noise) = found
    assert one["levels"] == air["levels"]
    assert (one["levels"]["pvalue"], one["levels"]["rejected"], noise["levels"]) == (
        0.01,
        True,
        None,
    )


NILE = nile.load().data.astype({"year": int})


@pytest.mark.parametrize(
    "form",
    [lambda f: f, lambda f: f.set_index("year"),
         lambda f: f.assign(year=f["year"].astype(str) + "-06-30"),
     lambda f: f.assign(year=pd.PeriodIndex(f["year"].astype(str), freq="Y")),
     lambda f: f.assign(year=pd.to_datetime(f["year"].astype(str)).dt.date),
     lambda f: f.set_index(pd.to_datetime(f["year"].astype(str)).dt.date)["volume"]],
    ids=["years", "an index of years", "text", "periods", "dates", "an index of dates"],
)  # fmt: skip
def test_pandas_dates_of_any_kind_order_the_rows(form):
    assert "shift down in 1899" in explain(form(NILE[::-1]), draws=99).findings[0]


def test_fiscal_quarters_keep_their_labels():
    y = cases.season([0, 0, 4, 0], 80, 0)
    found = explain(pd.Series(y, pd.period_range("2001Q1", periods=80, freq="Q-MAR")), draws=99)
    assert ("2001 Q1 to 2020 Q4" in found.sentence, "Q3 is highest" in found.findings[0]) == (
        True,
        True,
    )


def test_two_years_of_months_have_a_period_and_a_report_finds_its_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("sub").mkdir()
    y = pd.Series(cases.noise(30, 0), pd.date_range("2020-02", periods=30, freq="MS"), name="x")
    y.to_csv("sub/deep.csv")
    assert main(["test", "sub/deep.csv", "--seasonal-ar", "1", "--report", "out.html"]) == 0
    page = Path("out.html").read_text(encoding="utf-8")
    assert "period=12" in page
    assert "read_table(&#39;sub/deep.csv&#39;)" in page
