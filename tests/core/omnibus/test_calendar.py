"""The calendar's look, which holidays and months of unequal length do not blind."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import mfb_core as mfb
from benchmarks import cases
from mfb_core.omnibus.calendar_means import CalendarMeans
from mfb_core.timeline.calendar import calendar_seasons

DAYS = pd.bdate_range("2015", periods=1040).delete(np.random.default_rng(0).choice(1040, 40, False))
SEASONS = calendar_seasons(DAYS.to_numpy())


def test_the_evidence_is_an_analysis_of_variance_and_its_largest_phase():
    y = cases.noise(1000, 0) + 0.2 * (DAYS.day_of_week == 0)
    y -= y.mean()
    groups = [y[DAYS.day_of_week == day] for day in range(5)]
    total = sum(len(g) * g.mean() ** 2 for g in groups) / y.var()
    largest = max(abs(g.mean()) / (y.var() * (1 / len(g) - 1 / 1000)) ** 0.5 for g in groups)
    tails = [stats.chi2.sf(total, 4), 10 * stats.norm.sf(largest)]
    found = CalendarMeans(SEASONS[:1], None).evidence(y[None], np.array([[y @ y]]))
    assert np.exp(found[0]) == pytest.approx(stats.hmean(tails))


@pytest.mark.parametrize("limit", [False, True])
def test_mondays_are_found_across_holidays_only_with_the_calendar(limit):
    def verdicts(calendar):
        ys = (cases.noise(1000, seed) + 0.5 * (DAYS.day_of_week == 0) for seed in range(10))
        return [
            mfb.diagnose(y, periods=SEASONS, calendar=calendar, draws=39, limit=limit) for y in ys
        ]

    assert sum(found.rejected for found in verdicts(False)) <= 4
    firsts = [first for found in verdicts(True) for first in found.patterns[:1]]
    assert len(firsts) >= 9
    assert {(first.season.name, first.profile.argmax()) for first in firsts} == {("week", 0)}


@pytest.mark.parametrize("limit", [False, True])
def test_a_volatile_weekday_is_no_pattern(limit):
    def rejected(seed):
        y = cases.noise(250, seed) * np.where(DAYS[:250].day_of_week == 0, 3, 1)
        week = calendar_seasons(DAYS[:250].to_numpy())
        options = {"draws": 99, "seed": seed, "stop_after": 6, "limit": limit}
        return mfb.diagnose(y, periods=week, calendar=True, **options).rejected

    assert 0.005 < np.mean([rejected(seed) for seed in range(200)]) < 0.09


def test_without_periods_the_calendar_changes_nothing():
    y = cases.noise(200, 0)
    assert mfb.diagnose(y, calendar=True, draws=99).score == mfb.diagnose(y, draws=99).score
