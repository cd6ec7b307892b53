from dataclasses import replace

import numpy as np

from benchmarks import cases
from mfb_core.timeline import Timeline
from tests.samples import series_of


def test_a_part_keeps_its_places_dates_rows_and_weekdays():
    monday = np.datetime64("2024-01-01", "us")
    whole = Timeline(np.arange(60), monday + np.arange(60).astype("m8[D]"), np.arange(60) + 2)
    part = whole[5:][np.delete(np.arange(55), 1)]
    assert (part.places[:2].tolist(), part.rows[:2].tolist()) == ([5, 7], [7, 9])
    assert [part.seasons[0].label(p) for p in part.seasons[0].phases[:2]] == ["Saturday", "Monday"]
    assert part.closed_up().places[:2].tolist() == [0, 1]


def test_a_series_that_is_given_other_dates_or_another_offset_follows_them():
    series = series_of(cases.noise(40, 0), "D")
    undated = replace(series, dates=None, offset=10)
    assert (undated.labels([0, -1]), undated.seasons) == (["11", "50"], ())
    assert replace(series, title="x").timeline is series.timeline
