"""Every date, unit and size in a sentence, for a pattern whose figures are known."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import mfb_core as mfb
from benchmarks import cases
from mfb_app import findings, wording
from mfb_app.analysis import windows
from mfb_app.notebook import explain
from mfb_core.decomposition import Dependence
from tests.released.record import printed
from tests.samples import analysis_of, series_of

FOLDER = Path(__file__).parent / "files"
# Steps of three hours, so that a size a step and a size an hour differ.
THREE_HOURLY = series_of(20 * cases.noise(401, 0), "3h")
RETURNS = series_of(100 * np.exp(cases.noise(401, 0).cumsum() / 100), "B", transform="log-return")


def finding_of(series, kind, length, size, periods=None):
    """One that has a quarter of the variance."""
    time = np.arange(nobs := len(series.values))
    shapes = {"trend": time, "step": time >= (length or 0), "cycle": np.sin(time)}
    source = Dependence(kind, length, size, 0.25)
    if kind in shapes:
        source = mfb.Part(
            kind=kind, size=size * (nobs - 1 if kind == "trend" else 1), share=0.25,
            start=length if kind == "step" else 0, stop=nobs, effect=size * shapes[kind],
            period=length if kind == "cycle" else None, periods=periods,
        )  # fmt: skip
    parts, dependences = ((source,), ()) if kind in shapes else ((), (source,))
    found = replace(mfb.decompose(series.values), parts=parts, dependences=dependences)
    return findings.of_one(source, found, series)


@pytest.mark.parametrize(
    ("pattern", "series", "sentence", "size"),
    [
        (("trend", None, -0.6), THREE_HOURLY,
         "A falling trend explains 25% of the variance. The level falls by 0.2 per hour, or 240 "
         "from start to end.", "-240 in all"),
        (("trend", None, 0.6), THREE_HOURLY,
         "A rising trend explains 25% of the variance. The level rises by 0.2 per hour, or 240 "
         "from start to end.", "240 in all"),
        (("step", 9, -1234.0), THREE_HOURLY,
         "A shift down at 2015-01-06 03:00 explains 25% of the variance. At that point the level "
         "moves 1,230 lower. The date is an estimate.", "by 1,230"),
        (("cycle", 5.17, 7.0), THREE_HOURLY,
         "A cycle of about 15.5 hours explains 25% of the variance. It swings 7 either side of the "
         "mean.", "± 7"),
        (("cycle", 41.0, 7.77, (32, 48)), THREE_HOURLY,
         "An irregular cycle of about 5.1 days explains 25% of the variance. It typically swings "
         "7.8 either side of the mean. Its height varies, and so does its length, mostly from 4 "
         "to 6 days.", "± 7.77"),
        (("lag", 4, 0.456), THREE_HOURLY,
         "Momentum at lag 4. Departures from the mean tend to persist 12 hours later: after a "
         "value 10 above the mean, the one 12 hours later averages 4.6 above it. That explains 25% "
         "of the variance.", "slope 0.46"),
        (("slow", 8, -0.5), THREE_HOURLY,
         "Slow reversal. When the last 24 hours have averaged 10 above the mean, the next "
         "value averages 5 below it. That explains 25% of the variance.", "slope -0.50"),
        (("lag", 2, 0.25), RETURNS,
         "Momentum at lag 2. Moves tend to continue 2 trading days later: after a 1% fall, the "
         "return 2 trading days later averages 0.25% below its usual level. That explains 25% of "
         "the variance.", "slope 0.25"),
        (("step", 4, 0.123), RETURNS,
         "A shift up at 2015-01-12 explains 25% of the variance. At that point the return moves "
         "0.12 percentage points higher. The date is an estimate.", "by 0.12 percentage points"),
    ],
    ids=lambda value: value[0] if isinstance(value, tuple) else "",
)  # fmt: skip
def test_a_finding_in_the_datas_units(pattern, series, sentence, size):
    finding = finding_of(series, *pattern)
    assert finding.sentence == sentence
    assert finding.size == f"{size}; 25% of the variance"


def test_an_irregular_cycle_swings_as_far_as_a_sine_of_its_variance():
    y = 10 * cases.arma([1.6, -0.95], [], 3000, 0)
    (found,) = mfb.diagnose(y, draws=39).patterns
    assert found.irregular
    assert found.coefficient == pytest.approx((2 * found.effect(y).var()) ** 0.5, rel=0.01)
    assert found.coefficient == pytest.approx(2**0.5 * y.std(), rel=0.06)


def test_rejected_windows_are_dated_from_their_first_value_to_their_last():
    y = cases.noise(600, 0)
    y[200:400] = cases.at_lag(1, 0.9, 200, 0)
    analysis = analysis_of(y, "D", "2015-01-01")
    found = windows.rolling(analysis, windows.WindowChoices(100, 100))
    assert wording.periods.windows_sentence(found, analysis).startswith(
        "Allowing for the 6 windows tried, white noise is rejected in 2015-07-20 to 2016-02-04 ("
    )


@pytest.mark.parametrize(
    ("dated", "span", "step"),
    [("YS", ", 2016 to 2115", "year-to-year"), ("QS", ", 2015 Q2 to 2040 Q1", "quarter-to-quarter"),
     ("MS", ", Feb 2015 to May 2023", "month-to-month"), (False, "", "lag-1"),
     ("2D", ", 2015-01-05 to 2015-07-22", "lag-1"),
     ("B", ", 2015-01-05 to 2015-05-22", "day-to-day")],
)  # fmt: skip
def test_the_verdict_gives_the_count_the_span_and_the_step(dated, span, step):
    analysis = analysis_of(cases.noise(100, 0), dated)
    text, (low, high) = wording.verdict.sentence(analysis), analysis.verdict().autocorrelation_range
    assert f"for the series x (100 values{span}), with p = {analysis.verdict().pvalue:.3f}." in text
    assert wording.verdict.what_was_seen(analysis).endswith(
        f"the {step} correlation could lie anywhere between {low:.2f} and {high:.2f}."
    )


def test_bands_are_in_the_datas_units():
    analysis = analysis_of(cases.at_lag(2, -0.7, 400, 0), "3h")
    assert "too much variance at 8 to 24 hours" in wording.bands.sentence(analysis, 2)


def test_a_season_from_before_a_fit_is_lined_up_with_its_residuals():
    y = cases.season([0, 0, 0, 0, 0, 3, 0], 700, 0)
    week = mfb.Season(7, np.arange(700) % 7, "week")
    for periods in ([week], [7]):
        found = mfb.diagnose(mfb.fit_model(y, ar=[3]), periods=periods, draws=39).patterns[0]
        assert found.profile.argmax() == 5


def test_a_screen_of_picoamps_rejects_the_series_that_has_a_pattern():
    rows = json.loads(printed(f"screen {FOLDER / 'picoamps.csv'} --json --draws 199"))
    assert [row["column"] for row in rows if row["adjusted_pvalue"] <= 0.05] == ["a"]


def test_values_that_vary_about_ten_megahertz_are_not_called_constant():
    assert "constant" not in explain(FOLDER / "ten_megahertz.txt", draws=99).when
