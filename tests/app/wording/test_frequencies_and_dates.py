"""At which frequencies, and when: what is said of series whose answer is known."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from benchmarks import cases
from benchmarks.dated_cases import CHANGES, CYCLES, moving_peak
from mfb_app import findings, tables, wording
from mfb_app.analysis import windows
from mfb_app.charts.bands import band_chart
from mfb_app.charts.windows import rolling_chart
from mfb_app.data import load_example
from mfb_app.notebook import explain
from tests.app.ui.test_pages import boxes, charts, opened
from tests.released.record import printed
from tests.samples import analysis_of, known

TIME = np.arange(2000)


def daily(values, name="x", **choices):
    dates = pd.date_range("2020-01-06", periods=len(values))
    return explain(pd.Series(values, dates, name=name), draws=199, **choices)


def burst(period, amplitude, start, stop):
    return amplitude * np.sin(2 * np.pi * TIME / period) * ((start <= TIME) & (stop > TIME))


def test_a_dated_cycle_replaces_the_lags_that_stood_in_for_it():
    found = daily(cases.noise(2000, 1) + burst(4, 1.5, 1200, 1400))
    assert found.verdict.rejected
    (sentence,) = found.findings
    assert re.match(
        r"A cycle of about 4 days from 2023-04-\d\d to 2023-1[01]-\d\d explains .* swings 1.[3-7]"
        r".* much weaker, or absent",
        sentence,
    )
    assert wording.timing.answer(found.result.analysis).headline.startswith("A cycle from 2023-04")


def test_a_cycle_that_the_verdict_misses_is_in_the_headline_with_both_p_values():
    analysis = analysis_of(
        np.r_[cases.noise(18_000, 2), cases.noise(2000, 1) + burst(9, 1.5, 0, 100)]
    )
    answer = wording.verdict.answer(analysis)
    assert not analysis.rejected
    assert (answer.headline, answer.found) == ("No pattern overall, but a cycle stands out", True)
    assert re.search(
        r"not rejected for x \(p = 0.\d+\), but .* from observation 1[78]\d+ .*p <", answer.sentence
    )
    assert "No pattern was found" not in wording.verdict.sentence(analysis)
    assert "no model needed" not in wording.model.answer(analysis, analysis).headline


def test_a_cycle_leads_the_persistence_beside_it_and_a_season_stays_whole():
    kinds = [one.kind for one in findings.of(daily(CYCLES[3].make(2)).result.analysis)]
    assert kinds == ["cycle", "lag"]
    week = np.resize([3.0, 0, 0, 1, 0, -2, -2], 2000)
    first, second = daily(cases.noise(2000, 0) + week + burst(11, 1.2, 300, 700)).findings
    assert first.startswith("A weekly pattern")
    assert second.startswith("A cycle of about 11 days from 2020-1")


def test_a_weekly_cycle_that_starts_midway_is_dated():
    (sentence,) = daily(cases.noise(2000, 0) + burst(7, 1.5, 1000, 2000)).findings
    assert re.match(r"A cycle of about 7 days from 2022-(09|10)-\d\d on", sentence)


@pytest.mark.parametrize("name", ["co2", "AirPassengers", "UKgas", "ldeaths"])
def test_a_season_is_not_a_list_of_harmonics(name):
    found = explain(known(name), draws=99)
    (rhythm,) = (
        one for one in findings.of(found.result.analysis) if one.kind in ("season", "cycle")
    )
    assert rhythm.name.startswith("a yearly")


@pytest.mark.parametrize("transform", ["difference", "log-return"])
def test_the_amplitude_is_the_levels_where_changes_are_tested(transform):
    level = 500 + 0.3 * cases.noise(2000, 0).cumsum() + burst(20, 4, 0, 2000)
    found = daily(level, "Pressure (kPa)", transform=transform)
    (record,) = tables.findings.cycles(found.result.analysis)
    assert record["amplitude"] == pytest.approx(4, rel=0.04)
    assert re.search(r"The level swings (3.9|4)\S* kPa either way", record["sentence"])


def test_the_machine_is_told_in_hertz_and_seconds():
    record = json.loads(printed("test --example machine --json --draws 99"))
    late, hum = record["cycles"]
    assert (record["rate"], late["hertz"], hum["hertz"]) == pytest.approx(
        (1000, 212, 29.5), rel=2e-3
    )
    assert (late["start"], late["stop"]) == (pytest.approx(3000, abs=30), 6000)
    assert (late["amplitude"], hum["amplitude"]) == pytest.approx((0.3, 0.15), abs=0.02)
    assert re.match(r"A cycle at 212 Hz from [23].\d+ s on .* swings 0.\d+ g ", late["sentence"])
    assert "Made-up data" in " ".join(record["notes"])
    app = opened("bands", example="machine", draws="199")
    assert "A cycle at 212 Hz stands out" in boxes(app, "finding")
    bars, spectrum, through_time = (chart.layout for chart in charts(app))
    assert bars.xaxis.title.text == spectrum.xaxis.title.text == "Frequency in Hz"
    assert bars.xaxis.ticktext[-1] == "500"
    assert {note.text for note in spectrum.annotations} == {"<b>29.5 Hz</b>", "<b>212 Hz</b>"}
    assert through_time.xaxis.title.text == "Time in seconds"
    assert through_time.shapes[0].x0 == pytest.approx(3, abs=0.03)


@pytest.mark.parametrize("seed", range(4))
def test_bands_names_a_cycles_own_band_and_marks_the_side_lobes(seed):
    analysis = analysis_of(cases.sine(11.6, 1.5, 2000, seed))
    answer, bands = wording.bands.answer(analysis, 5), analysis.envelope(5)
    assert answer.headline == "A cycle of 11.6 observations stands out"
    assert re.findall(r"[\d.]+ to [\d.]+", answer.sentence) == ["10.7 to 12.8"]
    marked = {bars.name: bars for bars in band_chart(bands, analysis.series).figure("").data}
    high = [
        x for x, y in zip(*(marked["Outside the range"][k] for k in "xy"), strict=True) if y > 0
    ]
    assert high == [5.5 / 64]
    assert len(marked["High only by leakage"].x) >= 2


def test_the_sunspots_are_not_said_to_swing_every_six_years():
    analysis = explain(load_example("sunspots"), draws=199).result.analysis
    table = tables.bands.exact(analysis, 5)
    lobes = table[table["cycles"].isin(["5.82 to 6.4 years", "6.4 to 7.11 years"])]
    assert lobes["periodogram_share"].sum() == pytest.approx(0.007, abs=0.002)
    assert lobes["leakage"].any()
    assert "7.11" not in wording.bands.sentence(analysis, 5)
    assert wording.bands.answer(analysis, 5).headline == "An 11-year cycle stands out"


def test_a_deficit_is_the_story_after_needless_differencing():
    analysis = daily(cases.noise(1000, 0), transform="difference").result.analysis
    answer = wording.bands.answer(analysis, 3)
    assert answer.headline == "Slow swings are lacking"
    assert "too little variance at over" in answer.sentence
    assert "needlessly" in wording.bands.sentence(analysis, 3)


@pytest.mark.parametrize(
    ("planted", "headline"),
    [(CHANGES[0], "Momentum from 202[45]"), (CHANGES[3], r"Reversal from 2020-1\S+ on"),
     (CHANGES[4], r"Weaker momentum from 2021\S+ on")],
)  # fmt: skip
def test_sub_periods_names_the_change_and_shades_it(planted, headline):
    analysis = daily(planted.make(0)).result.analysis
    rolled = windows.rolling(analysis, windows.WindowChoices())
    assert re.match(headline, wording.timing.answer(analysis, rolled).headline)
    (record,) = tables.findings.regimes(analysis)
    assert (record["inside"], record["outside"]) == pytest.approx(
        (planted.inside, planted.outside), abs=0.13
    )
    assert f"lag {planted.lag} is {record['inside']:.2f} from" in record["sentence"]
    assert wording.timing.located(analysis) == [(record["start"], record["stop"])]


def test_a_peak_that_moves_is_told_by_its_weekdays():
    assert "3.5 days" not in daily(moving_peak(3, 0)).sentence
    assert re.match(
        r"The weekly pattern has its peak on Fridays from 202\S+ on, and on Mondays in the rest",
        daily(moving_peak(3, 0)).when,
    )


def test_a_change_under_a_trend_is_measured_without_it():
    when = daily(CHANGES[3].make(0) + 0.2 * np.arange(600), transform="none").when
    assert re.match(r"The correlation at lag 1 is -0.[45].* 0.[45].*other findings taken out", when)


def test_the_headline_never_denies_what_the_windows_show():
    analyses = (analysis_of(cases.noise(600, seed)) for seed in range(200))
    for analysis in analyses:
        rolled = windows.rolling(analysis, windows.WindowChoices())
        if rolled.unusual.any() and not analysis.rejected and not wording.timing.events(analysis):
            break
    answer = wording.timing.answer(analysis, rolled)
    assert (answer.headline, answer.found) == ("Some windows stand out, but no clear change", False)


def test_the_windows_csv_holds_the_p_values_that_are_drawn():
    analysis = analysis_of(CHANGES[0].make(0))
    rolled = windows.rolling(analysis, windows.WindowChoices())
    saved = tables.periods.exact_windows(rolled, analysis.series)
    drawn = next(t for t in rolling_chart(analysis.series, rolled).traces if "p-value" in t["name"])
    assert (saved["pvalue"] < saved["test_pvalue"]).any()
    assert np.array_equal(np.maximum(saved["pvalue"], drawn["y"].min()), drawn["y"])
