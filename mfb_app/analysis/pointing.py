"""What a user points at: a stretch of the series, or one of its bands."""

from dataclasses import dataclass

import numpy as np

import mfb_core as mfb
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import DataError, Series
from mfb_app.data.notes import counted, quoted
from mfb_app.data.reading.typed_dates import as_number, period_of, range_ends
from mfb_core.util import MIN_LENGTH, Floats, count_seen, is_flat


@dataclass(frozen=True, eq=False)
class Stretch:
    #: Its first position in the whole series, and the one after its last.
    start: int
    stop: int
    whole: Analysis
    #: Of its values alone.
    part: Analysis


@dataclass(frozen=True, eq=False)
class Component:
    scale: int
    band: int
    values: Floats
    #: The band's share of the variance, which is its bar.
    share: float


def positions_of(series: Series, text: str) -> tuple[int, int]:
    """Of a typed stretch, both of whose ends are included."""
    if (ends := range_ends(text)) is None:
        example = typed(series, len(series.values) // 4, len(series.values) // 2)
        raise DataError(f"{quoted(text, 60)} is not a stretch. Write it as {example}.")
    start, stop = _position(series, ends[0], is_end=False), _position(series, ends[1], is_end=True)
    if (count := count_seen(series.values[start:stop]) if stop > start else 0) < MIN_LENGTH:
        raise DataError(
            f"The stretch {quoted(text, 60)} holds {counted(count, 'value')}, and a test needs "
            f"{MIN_LENGTH}. Choose a longer one, within {typed(series, 0, len(series.values))}."
        )
    return start, stop


def _position(series: Series, text: str, is_end: bool) -> int:
    number = as_number(text)
    if series.dates is not None and (number is None or not series.is_in_seconds):
        period, fiscal = period_of(text), series.timeline.fiscal
        return int(np.searchsorted(series.dates, (period.stop if is_end else period.start)(fiscal)))
    if number is None:
        raise DataError(f"The series has no dates. Give numbers in place of {quoted(text)}.")
    # A label is rounded, so it may lie a hair to either side of its value.
    slack = 1e-9 * max(abs(number), float(np.ptp(series.times)))
    return int(np.searchsorted(series.times, number + (slack if is_end else -slack)))


def typed(series: Series, start: int, stop: int) -> str:
    """The text that `positions_of` takes back to these positions."""
    return " to ".join(series.labels([start, stop - 1]))


def stretch_of(analysis: Analysis, text: str) -> Stretch:
    start, stop = positions_of(analysis.series, text)
    series = analysis.series.taking(slice(start, stop))
    if is_flat(np.fmin.reduce(series.values), np.fmax.reduce(series.values)):
        raise DataError(f"The values are constant in {quoted(text, 60)}. Choose another stretch.")
    part = Analysis(series, analysis.settings, analysis.memo, analysis.track)
    return Stretch(start, stop, analysis, part)


def component_of(analysis: Analysis, scale: int, band: int) -> Component:
    if not 0 <= band < 2**scale:
        raise DataError(
            f"There is no band {band} at scale {scale}. Choose from 0 to {2**scale - 1}."
        )
    values, wavelet = analysis.series.values, analysis.settings.wavelet
    component = mfb.band_component(values, scale, band, wavelet, missing="keep")
    return Component(scale, band, component, float(analysis.envelope(scale).ratios[band]))
