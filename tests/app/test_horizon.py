"""Errors of forecasts that were made several steps ahead."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.stattools import acf

import mfb_core as mfb
from benchmarks import cases
from benchmarks.forecasts import overlapping, unsound
from mfb_app import wording
from mfb_app.notebook import explain
from tests.released.record import printed


def headline(found):
    return wording.verdict.answer(found.result.analysis).headline


def test_the_error_at_the_horizon_is_bartletts():
    y = overlapping(4, 5000, 0)
    rho, limits = acf(y, nlags=4, alpha=0.05)
    found = mfb.diagnose(y, horizon=4)
    assert found.autocorrelation == pytest.approx(rho[4], abs=1e-3)
    assert found.autocorrelation_range == pytest.approx(limits[4], abs=3e-3)


@pytest.mark.parametrize(("horizon", "least"), [(2, 0.84), (4, 0.38), (12, 0)])
def test_sound_errors_pass_and_unsound_ones_do_not(horizon, least):
    def rate(make):
        return np.mean([mfb.diagnose(make(seed), horizon=horizon).rejected for seed in range(200)])

    assert rate(lambda seed: overlapping(horizon, 200, seed, cases.garch)) < 0.065
    assert rate(lambda seed: unsound(horizon, 200, seed)) >= least


def test_only_the_horizon_turns_overlapping_errors_into_sound_ones():
    y = cases.with_gaps(overlapping(4, 400, 0), "at random", 0.05, 0)
    assert explain(y, draws=99).verdict.rejected
    found = explain(y, horizon=4, draws=99)
    assert (headline(found), found.findings) == ("No pattern found beyond the horizon", [])
    assert "not expected to be flat" in wording.bands.reading(found.result.analysis, 3)
    assert "Ljung-Box" not in " ".join(found.result.texts("remark"))


def test_the_printed_verdict_names_the_null_that_was_tested():
    errors = np.convolve(cases.noise(400, 0), np.ones(4), "valid")
    assert str(mfb.diagnose(errors, horizon=4)).startswith("A moving average of order 3 is not rej")
    assert str(mfb.diagnose(errors, horizon=2)).startswith("A moving average of order 1 is rej")


def test_the_findings_name_no_lag_within_the_horizon():
    found = explain(unsound(3, 1500, 0), horizon=3, draws=99)
    lags = [int(lag) for lag in re.findall(r"at lag (\d+)", " ".join(found.findings))]
    assert (headline(found), min(lags)) == ("A pattern beyond the horizon", 3)
    days = pd.date_range("2020", periods=400)
    weekly = pd.Series(overlapping(3, 400, 0) + 2 * (days.day_of_week == 0), days)
    assert explain(weekly, horizon=3, draws=99).findings[0].startswith("A weekly pattern")


@pytest.mark.parametrize("horizon", [4, 100])
def test_a_short_series_is_not_given_the_all_clear(horizon):
    found = explain(overlapping(4, 60, 1), horizon=horizon, draws=99)
    assert headline(found) == "Too short to show a pattern"
    assert f"60 values are too few at a horizon of {horizon}" in found.sentence


def test_the_flag_holds_in_the_report_the_saved_analysis_and_the_screen(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame = pd.DataFrame({"sound": overlapping(3, 600, 1), "unsound": unsound(3, 600, 1)})
    frame.to_csv("errors.csv", index=False)
    rows = json.loads(printed("screen errors.csv --horizon 3 --json --draws 99"))
    assert [(row["horizon"], row["adjusted_pvalue"] <= 0.05) for row in rows] == [
        (3, False),
        (3, True),
    ]
    record = json.loads(
        printed("test errors.csv --horizon 3 --json --draws 99 --save a.mfb --report a.html")
    )
    assert (record["horizon"], record["pvalue"]) == (3, rows[0]["pvalue"])
    assert explain("a.mfb").verdict.pvalue == record["pvalue"]
    assert "horizon=3" in (tmp_path / "a.html").read_text("utf-8")


def cross_validation(ids="AB", origins=150, every=1, frequency="D"):
    """As Nixtla's libraries write it. The values are walks, so the naive forecast is sound."""
    rows = []
    for seed, name in enumerate(ids):
        y = 500 + cases.noise(origins * every + 4, seed).cumsum()
        dates = pd.date_range("2010", periods=len(y), freq=frequency)
        for at in range(0, origins * every, every):
            rows += [
                (name, dates[at + h], dates[at], y[at + h], y[at], y[at] - 3 * h) for h in (1, 2, 3)
            ]
    return pd.DataFrame(rows, columns=["unique_id", "ds", "cutoff", "y", "Naive", "Falling"])


@pytest.mark.parametrize(
    ("every", "frequency", "form", "horizons"),
    [(1, "D", "cutoff", [1, 2, 3]), (1, "MS", "cutoff", [1, 2, 3]), (1, "B", "cutoff", [1, 2, 3]),
     (3, "D", "cutoff", [1, 1, 1]), (2, "h", "cutoff", [1, 1, 2]), (1, "W", "column", [1, 2, 3])],
)  # fmt: skip
def test_a_cross_validation_table_sets_each_horizon(every, frequency, form, horizons, tmp_path):
    frame = cross_validation(every=every, frequency=frequency)
    if form == "column":
        frame = frame.drop(columns="cutoff").assign(horizon=np.resize([1, 2, 3], len(frame)))
    frame.to_csv(path := tmp_path / "cv.csv", index=False)
    rows = json.loads(printed(f"screen {path} --errors --json --draws 99"))
    naive = [row for row in rows if row["forecast"] == "Naive"]
    assert [(row["lead"], row["horizon"], row["nobs"]) for row in naive] == 2 * [
        (lead, horizon, 150) for lead, horizon in enumerate(horizons, 1)
    ]
    assert not any(row["adjusted_pvalue"] <= 0.05 for row in rows)
    assert all(row["biased"] for row in rows if row["forecast"] == "Falling")


def test_the_screen_shows_bias_and_error_by_horizon(tmp_path):
    (frame := cross_validation()).to_csv(path := tmp_path / "cv.csv", index=False)
    errors = (frame["y"] - frame["Falling"])[2::3]
    figures = rf"Falling +3 +300 +{errors.mean():.3g} +{errors.abs().mean():.3g} +2 of 2 +0 of 2"
    assert re.search(figures, printed(f"screen {path} --errors --draws 99"))
