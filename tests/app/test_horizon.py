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


def test_the_findings_name_no_lag_within_the_horizon():
    found = explain(unsound(3, 1500, 0), horizon=3, draws=99)
    lags = [int(lag) for lag in re.findall(r"at lag (\d+)", " ".join(found.findings))]
    assert (headline(found), min(lags)) == ("A pattern beyond the horizon", 3)
    days = pd.date_range("2020", periods=400)
    weekly = pd.Series(overlapping(3, 400, 0) + 2 * (days.weekday == 0), days)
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
