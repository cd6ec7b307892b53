"""Sentences that once were false, for series whose truth is known."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import mfb_core as mfb
from benchmarks import cases
from mfb_app import wording
from mfb_app.analysis import blocks
from mfb_app.data import load_example
from mfb_app.data.preparing.spacing import Spacing
from mfb_app.notebook import explain
from mfb_app.phrases import duration
from tests.released.record import printed
from tests.samples import analysis_of, known

g = cases.noise


def told(data, step=None, name="x", **options):
    if isinstance(data, str):
        data = known(data)
    elif step:
        data = pd.Series(data, pd.date_range("2015-01-05", periods=len(data), freq=step), name=name)
    return explain(
        data if isinstance(data, pd.Series) else pd.Series(data, name=name), draws=99, **options
    )


def kinds(found):
    return [pattern.kind for pattern in found.verdict.patterns]


@pytest.mark.parametrize(
    ("name", "transform"),
    [("lh", "none"), ("LakeHuron", "none"), ("ldeaths", "none"), ("sunspot.month", "none"),
     ("AirPassengers", "log-return"), ("co2", "log-return"), ("BJsales", "difference")],
)  # fmt: skip
def test_textbook_series_are_rejected_and_changes_come_with_their_levels(name, transform):
    found = told(name)
    assert (found._analysis.series.transform, found.verdict.rejected) == (transform, True)
    assert bool(found.levels) == (transform != "none")


def test_changes_that_nobody_asked_for_are_told_by_their_levels():
    found = told("AirPassengers")
    assert found.result.series.transform == "log-return"
    assert "The level rises by about 13% a year" in found.findings[0]
    assert re.match(r"A yearly pattern .* July and August are highest, at 2\d%", found.findings[1])
    assert len(found.decomposition.remainder) == 144
    assert "May is highest" in told("co2").findings[1]


@pytest.mark.parametrize(
    ("name", "growth", "level"),
    [
        ("AirPassengers", "in December and March", "in July and August"),
        ("co2", "in November", "in May"),
    ],
)
def test_a_finding_on_changes_says_so_and_gives_the_levels_peak(name, growth, level):
    text = told(name, transform="log-return").findings[0]
    assert f"The growth is highest {growth}" in text
    assert text.endswith(f"The level itself peaks {level}.")


def test_a_trend_or_a_lag_in_changes_is_not_said_of_the_level():
    slowing = 100 * np.exp(np.cumsum(np.linspace(5, 1, 200) + 0.3 * g(200, 0)) / 100)
    first = told(slowing, "MS", transform="log-return").findings[0]
    assert "The growth falls by 0.02 percentage points per month" in first
    walk = cases.at_lag(1, 0.6, 400, 0).cumsum()
    assert "In the changes, departures" in told(walk, transform="difference").findings[0]


@pytest.mark.parametrize("nobs", [800, 1500])
def test_a_calendar_name_needs_the_calendars_period_to_fit(nobs):
    def first(period, noise):
        return told(2 * np.sin(2 * np.pi * np.arange(nobs) / period) + noise, "D", transform="none")

    assert re.match(
        r"A cycle of about 3[12]\d days .* the mean. Allowing", first(320, g(nobs, 0)).findings[0]
    )
    for noise in g(nobs, 0), 0.6 * cases.at_lag(1, 0.8, nobs, 0):
        assert re.match(
            r"A yearly cycle .* highest in (March|April)", first(365.25, noise).findings[0]
        )


def test_errors_without_a_pattern_can_still_be_biased(tmp_path):
    errors = pd.Series(0.8 + g(200, 0), name="forecast error")
    found, margin = told(errors), 1.972 * errors.sem()
    size = f"{errors.mean():.2f} ({errors.mean() - margin:.2f} to {errors.mean() + margin:.2f}"
    assert found.sentence.endswith(f"average {size}, with 95% confidence), so they are biased.")
    answer = wording.verdict.answer(found._analysis)
    assert (answer.headline, answer.found) == ("No pattern found, but biased", False)
    assert answer.sentence.endswith(f"but the errors average {size}).")
    assert told(errors - 0.8).sentence.endswith("which cannot be told from zero.")
    assert told(errors.rename("rain")).sentence.endswith(f"average {size}, with 95% confidence).")
    errors.to_csv(tmp_path / "e.csv", index=False)
    mean = json.loads(printed(f"test {tmp_path / 'e.csv'} --json --draws 99"))["mean"]
    assert [*mean.values()] == pytest.approx(errors.mean() + np.array([0, -1, 1]) * margin, 1e-4)


@pytest.mark.parametrize(("ar", "ma"), [([0.7], []), ([], [-0.6]), ([], [0.8, 0.6])])
def test_the_means_interval_allows_for_autocorrelation(ar, ma):
    means = np.array([mfb.diagnose(cases.arma(ar, ma, 200, s), draws=19).mean for s in range(150)])
    assert 0.9 <= np.mean((means[:, 1] < 0) & (means[:, 2] > 0)) <= 0.99
    assert np.median(means[:, 2] - means[:, 0]) == pytest.approx(2 * means[:, 0].std(), rel=0.3)


@pytest.mark.parametrize(("size", "way"), [(5, "high"), (-5, "low")])
def test_an_episode_is_one_finding_with_its_dates_and_size(size, way):
    y = g(200, 0)
    y[90:110] += size
    found = told(y, "D", transform="none")
    (text,) = found.findings
    assert text.startswith(f"A {way} episode from 2015-04-05 to 2015-04-24 explains")
    assert re.search(rf"For those 20 days, the level is (4.[6-9]|5.[0-4])\d* {way}er, and", text)
    assert not found.residuals().verdict.rejected


@pytest.mark.parametrize(
    "data", ["co2", "UKgas", np.exp(np.arange(300) / 50)], ids=["co2", "UKgas", "exp"]
)
def test_a_trend_comes_before_the_momentum_that_it_makes(data):
    found = told(data, transform="none")
    said = " ".join(found.findings[:2])
    assert re.search("A rising trend|A rise that quickens", said)
    if isinstance(data, str):
        peak = {"co2": "May", "UKgas": "Q1"}[data]
        assert re.search(f"A yearly pattern .* {peak} is highest", said)
    else:
        assert "rises by about 2% per observation, from 1 to 395." in said


def test_a_walk_has_no_trend_and_a_seasonal_autoregression_no_season():
    walks = [kinds(told(g(300, s).cumsum(), "MS", transform="none")) for s in range(40)]
    assert walks.count(["lag"]) >= 36
    assert [kinds(told(cases.at_lag(12, 0.5, 300, s), "MS"))[0] for s in range(10)].count("lag") > 7
    assert "cycle" not in kinds(explain(load_example("gdp"), transform="none", draws=99))


def test_a_peak_that_comes_every_year_is_named_under_a_trend():
    found = told("AirPassengers", transform="none")
    assert "July and August are highest" in found.findings[1]
    assert found.findings[1].endswith("July or August is highest in all 12 years.")
    assert "in all" not in told(cases.season([0] * 11 + [1.2], 240, 0), "MS").findings[0]


def test_monthly_sunspots_have_the_eleven_year_cycle_and_no_other():
    found = told("sunspot.month")
    assert found.findings[0].startswith("An irregular cycle of about 11 years")
    assert kinds(found).count("cycle") == 1


@pytest.fixture(scope="module")
def demand():
    """Half-hourly: highest at 18:30, and lower by day at weekends."""
    times = pd.date_range("2015-01-05", periods=48 * 7 * 8, freq="30min")
    hours = np.asarray(times.hour + times.minute / 60)
    awake = (hours >= 6.5) & (hours < 22)
    shape = 8 * awake + 5 * np.exp(-((hours - 18.5) ** 2)) - 4 * awake * (times.day_of_week == 6)
    return pd.Series(30 + shape + 0.3 * cases.at_lag(1, 0.8, len(times), 0), times, name="demand")


def test_half_hourly_data_get_a_clock_time_and_a_weekday(demand):
    daily, weekly, *rest = told(demand).findings
    assert re.match(r"A daily pattern .* 18:30 is highest", daily)
    assert re.match(r"A weekly pattern .* Sundays are lowest, at 2.[12]", weekly)
    assert [text[:17] for text in rest] == ["Momentum at lag 1"]
    daily = told(demand, transform="difference").findings[0]
    assert re.search("The change is highest at 06:30.* itself peaks at 18:30", daily)


def test_a_days_share_and_a_weeks_do_not_overlap(demand):
    y, parts = demand.to_numpy(), told(demand).decomposition.parts
    left = y - sum(part.effect for part in parts)
    assert sum(part.share for part in parts) == pytest.approx(1 - left.var() / y.var(), abs=0.002)


def test_a_change_of_strength_is_told_with_its_direction_and_only_if_it_shows():
    shape, middle = np.resize([2.0, -1, 1, -2], 2000), abs(np.arange(2000) - 1000) < 200

    def when(factor):
        return told(shape * np.where(middle, factor, 1) + 0.3 * g(2000, 0)).when

    dates = r"from observation (79|80)\d to 1(19|20)\d"
    assert re.search(rf"is weaker {dates}: its range is (1.9|2)\S*, against (3.9|4)", when(0.5))
    assert re.search(rf"is stronger {dates}: its range is (7.9|8)\S*, against (3.9|4)", when(2))
    assert when(1).startswith("No start or end was found for a pattern that repeats every 4")
    assert "he yearly pattern is stronger from 197" in told("UKgas").when


def test_blocks_of_one_process_are_not_said_to_change():
    analysis = analysis_of(cases.at_lag(1, 0.12, 1460, 0), "D", "2015-01-01")
    text = wording.periods.blocks_sentence(
        blocks.tested(analysis, blocks.BlockChoices("quarter")), analysis
    )
    assert analysis.rejected
    assert "changes" not in text


@pytest.mark.parametrize(("name", "market"), [("sales", False), ("CPI", False), ("Close", True)])
def test_market_words_are_for_markets(name, market):
    levels = 100 * np.exp(np.cumsum(0.3 + cases.at_lag(1, -0.4, 400, 0)) / 100)
    found = told(levels, "B", name)
    text = " ".join([repr(found), *found.notes, found.when, found.band_chart().to_json()])
    assert {bool(re.search(word, text)) for word in ("prices", "returns", "trading")} == {market}


@pytest.mark.parametrize(
    ("steps", "spacing", "digits", "text"),
    [(48, ("minute", 30), 3, "24 hours"), (131, ("month",), 2, "11 years"),
     (37, ("month",), 6, "37 months"), (320, ("day",), 2, "320 days"), (1, ("week",), 6, "1 week")],
)  # fmt: skip
def test_a_length_is_in_the_unit_that_a_reader_would_use(steps, spacing, digits, text):
    assert duration(steps, Spacing(*spacing), digits) == text


@pytest.mark.parametrize(
    ("y", "headlines"),
    [(g(600, 0), ["No pattern found", "No band stands out", "No period stands out"]),
     (cases.at_lag(1, 0.5, 600, 0), ["Not white noise", "Slow swings stand out",
                                     "No clear change over time"]),
     (cases.step(3, 600, 0), ["Not white noise", "Slow swings stand out",
                              "A shift up at observation 301"])],
)  # fmt: skip
def test_each_pages_headline(y, headlines):
    analysis = analysis_of(y)
    answers = (
        wording.verdict.answer(analysis),
        wording.bands.answer(analysis, 1),
        wording.timing.answer(analysis),
    )
    assert [answer.headline for answer in answers] == headlines
    assert [answer.found for answer in answers] == [
        not text.startswith("No ") for text in headlines
    ]
