"""Dates that are written as bare numbers."""

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import Note, quoted
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.parsing.dates import Dates, are_weeks, from_parts, from_weeks, seconds
from mfb_core.util import Floats, Times

_EPOCH_UNITS = {"seconds": 1, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}
_SECONDS_A_DAY, _DAYS_A_YEAR = 86_400, 365.25
_EPOCH = np.datetime64(0, "us")
# The number of 1 January 1970 as a Julian day, as a modified one, and in a spreadsheet.
_JULIAN_1970, _MODIFIED_1970, _SERIAL_1970 = 2_440_587.5, 40_587, 25_569


def numeric_dates(values: Floats, column: Column, named: bool, leading: bool) -> Dates | None:
    """Years, YYYYMM, YYYYMMDD, Julian days, epoch times and spreadsheet serial numbers."""
    known = values[~np.isnan(values)]
    steps = np.diff(known)
    steps = steps[steps != 0]
    if not len(steps):
        # One day's ticks, whose times are in other columns.
        one_day = named and 1500_01_01 <= known[0] <= 2200_12_31
        return Dates(_compact(values)) if one_day else None
    low, high = np.quantile(known, [0.01, 0.99], method="nearest")
    whole = bool((known % 1 == 0).all())
    ordered = max(np.mean(steps > 0), np.mean(steps < 0)) >= 0.9
    even = np.mean(np.isclose(np.abs(steps), np.median(np.abs(steps)), rtol=0.1)) >= 0.75
    if (named or ordered) and whole and (spelled := _spelled_times(values, low, high)):
        return _read_as(*spelled, column)
    # A price or a population can look like any of these, so unnamed ones must act like dates.
    if not (named or (ordered and (leading or not column.named))):
        return None
    readings: dict[str, Times] = {}
    if column.words & vocabulary.JULIAN and (
        10_000 <= low < high < 1e5 or 2.3e6 < low < high < 2.6e6
    ):
        origin_day = _JULIAN_1970 if low > 1e5 else _MODIFIED_1970
        since = seconds(np.round((values.clip(0, 3e6) - origin_day) * _SECONDS_A_DAY))
        readings["Julian days, in UTC"] = _EPOCH + since
    elif (
        low >= 1000 and high <= 2200 and (column.words & vocabulary.YEAR or (even and low >= 1500))
    ):
        if whole:
            readings["years"] = from_parts(values)
        elif named and (known % 1 < 0.125).all() and np.allclose(known, known.round(2), 0, 1e-6):
            readings["year.month"] = from_parts(values // 1, np.round(values % 1 * 100))
        elif named and 0.08 <= np.median(np.abs(steps)) <= 0.5:
            readings["decimal years"] = from_parts(values // 1, (values % 1 * 12 + 0.1) // 1 + 1)
    if not readings and named and _are_fine_years(known, steps, column):
        readings["decimal years"] = _from_fine_years(values, float(np.median(np.abs(steps))))
    if whole and low >= 1500_01 and high <= 2200_12:
        if are_weeks(known % 100) and (known % 100 >= 1).all():
            readings["year and week"] = from_weeks(values // 100, values % 100)
        readings["YYYYMM"] = from_parts(values // 100, values % 100)
    elif whole and low >= 1500_01_01 and high <= 2200_12_31:
        readings["YYYYMMDD"] = _compact(values)
    elif high <= 80_000 and (
        low >= 7000 if named else low >= _SERIAL_1970 and even and leading and whole
    ):
        since = seconds(np.round(np.clip(values, 0, 1e6) * 86400))
        origin = np.datetime64("1904-01-01" if column.from_1904 else "1899-12-30", "us")
        readings["spreadsheet serial numbers"] = origin + since
    mixed_units = known.min() >= 1e8 and known.max() > 500 * known.min()
    may_be_epoch = named or even or not column.named
    if may_be_epoch and whole and (unit_name := _unit_of_round_epochs(known)):
        since = seconds(values / _EPOCH_UNITS[unit_name])
        readings[f"{unit_name} since 1970, in UTC"] = _EPOCH + since
    elif may_be_epoch and not mixed_units:
        for unit, size in _EPOCH_UNITS.items():
            if low >= (1e8 if named else 6e8) * size and high <= 4.2e9 * size:
                since = seconds(np.clip(values / size, 0, 1e10))
                readings[f"{unit} since 1970, in UTC"] = _EPOCH + since
    elif may_be_epoch:
        # Some exchanges went from milliseconds to microseconds in the middle of a file.
        with np.errstate(invalid="ignore", divide="ignore"):
            counts = values / 1000 ** np.ceil(np.log10(values / 4.2e9) / 3).clip(0, 3)
        since = seconds(np.where((counts >= 1e8) & (counts <= 4.2e9), counts, np.nan))
        readings["times since 1970 in units that change, in UTC"] = _EPOCH + since
    for name, local in readings.items():
        if np.count_nonzero(~np.isnat(local)) >= 0.9 * len(known):
            is_a_guess = not named and column.named and ("serial" in name or "1970" in name)
            return _read_as(name, local, column, is_a_guess)
    return None


def _read_as(name: str, local: Times, column: Column, is_a_guess: bool = False) -> Dates:
    text = f"The numbers in {quoted(column.name)} were read as {name}."
    if is_a_guess:
        text += " Its name does not say so. If they are no dates, set the date column to none."
    return Dates(local, (Note(text, warning=is_a_guess),))


def _unit_of_round_epochs(known: Floats) -> str | None:
    """Times near or before 1970 show their unit by whole quarter hours, and not by their size."""
    for name, size in reversed(_EPOCH_UNITS.items()):
        counts = known / size
        if np.abs(counts).max() < 9e9 and not (counts % 900).any() and len(np.unique(counts)) > 7:
            # Seconds that count up from nearly nothing are time elapsed.
            are_days = size > 1 and not (counts % _SECONDS_A_DAY).any()
            return name if are_days or not 0 <= counts.min() < 1e8 else None
    return None


def _are_fine_years(known: Floats, steps: Floats, column: Column) -> bool:
    """Weeks or days in decimal years, and not a logger's seconds, whose rate would be round."""
    rate = 1 / float(np.median(np.abs(steps)))
    if not (1500 <= known.min() < known.max() <= 2200 and rate > 12.5):
        return False
    if column.words & vocabulary.YEAR:
        return True
    whole = round(rate)
    is_round = abs(rate / whole - 1) < 1e-4 and (whole % 5 == 0 or whole.bit_count() == 1)
    has_a_unit = column.words & vocabulary.words("s sec secs second seconds ms min minutes")
    return not has_a_unit and (not is_round or whole in (260, 365, 8760))


def _from_fine_years(values: Floats, step: float) -> Times:
    """To the day or, for steps within a day, to the minute."""
    years = from_parts(values // 1)
    lengths = (from_parts(values // 1 + 1) - years) / np.timedelta64(1, "D")
    days = (years - _EPOCH) / np.timedelta64(1, "D") + values % 1 * lengths
    step_in_days = step * _DAYS_A_YEAR
    if step_in_days < 0.9:
        return _EPOCH + seconds(60 * np.round(days * 1440))
    # Whole steps of a day or a week stay so, though years differ in length.
    if abs(step_in_days / round(step_in_days) - 1) < 0.001:
        offsets = values - np.nanmin(values)
        step = float(np.nanmax(offsets) / max(np.round(np.nanmax(offsets) / step), 1))
        days = np.round(np.nanmin(days)) + np.round(offsets / step) * round(step_in_days)
    return _EPOCH + seconds(_SECONDS_A_DAY * np.round(days))


def _spelled_times(values: Floats, low: float, high: float) -> tuple[str, Times] | None:
    """Digits that all spell a date and a time are one, whatever else they could count."""
    for digits, name in ((2, "YYYYMMDDhh"), (4, "YYYYMMDDhhmm"), (6, "YYYYMMDDhhmmss")):
        if low >= 1900_01_01 * 10**digits and high < 2201_00_00 * 10**digits:
            clock = values % 10**digits * 10 ** (6 - digits)
            valid = (clock <= 24_00_00) & (clock % 10_000 < 6000) & (clock % 100 < 60)
            local = _compact(np.where(valid, values // 10**digits, np.nan)) + clock_digits(clock)
            if np.count_nonzero(~np.isnat(local)) >= 0.95 * np.count_nonzero(~np.isnan(values)):
                return name, local
    return None


def _compact(values: Floats) -> Times:
    return from_parts(values // 10_000, values // 100 % 100, values % 100)


def clock_digits(values: Floats) -> np.ndarray:
    return seconds(values // 10_000 * 3600 + values // 100 % 100 * 60 + values % 100)
