"""Where a table says how fast it was sampled: in a column of elapsed time, or in its header."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfb_app.data import vocabulary
from mfb_app.data.notes import Note, quoted
from mfb_app.data.reading.columns import Column, matches
from mfb_core.util import Floats

_SECONDS_IN = {
    **dict.fromkeys(vocabulary.words("s sec secs second seconds sek sekunden"), 1.0),
    **dict.fromkeys(vocabulary.words("ms msec msecs millis millisecond milliseconds"), 1e-3),
    **dict.fromkeys(vocabulary.words("us µs usec micros microsecond microseconds"), 1e-6),
    **dict.fromkeys(vocabulary.words("ns nsec nanos nanosecond nanoseconds"), 1e-9),
    **dict.fromkeys(vocabulary.words("min mins minutes"), 60.0),
    **dict.fromkeys(vocabulary.words("h hr hrs hours"), 3600.0),
}
_CLOCK_WORDS = vocabulary.TIME | vocabulary.words("t elapsed timestamp uptime temps tiempo")
_FILLERS = vocabulary.words("in since start relative rel sample x value offset run test stamp")
_NUMBER = r"(?P<number>\d{1,3}(?:,000)+|\d*[.,]?\d+(?:e[+-]?\d+)?)"
_RATE = r"sampl\w*[ _]?(?:rate|freq\w*)|fs|srate|odr|data[ _]rate|abtastrate|rate(?=.{0,24}hz)"
_INTERVAL = r"delta[ _]?[xt]|dt|sampl\w*[ _]?(?:interval|period)|x?[ _]?increment|time[ _]?step"
_UNIT = r"[km]?hz|[km]?sa?/s|k?sps|[mµun]?s(?:ec\w*)?|min\w*"
_STATEMENT = re.compile(
    rf"(?<![a-z])(?:(?P<rate>{_RATE})|{_INTERVAL})[ _]*[(\[]?(?P<before>{_UNIT})?[)\]]?"
    rf"[\s:=,;]+{_NUMBER}\s*(?P<after>{_UNIT})?(?![a-z\d:/-])",
    re.IGNORECASE,
)
_FINE_STAMP = re.compile(
    r"(?P<count>1\d{18})|\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d+)?(?P<zone>Z|[-+]\d\d:?\d\d)?"
)
# In nanoseconds. Rounding a longer step to microseconds changes it by under a percent.
FINEST_DATES = 100_000


class Elapsed(NamedTuple):
    column: Column
    seconds: Floats
    note: Note


def find_elapsed(columns: Sequence[Column], values: Callable[[Column], Floats]) -> Elapsed | None:
    """The first column that is named as a time, with its unit, and that keeps rising."""
    for column in columns[:8]:
        units = [_SECONDS_IN[word] for word in column.words if word in _SECONDS_IN]
        rest = column.words - set(_SECONDS_IN) - _FILLERS
        is_named = rest <= _CLOCK_WORDS and (rest or any(len(word) > 1 for word in column.words))
        if not is_named or len(units) > 1 or not (units or rest):
            continue
        times = values(column)
        steps = np.diff(times)
        if not len(steps) or np.isnan(times).mean() > 0.1 or np.mean(steps < 0) > 0.1:
            continue
        if units and np.mean(steps > 0) > 0.02:
            text = f"{quoted(column.name)} gives the time, and so the sampling rate."
            return Elapsed(column, times * units[0], Note(text))
        # Whole steps without a unit may as well be days, or a count.
        if not units and 0 < np.nanmedian(steps) <= 0.05:
            text = (
                f"{quoted(column.name)} names no unit, and was taken to be in seconds. If it is "
                "not, set the sampling rate."
            )
            return Elapsed(column, times, Note(text, warning=True))
    return None


def fine_stamps(columns: Sequence[Column]) -> Elapsed | None:
    """Stamps too close for a date, which holds whole microseconds: as seconds since the first."""
    for column in (column for column in columns[:4] if column.is_text):
        if not (match := _FINE_STAMP.fullmatch(column.cells[0].as_py())):
            continue
        if not matches(column.cells[:20], r"\d{19}|.*\.\d{7}.*").any():
            continue
        try:
            kind = pa.int64() if match["count"] else pa.timestamp("ns", match["zone"] and "UTC")
            ticks = pc.cast(pc.cast(column.cells, kind), pa.int64()).to_numpy()
        except pa.ArrowInvalid:
            continue
        steps = np.diff(ticks)
        if (steps % 1000).any() and 0 < np.median(steps) < FINEST_DATES:
            text = f"{quoted(column.name)} gives the time, and so the sampling rate."
            return Elapsed(column, (ticks - ticks[0]) / 1e9, Note(text))
    return None


def stated_rate(rows: Sequence[Sequence[str]]) -> float | None:
    """Values a second, from the rows above a logger's data."""
    lines = [" ".join(row) for row in rows]
    # Oscilloscopes write a label above its value.
    for labels, cells in pairwise(rows):
        lines += [f"{label} {cell}" for label, cell in zip(labels[1:], cells[1:], strict=False)]
    for match in filter(None, (_STATEMENT.search(line[:300]) for line in lines)):
        text, unit = match["number"], match["after"] or match["before"] or ""
        in_thousands = re.fullmatch(r"[1-9]\d{0,2}(?:,000)+", text)
        number = float(text.replace(",", "" if in_thousands else "."))
        is_frequency = bool(re.search(r"hz|/s|sps", unit, re.IGNORECASE))
        if not 1e-12 <= number <= 1e12:
            continue
        if is_frequency or (match["rate"] and not unit):
            return number * {"k": 1e3, "K": 1e3, "M": 1e6}.get(unit[:1], 1)
        return 1 / number / _SECONDS_IN.get(min(vocabulary.words(unit), default="s"), 1.0)
    return None
