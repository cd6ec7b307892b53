"""Whatever was computed before, a result is what a fresh computation gives."""

from dataclasses import fields, is_dataclass, replace

import numpy as np
import pandas as pd
import pytest

from benchmarks import cases
from mfb_app.analysis import (
    blocks,
    comparing,
    every_test,
    later_steps,
    side_checks,
    timing,
    windows,
)
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import as_table, prepare
from mfb_app.hosting.memo import Memo
from mfb_app.wording.periods import blocks_answer
from mfb_core import ModelSpec
from tests.samples import series_of

BASE = Settings(draws=99, max_scale=2)
#: Another value for every setting. A new setting without one fails the test.
OTHER = {
    "level": 0.3, "wavelet": "d4", "max_scale": 1, "demean": False, "bandwidth": 1, "model_df": 2,
    "draws": 149, "seed": 1, "calendar": False,
}  # fmt: skip
# Its p-value lies between the two levels, and so do some of Ljung-Box's.
Y = next(
    y
    for y in (cases.at_lag(1, 0.12, 160, seed) + 0.1 for seed in range(99))
    if 0.1 < Analysis(series_of(y, "D"), BASE).verdict().pvalue < 0.25
    and side_checks.ljung_box_dissent(Analysis(series_of(y, "D"), BASE))
)


def plain(value):
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, dict):
        return {name: plain(item) for name, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, list | tuple) else value


def everything(analysis):
    return plain(
        [
            analysis.verdict(),
            analysis.scales_verdict(),
            analysis.decomposition(),
            analysis.envelope(1),
            analysis.band_map(1),
            every_test.checked_rows(analysis),
            side_checks.dominance(analysis),
            side_checks.volatility_clusters(analysis),
            side_checks.ljung_box_dissent(analysis),
            timing.timing(analysis),
            windows.rolling(analysis, windows.WindowChoices(80, 40)),
            blocks.tested(analysis, blocks.BlockChoices("own", "2015-03-25")),
            comparing.compared(analysis, "2015-03-25").result,
            later_steps.searched(analysis),
        ]
    )


@pytest.fixture(scope="module")
def used():
    memo = Memo(max_entries=999)
    everything(Analysis(series_of(Y, "D"), BASE, memo))
    return memo


@pytest.mark.parametrize(
    "change",
    [*({field.name: OTHER.get(field.name)} for field in fields(Settings)), {"level": 0.01}],
    ids=str,
)
def test_any_setting(used, change):
    series, settings = series_of(Y, "D"), replace(BASE, **change)
    assert None not in change.values()
    np.testing.assert_equal(*(everything(Analysis(series, settings, m)) for m in (used, Memo())))


@pytest.mark.parametrize(("step", "start"), [("D", "2015-01-07"), ("B", "2015-01-05")])
def test_the_same_values_at_other_dates(used, step, start):
    series = series_of(Y, step, start)
    np.testing.assert_equal(*(everything(Analysis(series, BASE, m)) for m in (used, Memo())))


def test_every_result_that_depends_on_the_level_follows_it():
    """Both p-values lie between the two levels, so each answer must differ."""
    against = next(
        str(day.date())
        for day in pd.date_range("2015-02-15", "2015-05-01")
        if 0.05
        < comparing.compared(Analysis(series_of(Y, "D")), str(day.date())).result.pvalue
        < 0.6
    )
    memo, answers = Memo(), []
    for level in (0.05, 0.6):
        analysis = Analysis(series_of(Y, "D"), replace(BASE, level=level), memo)
        compared = comparing.compared(analysis, against).result
        searched = later_steps.searched(analysis)
        answers.append((analysis.rejected, compared.rejected, len(searched) > 1))
    assert answers == [(False, False, False), (True, True, True)]


def test_a_block_that_is_rejected_only_by_itself_is_not_counted():
    for seed in range(99):
        analysis = Analysis(series_of(cases.noise(200, seed)), BASE)
        found = blocks.tested(analysis, blocks.BlockChoices("equal"), single_tests=False)
        if 0.02 < min(block.verdict.pvalue for block in found[1:]) <= 0.05:
            break
    else:
        pytest.fail("No sample has such a block.")
    assert blocks_answer(found, analysis).headline == "No pattern found in any block"


def fresh_or_not(compute, *choices):
    analysis = Analysis(series_of(Y, "D"), BASE)
    for choice in choices:
        again = replace(analysis, memo=Memo())
        np.testing.assert_equal(plain(compute(analysis, choice)), plain(compute(again, choice)))


def test_any_choice_of_blocks():
    first = blocks.BlockChoices("own", "2015-03-25")
    changes = ({}, {"variant": "g"}, {"breaks": "2015-03-05"}, {"kind": "equal"})
    fresh_or_not(blocks.tested, *(replace(first, **change) for change in changes))


def test_any_choice_of_windows():
    first = windows.WindowChoices(80, 40)
    changes = ({}, {"window": 60}, {"step": 20}, {"test": "gsm"}, {"variant": "g"}, {"scale": 1})
    fresh_or_not(windows.rolling, *(replace(first, **change) for change in changes))


def test_any_model_or_scale():
    models = (
        ModelSpec(ar=1),
        ModelSpec(ma=1),
        ModelSpec(ar=1, trend=1),
        ModelSpec(ar=1, shifts="2015-03-01"),
    )
    fresh_or_not(lambda analysis, model: later_steps.residuals(analysis, model).verdict(), *models)
    fresh_or_not(Analysis.band_map, 1, 2)


def test_another_regressor_under_the_same_name():
    memo, slopes = Memo(), []
    for sign in (1, -1):
        series = prepare(as_table(pd.DataFrame({"y": Y, "x": sign * Y[::-1]})), "y")
        fit = later_steps.fitted(Analysis(series, BASE, memo), ModelSpec(regressors=("x",)))
        slopes.append(fit.coefficients["x"])
    assert slopes[0] == pytest.approx(-slopes[1])
