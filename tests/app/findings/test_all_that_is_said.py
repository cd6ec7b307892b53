"""Each figure in a row or a sentence is what pandas gives from the parts that users download."""

import html
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from benchmarks import cases
from benchmarks.mixtures import mixture
from mfb_app import findings, tables, wording
from mfb_app.data import EXAMPLES, load_example
from mfb_app.findings import rows
from mfb_app.notebook import explain
from mfb_app.report import build_report
from tests.samples import analysis_of, known

_FIGURE = r"-?\d[\d,]*(?:\.\d+)?"
SERIES = [*range(24), *EXAMPLES, "AirPassengers", "a week with gaps"]


@cache
def explained(name):
    if name in EXAMPLES:
        return explain(load_example(name), draws=99)
    if name == "AirPassengers":
        return explain(known(name), draws=99)
    if name == "a week with gaps":
        y = 50 + cases.season([0, 1, 0, 0, 2, 9, -6], 700, 0)
        y[::13], y[301] = np.nan, 90
        return explain(pd.Series(y, pd.date_range("2021-01-04", periods=700)), draws=99)
    return explain(mixture(name).y, transform="none", draws=99)


def figures(text):
    return re.findall(_FIGURE, text)


def says(text, value, slack=0.0):
    """Whether some figure of the text is ``value``, rounded to the digits that it shows."""

    def is_it(shown):
        whole, _, decimals = shown.replace(",", "").partition(".")
        zeros = len(whole) - len(whole.rstrip("0")) if int(whole) else 0
        last_digit = 10.0 ** (-len(decimals) if decimals else zeros)
        return abs(float(shown.replace(",", "")) - value) <= 0.501 * last_digit + slack * abs(value)

    if text.startswith("over "):
        return value > float(figures(text)[0])
    return any(map(is_it, figures(text)))


def test_the_reader_of_figures_can_say_no():
    assert [says("by 1,234.5 g", value) for value in (1234.54, 1234.6, 34.5)] == [
        True,
        False,
        False,
    ]


def downloaded(analysis):
    """The CSV's rows that have a value, and each finding that is a part, with its column."""
    frame = tables.parts.exact(analysis).dropna(subset="value")
    columns = dict(zip(analysis.told.decomposition().parts, frame.columns[3:-1], strict=True))
    told = [one for one in findings.of(analysis) if one.source in columns]
    return frame, [(one, frame[columns[one.source]]) for one in told]


@pytest.mark.parametrize("name", SERIES)
def test_the_parts_add_up_and_each_share_is_the_variance_of_its_column(name):
    analysis = explained(name).result.analysis
    frame, parts = downloaded(analysis)
    assert np.allclose(frame.iloc[:, 2:].sum(axis=1), frame["value"])
    by_number = {row.number: row for row in rows.of(analysis)}
    sources = [one.source for one in findings.of(analysis)]
    for finding, column in parts:
        row = by_number[sources.index(finding.source) + 1]
        if row.is_joint:
            column = sum(other for one, other in parts if one.part.in_level)
        share = 100 * column.var() / frame["value"].var()
        assert says(row.cells["Share"], share), row
        assert says(re.search(r"explains? (.*?) of the", finding.sentence)[1], share)
    found, rest = analysis.told.decomposition(), frame["remainder"]
    for left in (row for row in rows.of(analysis) if not row.when):
        if "about that path" in left.what:
            rest = rest - (found.path - found.level)[rest.index]
        assert says(
            left.cells["Share"].replace("all", "100"), 100 * rest.var() / frame["value"].var()
        )
        assert says(left.size.partition(";")[0], rest.std())


@pytest.mark.parametrize("name", SERIES)
def test_each_size_and_date_can_be_read_off_its_column(name):
    analysis = explained(name).result.analysis
    series, is_additive = analysis.told.series, not analysis.told.decomposition().in_logs
    for finding, column in downloaded(analysis)[1]:
        moves = column.diff()
        if finding.kind in ("step", "episode", "spike"):
            first = moves.index[moves.abs() > moves.abs().max() / 2][0]
            assert series.when(first)[0].lower() in finding.when.lower()
            assert says(finding.measure, abs(moves[first]), 0 if is_additive else 0.05)
            is_up = bool(re.search("up|high", f"{finding.what} {finding.measure}"))
            assert is_up == (moves[first] > 0)
        elif finding.kind == "trend" and is_additive:
            rise = column.iloc[-1] - column.iloc[0]
            assert says(finding.measure, rise, 0.01)
            assert ("rising" in finding.sentence) == (rise > 0)
        elif finding.kind == "bend":
            heights = analysis.told.decomposition().mean + column[[0, *finding.dates]]
            assert all(says(finding.measure, height) for height in heights)
        elif finding.kind == "cycle" and not series.changes:
            own = column.loc[finding.part.start : finding.part.stop - 1]
            assert says(finding.measure, 2**0.5 * own.std(), 0.1)
            turns = np.abs(np.fft.rfft(own - own.mean(), 16 * len(own))).argmax()
            assert 16 * len(own) / turns == pytest.approx(finding.period, rel=0.1)


def test_a_seasons_row_gives_the_means_of_its_days():
    result = explained("a week with gaps")
    values = result.result.analysis.series.values
    y = pd.Series(values, pd.date_range(end="2022-12-04", periods=len(values)))
    days = y[y < 80].groupby(lambda day: day.day_name()).mean()
    high, low = result.parts["Size"][0].split("; ")
    assert (high.split()[0], low.split()[0]) == (f"{days.idxmax()}s", f"{days.idxmin()}s")
    assert says(high, days.max() - days.mean(), 0.02)
    assert says(low, days.min() - days.mean(), 0.02)


@pytest.mark.parametrize("name", [0, 1, 2, 3, 4, 5, "machine", "nile", "AirPassengers"])
def test_no_two_pages_disagree(name):
    result = explained(name)
    analysis = result.result.analysis
    shown, changes = tables.parts.shown(analysis, in_brief=True), tables.findings.changes(analysis)
    report = html.unescape(build_report(result.result))
    assert [cell for cell in shown.to_numpy().ravel() if cell not in report] == []
    assert all(finding.sentence in report for finding in findings.of(analysis))
    headline = wording.verdict.answer(analysis).sentence
    names = [one.name for one in findings.of(analysis)]
    named = [name for name in names if name in headline]
    assert named == names[: len(named)]
    assert len(named) in (1, 2) or not analysis.rejected
    for finding in findings.of(analysis):
        if finding.kind in ("step", "episode") or (finding.kind == "cycle" and finding.stretch):
            (listed,) = changes[changes["When"] == finding.when]["What changes"]
            assert figures(finding.measure)[0] in figures(listed)
    starts = [event.start for event in wording.timing.in_order(analysis)]
    assert starts == sorted(starts)
    if len(changes):
        assert "spread evenly" not in wording.timing.sentence(analysis)
        assert "No clear change" not in wording.timing.answer(analysis).headline


@pytest.mark.parametrize("seed", range(4))
def test_a_cycle_is_called_absent_only_where_it_is(seed):
    time = np.arange(1200)
    for before, is_absent in ((0, True), (0.9, False)):
        y = cases.noise(1200, seed) + np.sin(time / 2) * np.where(time < 600, before, 2.5)
        (finding, *_) = findings.of(analysis_of(y))
        assert ("absent" in finding.sentence) == is_absent


def test_the_list_of_changes_is_in_the_order_of_time_whatever_their_sizes():
    time = np.arange(900)
    y = cases.noise(900, 0) * np.where(time >= 700, 3, 1) + 5 * (time >= 200) - 12 * (time >= 480)
    y += 2 * np.sin(time / 1.5) * ((time >= 300) & (time < 450))
    changes = tables.findings.changes(analysis_of(y))
    kinds = ["A shift up", "A cycle of", "A shift down", "A wider spread"]
    assert all(map(str.startswith, changes["What changes"], kinds))
    firsts = [int(figures(when)[0]) for when in changes["When"]]
    assert firsts == pytest.approx([201, 301, 481, 701], abs=8)
    assert says(changes["What changes"][3], 3, 0.1)


def test_a_change_that_is_certain_but_too_small_to_see_is_not_named():
    def halves(second):
        return analysis_of(np.r_[cases.noise(30_000, 0), cases.at_lag(1, second, 30_000, 1)])

    assert "changes too little to see" in wording.timing.sentence(halves(0.08))
    assert "correlation at lag 1" in tables.findings.changes(halves(0.3))["What changes"][0]


def test_a_lone_harmonic_of_the_year_is_not_called_yearly():
    y = cases.noise(1500, 0) + 2 * np.sin(2 * np.pi * np.arange(1500) / 365.25)
    (yearly,) = findings.of(analysis_of(y, "D"))
    harmonic = replace(yearly, source=replace(yearly.part, period=365.25 / 5))
    assert (yearly.name, "year" in harmonic.name) == ("a yearly cycle", False)
