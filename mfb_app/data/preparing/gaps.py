"""A series on its grid: what is done about the places that have no value, and what is said."""

from dataclasses import replace

import numpy as np

from mfb_app.data.notes import Note, Notice, counted
from mfb_app.data.preparing.cleaning import Observations
from mfb_app.data.preparing.grid import Grid, find_grid, weekdays
from mfb_app.data.preparing.rates import rate_of_stamps
from mfb_app.data.preparing.spacing import Spacing, spacing_of
from mfb_app.data.reading.roles import Role
from mfb_core.timeline import WEEKDAYS

# A grid may have this many places for each value. Beyond that, a date is probably mistyped.
_SPARSEST = 10
_MOST_PLACES = 10_000_000
OFFER_OF_MEANS = " Uneven times can hide a cycle: take means by period to keep it."
OFFER_OF_ZEROS = " No value is 0: if nothing happened then, set the gaps to zero."


def placed(
    observations: Observations, market: bool, finds_rate: bool
) -> tuple[Observations, Spacing]:
    """With each value's place on the dates' grid. Dates that have no grid stay closed up."""
    timeline = observations.timeline
    if observations.dates is None or observations.moments is None:
        # A price's empty rows are taken to be holidays.
        if market:
            observations = replace(observations, timeline=timeline.closed_up())
        return observations, Spacing.at(observations.rate) if observations.rate else Spacing()
    moments = observations.moments
    listed, listed_step = observations.listed or (0, None)
    grid = find_grid(observations.dates, moments, market, listed_step)
    places = grid.places if grid else None
    if finds_rate and (rate := rate_of_stamps(moments, places)):
        grid = Grid(timeline.places if places is None else places, Spacing.at(rate))
    else:
        timeline = replace(timeline, elapsed=None)
        observations = replace(observations, timeline=timeline)
    if grid is None:
        steps = np.diff(moments) / np.timedelta64(1, "s")
        typical = float(np.median(steps))
        even = typical > 0 and np.mean(np.abs(steps - typical) <= 0.12 * typical) >= 0.5
        text = "The dates lie on no one grid, so the values are taken as neighbours"
        note = Note(text + ("" if even else ", and cycles count observations") + ".")
        # A market's trades and a file's repeated dates are told of elsewhere.
        if not even and not market and typical > 0:
            note = Note(note.text + OFFER_OF_MEANS, warning=True)
        return _noting(observations, note), spacing_of(typical) if even else Spacing()
    spacing = replace(grid.spacing, fiscal=timeline.fiscal)
    size = int(grid.places[-1]) + 1
    if size > listed and (problem := too_sparse(observations, grid.places, size, len(grid.places))):
        return _noting(
            observations, Note(f"{problem} The gaps were closed up.", warning=True)
        ), spacing
    return replace(observations, timeline=replace(timeline, places=grid.places)), spacing


def with_holidays_counted(observations: Observations) -> Observations:
    """For a five-day week, on whose grid a few absent days leave no gap."""
    days = np.unique(np.asarray(observations.dates).astype("M8[D]"))
    counts = np.bincount(weekdays(days), minlength=7)
    every = np.arange(days[0], days[-1] + np.timedelta64(1, "D"))
    open_days = every[counts[weekdays(every)] >= 0.15 * counts.max()]
    absent = np.setdiff1d(open_days, days)
    if len(absent) <= observations.timeline.holes:
        return observations
    text = (
        f"{len(absent):,} of {len(open_days):,} open days {'has' if len(absent) == 1 else 'have'} "
        f"no row, the first {absent[0]}. They are taken to be holidays, which leave no gap."
    )
    return _noting(replace(observations, holidays=absent.astype("M8[us]")), Notice(text))


def _closed_weekday(observations: Observations, spacing: Spacing) -> tuple[str, int]:
    """The weekday that never has a value, if any, and how many of the gaps fall on it."""
    if observations.dates is None or spacing != Spacing("day"):
        return "", 0
    dates = np.asarray(observations.timeline.filled(observations.values)[0].dates)
    never = np.setdiff1d(np.arange(7), weekdays(observations.dates))
    if len(never) != 1 or len(dates) < 21:
        return "", 0
    return f"{WEEKDAYS[never[0]]}s", int(np.count_nonzero(weekdays(dates) == never[0]))


def too_sparse(observations: Observations, places: np.ndarray, size: int, count: int) -> str:
    """Why a grid of this size must not be made for so many values, if so."""
    if size <= min(_SPARSEST * count, max(_MOST_PLACES, 2 * count)):
        return ""
    jump = int(np.diff(places).argmax())
    # The stray date is on the side that has fewer values.
    stray, other = (jump, jump + 1) if 2 * jump < len(places) - 1 else (jump + 1, jump)
    return (
        f"The dates leave {size:,} places for {count:,} values: {observations.where(stray)} "
        f"lies far from {observations.where(other)}. Correct that date, or choose dates that leave "
        "it out."
    )


def treated(observations: Observations, gaps: str, spacing: Spacing, role: Role) -> Observations:
    """``gaps`` is "keep", "close" or "zero"."""
    timeline, values = observations.timeline, observations.values
    if not (holes := timeline.holes):
        return observations
    first = observations.where(int(np.argmax(np.diff(timeline.places) > 1)))
    unit = spacing.unit if spacing.size == 1 and observations.dates is not None else "value"
    missing = (
        f"{holes:,} of {counted(holes + len(values), unit)} {'is' if holes == 1 else 'are'} "
        f"missing, the first after {first}."
    )
    if gaps == "close":
        note = Notice(f"{missing} The gaps were closed up, so a lag that spans one is longer.")
        return _noting(replace(observations, timeline=timeline.closed_up()), note)
    if gaps == "zero":
        timeline, values = timeline.filled(values, 0.0)
        note = Notice(f"{missing} As asked, each counts as 0.")
        return _noting(replace(observations, timeline=timeline, values=values), note)
    weekday, closures = _closed_weekday(observations, spacing)
    if closures == holes:
        text = (
            f"There are no {weekday}, so the week has six days. Each keeps its place in the week."
        )
        return _noting(observations, Notice(text))
    if closures:
        missing += f" {closures:,} of them are {weekday}, which never have a value."
    # Counts that come near zero and never reach it were probably left out when they did.
    near_zero = (values % 1 == 0).all() and values.min() <= values.std() + 1
    doubt = bool(values.min() > 0 and (near_zero or role is Role.AMOUNT))
    text = f"{missing} Each gap keeps its place."
    if doubt:
        text += OFFER_OF_ZEROS
    return _noting(observations, Notice(text, doubt))


def _noting(observations: Observations, note: Note) -> Observations:
    return replace(observations, notes=[*observations.notes, note])
