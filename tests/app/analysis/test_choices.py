"""What is chosen for the user, at the edges of each rule."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import mfb_core as mfb
from benchmarks import cases
from mfb_app import findings, phrases, wording
from mfb_app.analysis import blocks, draws, every_test, later_steps, windows
from mfb_app.analysis.model_terms import parse_model
from mfb_app.analysis.settings import Settings
from mfb_app.data import DataError, as_table
from mfb_app.recipe import Recipe
from mfb_app.screening import running
from mfb_app.screening import words as screen_words
from mfb_app.screening.candidates import file_candidates
from mfb_app.ui.preferences import LINKABLE
from mfb_core import ModelSpec
from tests.samples import analysis_of, series_of


@pytest.mark.parametrize(
    ("nobs", "fitted", "lags"),
    [(40, 0, [5, 10, 20]), (39, 0, [5, 10]), (40, 5, [10, 20]), (40, 20, [25])],
)
def test_ljung_box_takes_the_lags_that_fit(nobs, fitted, lags):
    analysis = analysis_of(cases.noise(nobs, 0), model_df=fitted)
    assert [spec.lags for spec in every_test.ljung_box_specs(analysis)] == lags


def test_longer_series_get_fewer_copies_as_the_docs_say():
    assert [draws.for_false_alarms(n) for n in (10_000, 10_001, 25_000, 25_001)] == [
        400,
        200,
        200,
        100,
    ]
    assert [draws.for_model_search(n, Settings()) for n in (3000, 7000, 10**6)] == [999, 399, 99]


def test_default_windows():
    lengths = [windows.default_window(n) for n in (40, 400, 5000, 40_000)]
    assert (lengths, list(map(windows.default_step, lengths))) == (
        [16, 100, 250, 1000],
        [1, 10, 25, 100],
    )


def test_windows_that_would_take_minutes_are_refused():
    analysis = analysis_of(cases.noise(20_000, 0))
    with pytest.raises(mfb.InputError, match="15,001 windows of this test would take several"):
        windows.rolling(analysis, windows.WindowChoices(5000, 1, "mfb", "e", 5))


@pytest.mark.parametrize(
    ("nobs", "step", "kind"),
    [
        (1826, "D", "2y"),
        (1095, "D", "1y"),
        (365, "D", "quarter"),
        (181, "D", "equal"),
        (240, "MS", "equal"),
        (480, "MS", "10y"),
    ],
)
def test_default_blocks_are_several_and_long_enough(nobs, step, kind):
    assert blocks.default_kind(series_of(cases.noise(nobs, 0), step, "2015-01-01")) == kind


def test_bands_are_named_from_the_largest_departure():
    analysis = analysis_of(cases.at_lag(3, 0.6, 4000, 0))
    sentence = wording.bands.answer(analysis, 3).sentence
    assert "too much variance at 2.67 to 3.2 observations and over 16" in sentence


@pytest.mark.parametrize(
    ("rejecting", "words"), [(4, "about what chance gives"), (5, "more than unrelated")]
)
def test_single_tests_that_reject_are_set_against_chance(rejecting, words):
    analysis = analysis_of(cases.noise(300, 0))
    rows = [
        replace(
            row, trusted=True, result=replace(row.result, pvalue=0.05 if at < rejecting else 0.5)
        )
        for at, row in enumerate(every_test.unchecked_rows(analysis)[:40])
    ]
    assert words in wording.single_tests.summary(rows, analysis)
    assert f"{rejecting} of the 40 reliable" in wording.single_tests.answer(rows, analysis).sentence


def test_the_range_of_a_slow_finding_lies_around_one():
    band, _ = findings.of(analysis_of(cases.arma([0.95], [-0.8], 3000, 0)))[0].chart().traces
    upper, lower = np.split(band["y"], 2)
    assert upper + lower[::-1] == pytest.approx(2)
    assert upper[0] == pytest.approx(1 + 2 / 3000**0.5, abs=0.005)


def test_several_dominant_values_are_counted():
    y = cases.noise(200, 0)
    y[[5, 100]] = 60, -60
    assert wording.verdict.dominance(analysis_of(y)).startswith("2 values hold 98% of the variance")


def test_after_a_model_no_range_is_given_for_the_correlation_that_it_fitted():
    left = later_steps.residuals(analysis_of(cases.at_lag(1, 0.5, 300, 1)), ModelSpec(ar=1))
    assert wording.verdict.sentence(left).endswith(
        "No pattern is left at lags up to 99 or in any one cycle, though a weak one can go unseen."
    )


def test_a_model_has_only_its_own_terms_and_a_period_alone_is_none():
    with pytest.raises(DataError, match="no term 'order'"):
        parse_model({"order": 1})
    assert (ModelSpec(period=12).is_empty, ModelSpec(ma=1).is_empty) == (True, False)


def test_a_file_that_could_not_be_read_keeps_its_row_in_a_screen():
    files = {"a": DataError("Broken."), "b": as_table(pd.Series(cases.noise(50, 0), name="x"))}
    rows = running.screen(file_candidates(files), Recipe(settings=Settings(draws=99)))
    assert [(row.name, row.error) for row in rows] == [("a", "Broken."), ("b: x", None)]
    assert screen_words.sentence(rows, Settings()).endswith("; 1 could not be tested.")


def test_a_share_is_never_rounded_to_nothing_or_all():
    shares = map(phrases.percent, (0.00004, 0.0123, 0.99, 0.9949, 0.9996))
    assert list(shares) == ["0.004%", "1.2%", "99%", "99.5%", "over 99.9%"]


@pytest.mark.parametrize(
    ("name", "most"), [("ar", 60), ("seasonal_ma", 4), ("bandwidth", 500), ("model_df", 100)]
)
def test_a_link_takes_a_setting_from_zero_to_its_bound(name, most):
    assert [LINKABLE[name].parse(str(value)) for value in (0, most)] == [0, most]
    for value in (-1, most + 1):
        with pytest.raises(ValueError, match=str(value)):
            LINKABLE[name].parse(str(value))
