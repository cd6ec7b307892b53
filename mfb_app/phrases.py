"""The small parts that sentences are made of."""

import re

import numpy as np

import mfb_core as mfb
from mfb_app.data import Series
from mfb_app.data.preparing.spacing import Spacing
from mfb_core.util import format_bound

#: For a unit: the next longer one, its size, and the count from which it is used.
_LONGER = {
    "second": ("minute", 60, 120),
    "minute": ("hour", 60, 120),
    "hour": ("day", 24, 72),
    "week": ("year", 52.18, 156),
    "month": ("year", 12, 36),
    "quarter": ("year", 4, 12),
}


def p_equals(pvalue: float, draws: int | None) -> str:
    text = mfb.format_pvalue(pvalue, draws)
    return f"p {text}" if text.startswith("<") else f"p = {text}"


def starred(pvalue: float, draws: int | None, level: float) -> str:
    if np.isnan(pvalue):
        return ""
    return mfb.format_pvalue(pvalue, draws) + (" *" if pvalue <= level else "")


def starred_adjusted(adjusted: float, verdict: mfb.Diagnosis, level: float) -> str:
    """An adjusted p-value is only a bound where the p-value under it is."""
    at_floor = mfb.format_pvalue(verdict.pvalue, verdict.draws).startswith("<=")
    text = format_bound(adjusted) if at_floor else mfb.format_pvalue(adjusted)
    return text + (" *" if adjusted <= level else "")


def listed(items: list[str], most: int = 6) -> str:
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def figure(value: float, digits: int = 3) -> str:
    """A number to a few significant digits, without an exponent where it can do without."""
    if value and not 1e-5 <= abs(value) < 1e12:
        return f"{value:.{digits}g}"
    return f"{float(f'{value:.{digits}g}'):,.12f}".rstrip("0").rstrip(".")


def percent(share: float) -> str:
    """Never 0% or 100% for what is not."""
    if share > 0.9995:
        return "over 99.9%"
    return f"{figure(100 * share, 3 if share > 0.99 else 2 if share >= 0.01 else 1)}%"


def duration(steps: float, spacing: Spacing, digits: int = 3) -> str:
    """In a longer unit where that is easier. With many ``digits``, only if it goes exactly."""
    count, unit = steps * spacing.size, spacing.unit
    if unit == "second" and count < 1:
        symbol, size = ("ms", 1e-3) if count >= 1e-3 else ("µs", 1e-6)
        return f"{figure(count / size, 3)} {symbol}"
    if spacing.hertz:
        digits = min(digits, 3)
    while unit in _LONGER and count >= _LONGER[unit][2]:
        longer, size, _ = _LONGER[unit]
        if digits > 3 and 2 * count % size:
            break
        count, unit = count / size, longer
    length = figure(count, digits)
    return f"1 {unit}" if length == "1" else f"{length} {unit}s"


def interval_figures(value: float, low: float, high: float) -> list[str]:
    """To as many digits as the width allows."""
    sizes = np.floor(np.log10(np.abs([value, low, high, (high - low) / 2]).clip(1e-300)))
    digits = np.clip(sizes[:3] - sizes[3] + 2, 1, 9).astype(int).tolist()
    return list(map(figure, (value, low, high), digits))


def interval(value: float, low: float, high: float, unit: str = "", remark: str = "") -> str:
    middle, start, end = interval_figures(value, low, high)
    return f"{middle}{unit} ({start} to {end}{remark})"


def in_hertz(frequency: float, spacing: Spacing, digits: int = 3) -> str:
    """From cycles per observation."""
    return f"{figure(frequency * (spacing.rate or 1), digits)} Hz"


def with_hertz(steps: float, spacing: Spacing) -> str:
    """To follow a lag or a period, where the data have a rate."""
    return f" ({in_hertz(1 / steps, spacing)})" if spacing.hertz else ""


def frequency_title(spacing: Spacing) -> str:
    return "Frequency in Hz" if spacing.hertz else f"Cycle length in {spacing.units}"


def frequency_tick(frequency: float, spacing: Spacing) -> str:
    """As the cycle's length or, where the data have a rate, in hertz."""
    if spacing.hertz:
        return figure(frequency * spacing.hertz, 4)
    if frequency == 0:
        return "∞"
    return np.format_float_positional(spacing.size / frequency, 3, fractional=False, trim="-")


def band_span(low: float, high: float, spacing: Spacing) -> str:
    """A band of frequencies as its cycle lengths, or in hertz."""
    if spacing.hertz:
        return f"{frequency_tick(low, spacing)} to {frequency_tick(high, spacing)} Hz"
    shortest = frequency_tick(high, spacing)
    span = f"over {shortest}" if low == 0 else f"{shortest} to {frequency_tick(low, spacing)}"
    return f"{span} {spacing.units}"


def stretch(series: Series, start: int, stop: int) -> str:
    first, last = series.when(start, stop - 1)
    return f"{first} to {last.removeprefix('observation ')}"


def whole_span(series: Series) -> str:
    """To follow a series' name. Empty if it has no times."""
    has_times = series.dates is not None or series.is_in_seconds or series.timeline.skipped
    return f", {stretch(series, 0, len(series.values))}" if has_times else ""


def subject(series: Series) -> str:
    span = whole_span(series)
    kind = "series" if series.quantity == "values" else f"{series.quantity} of"
    return f"the {kind} {series.title} ({series.count:,} values{span})"


def about(series: Series) -> str:
    return series.title if series.quantity == "values" else f"{series.title}, {series.quantity}"


def named(series: Series) -> str:
    return (
        series.title if series.quantity == "values" else f"the {series.quantity} of {series.title}"
    )


def with_article(words: str) -> str:
    """For words that start with a number: "an 11-year", but "a 110-day"."""
    digits = re.match(r"\d*", words.split(",")[0])
    return f"{'an' if digits and re.fullmatch('8.*|11|18', digits[0]) else 'a'} {words}"


def period_label(period: float, spacing: Spacing, digits: int = 3) -> str:
    return in_hertz(1 / period, spacing, digits) if spacing.hertz else duration(period, spacing)


def dates_of(series: Series, start: int, stop: int) -> str:
    """As "from ... to ...", or with one end where the stretch runs to the series' own."""
    if stop < len(series.values) and start > 0:
        return f"from {stretch(series, start, stop)}"
    first, last = series.when(start, stop - 1)
    return f"from {first} on" if start > 0 else f"up to {last}"
