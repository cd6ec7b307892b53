"""The rows of a screen of many series, and their heat map."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

import mfb_core as mfb
from mfb_app.analysis.extremes import Dominance
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.verdicts import fitting_scale, mean_of_errors, resampled
from mfb_app.data import Note, Series, Table
from mfb_app.data.preparing.forecast_pairs import is_forecast
from mfb_app.data.preparing.spacing import Spacing
from mfb_app.screening.accuracy import Accuracy
from mfb_core.model import Surprise
from mfb_core.util import Floats, Progress, in_parallel

#: The heat map's scale, for every series that is long enough, and its number of rows.
MAP_SCALE, MAP_ROWS = 3, 50
#: In a screen of more series than this, one that is far from rejection gets a coarse p-value.
FULL_DRAWS_UP_TO = 50


class End(NamedTuple):
    """Where a series ends, in microseconds if it is dated and else as its times count."""

    last: float
    #: The usual time from one value to the next.
    step: float
    is_dated: bool
    label: str

    @staticmethod
    def times_of(series: Series) -> Floats:
        times = (
            series.times if series.dates is None else series.dates.astype("M8[us]").view(np.int64)
        )
        return np.asarray(times, float)

    @classmethod
    def of(cls, series: Series) -> "End":
        times, label = cls.times_of(series), series.when(len(series.values) - 1)[0]
        step = float(np.median(np.diff(times[-50:])))
        return cls(float(times[-1]), step, series.dates is not None, label)


class Latest(NamedTuple):
    """The values that came since an earlier screen."""

    surprise: Surprise
    #: Of the one that is furthest off.
    when: str
    number: int
    quantity: str


@dataclass(frozen=True, eq=False)
class Screened:
    name: str
    error: str | None = None
    table: Table | None = None
    #: Prepares the series again, so that thousands need not be kept.
    series: Callable[[], Series] | None = None
    column: str | None = None
    transform: str | None = None
    transform_name: str = ""
    notes: tuple[Note, ...] = ()
    #: The few values that can hide or make its result, and where they lie.
    few: Dominance | None = None
    dominant: tuple[str, ...] = ()
    verdict: mfb.Diagnosis | None = None
    #: The verdict on the values as they are, where their changes were taken unasked.
    levels: mfb.Diagnosis | None = None
    adjusted_pvalue: float | None = None
    rejected: bool = False
    scale: int | None = None
    #: For a rejected series: its own decomposition, and that of its levels where those are told.
    found: mfb.Decomposition | None = None
    found_in_levels: mfb.Decomposition | None = None
    #: What was subtracted from the column.
    minus: str | None = None
    #: The rest is for errors alone. The p-value is for no bias, adjusted among them.
    accuracy: Accuracy | None = None
    adjusted_bias_pvalue: float | None = None
    biased: bool | None = None
    end: End | None = None
    #: Since an earlier screen: "new", "gone", "stopped", "flagged" or "cleared".
    change: str | None = None
    latest: Latest | None = None

    @property
    def is_flagged(self) -> bool:
        return bool(self.rejected or self.biased)

    @cached_property
    def mean(self) -> tuple[float, float, float] | None:
        """With the two ends of its interval."""
        if self.accuracy:
            return mean_of_errors(self.accuracy.bias, self.verdict)
        return self.verdict.mean if self.verdict else None

    @property
    def pair(self) -> tuple[str, str] | None:
        """The two columns whose difference it is. In a long table, without their id."""
        if not (self.table and self.column and self.minus):
            return None
        if len(self.table.catalogue.measurements) < 2:
            return self.column, self.minus
        return self.table.locate(self.column)[1].column.name, self.minus

    @cached_property
    def lead(self) -> int | None:
        """Its horizon as a cross-validation table counts it."""
        if not (self.table and self.table.has_horizons and self.column):
            return None
        found = self.table.horizon_of(self.table.locate(self.column)[1])
        return found[0] if found else None

    @property
    def is_of_a_forecast(self) -> bool:
        """Whether what was subtracted is one."""
        in_a_table_of_them = self.table is not None and self.table.has_horizons
        return bool(self.minus and (is_forecast(self.minus) or in_a_table_of_them))

    @property
    def has_figures(self) -> bool:
        """Errors that are few, or constant, have a bias though no verdict."""
        return bool(self.verdict or self.accuracy)

    @property
    def is_hidden(self) -> bool:
        """Whether it would be rejected, by itself, but for a few values."""
        return bool(self.few and self.few.without.rejected and not self.rejected)

    @property
    def may_be_biased(self) -> bool:
        """Whether it is so by itself, but not once the number of series is allowed for."""
        return bool(self.accuracy and self.accuracy.bias.rejected and not self.biased)

    @property
    def relative_bias(self) -> float | None:
        """As a share of the mean of the actuals."""
        if self.mean and self.accuracy and self.accuracy.mean_of_actuals:
            return self.mean[0] / self.accuracy.mean_of_actuals
        return None


def series_of(row: Screened) -> Series:
    assert row.series, "Only a row that was tested has a series."
    return row.series()


def strongest_first(rows: Sequence[Screened]) -> list[Screened]:
    """Biased forecasts lead, the furthest off first. Those that a few values swamp come third."""

    def rank(row: Screened) -> tuple[float, ...]:
        if row.biased and row.mean:
            return 0, -abs(row.relative_bias or 0), -abs(row.mean[0])
        if not row.verdict:
            return 4, not row.accuracy
        return 1 if row.rejected else 2 if row.few else 3, row.verdict.pvalue, -row.verdict.score

    return sorted(rows, key=rank)


def present(rows: Sequence[Screened]) -> list[Screened]:
    """Without those that only an earlier screen had."""
    return [row for row in rows if row.change != "gone"]


def has_errors(rows: Sequence[Screened]) -> bool:
    return any(row.accuracy for row in rows)


def with_bias_tested(rows: Sequence[Screened], level: float) -> list[Screened]:
    """Adjusted by Benjamini and Hochberg's method, among the rows that are errors."""
    pvalues = [row.accuracy.bias.pvalue if row.accuracy else np.nan for row in rows]
    if np.isnan(pvalues).all():
        return list(rows)
    return [
        row
        if np.isnan(pvalue)
        else replace(row, adjusted_bias_pvalue=pvalue, biased=pvalue <= level)
        for row, pvalue in zip(rows, mfb.benjamini_hochberg(pvalues).tolist(), strict=True)
    ]


@dataclass(frozen=True, eq=False)
class BandRows:
    """The heat map: a row a series, a column a band."""

    names: list[str]
    z: np.ndarray
    #: Bands beyond the range of white noise, in rejected series only.
    marked: np.ndarray
    #: The series' own, where they all have the same.
    spacing: Spacing


def band_rows(rows: Sequence[Screened], settings: Settings) -> BandRows | None:
    if not (strongest := [row for row in strongest_first(rows) if row.verdict][:MAP_ROWS]):
        return None

    def bands(row: Screened, _: Progress) -> tuple[np.ndarray, np.ndarray, Spacing]:
        series = series_of(row)
        scale = min(MAP_SCALE, fitting_scale(series.count, settings))
        z = mfb.variance_ratios(
            series.values, scale, settings.wavelet, demean=settings.demean, missing="keep"
        )
        outside = np.zeros(2**scale, dtype=bool)
        if row.rejected:
            surrogates = resampled(series.values, replace(settings, max_scale=scale))
            outside = surrogates.envelope(scale, settings.level).outside
        # A short series has fewer, wider bands.
        width = 2 ** (MAP_SCALE - scale)
        return np.repeat(z.robust_z, width), np.repeat(outside, width), series.spacing

    z, marked, spacings = zip(*in_parallel(bands, strongest), strict=True)
    spacing = spacings[0] if len(set(spacings)) == 1 else Spacing()
    return BandRows([row.name for row in strongest], np.array(z), np.array(marked), spacing)
