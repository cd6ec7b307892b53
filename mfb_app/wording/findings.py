"""What was found, in the data's own units and calendar."""

from dataclasses import replace

import numpy as np

from mfb_app.data import Series
from mfb_app.phrases import amount, capitalised, duration, figure, listed, percent
from mfb_core import Pattern, Season
from mfb_core.patterns.views import View, means_by_phase

_RHYTHMS = {
    "hour": "an hourly",
    "day": "a daily",
    "week": "a weekly",
    "month": "a monthly",
    "year": "a yearly",
}


def name(pattern: Pattern, series: Series) -> str:
    """A few words, to go inside a sentence."""
    length, rising = pattern.length or 0, pattern.coefficient > 0
    match pattern.kind:
        case "lag":
            return f"{'momentum' if rising else 'reversal'} at lag {length}"
        case "slow":
            return "slow drift" if rising else "slow reversal"
        case "trend":
            return f"a {'rising' if rising else 'falling'} trend"
        case "shift":
            at = "in" if series.spacing.unit in ("year", "quarter", "month") else "at"
            return f"a shift {'up' if rising else 'down'} {at} {series.when(int(length))[0]}"
        case "season" if pattern.season and pattern.season.name:
            return f"{_RHYTHMS[pattern.season.name]} pattern"
        case "season":
            return f"a pattern that repeats every {duration(length, series.spacing)}"
    # A period is known to a small part of one turn over the whole series.
    digits = 2 if pattern.irregular or len(series.values) < 30 * length else 3
    calendar = _calendar_of(pattern, series)
    span = duration(
        calendar.length if calendar else length, series.spacing, 3 if calendar else digits
    )
    kind = "an irregular" if pattern.irregular else _RHYTHMS[calendar.name] if calendar else "a"
    return f"{kind} cycle of about {span}"


def title(pattern: Pattern, series: Series) -> str:
    return capitalised(name(pattern, series))


def sentence(pattern: Pattern, series: Series) -> str:
    lead, share = title(pattern, series), percent(pattern.share)
    if pattern.kind in ("lag", "slow"):
        text = f"{lead}. {_memory(pattern, series)} That explains {share} of the variance."
    else:
        text = f"{lead} explains {share} of the variance. {shape(pattern, series)}"
    if len(pattern.aside) == 1:
        text += f" This leaves aside one extreme value, at {series.when(pattern.aside[0])[0]}."
    elif pattern.aside:
        text += f" This leaves aside {len(pattern.aside)} extreme values."
    return text + " The evidence for this description is weak." * pattern.tentative


def size(pattern: Pattern, series: Series) -> str:
    """For a table's cell."""
    value = pattern.coefficient
    text = {
        "lag": f"slope {value:.2f}",
        "slow": f"slope {value:.2f}",
        "trend": f"{amount(value * (len(series.values) - 1), series)} in all",
        "shift": f"by {amount(abs(value), series)}",
        "season": f"range {amount(value, series)}",
        "cycle": f"± {amount(value, series)}",
    }[pattern.kind]
    aside = ", extreme values aside" * bool(pattern.aside)
    return f"{text}; {percent(pattern.share)} of the variance{aside}"


def _memory(pattern: Pattern, series: Series) -> str:
    slope, steps, spacing = pattern.coefficient, pattern.length or 0, series.spacing
    returns = series.in_percent and series.afterwards == "none" and not series.later_steps
    # A round number that is a usual departure for this series.
    values = pattern.described(series.values)
    spread = np.abs(values - values.mean()).mean()
    unit = 1.0 if returns and spread > 0.2 else 10 ** np.floor(np.log10(1.5 * spread))
    # A fall is the same as a value below the mean only where the mean is near zero.
    returns &= abs(values.mean()) < 0.1 * unit
    cause, effect = amount(unit, series), amount(abs(slope) * unit, series, 1 + (abs(slope) > 0.1))
    if pattern.kind == "slow":
        return (
            f"When the last {duration(steps, spacing)} or so have averaged {cause} above the mean, "
            f"the next value averages {effect} {'above' if slope > 0 else 'below'} it."
        )
    later = f"{duration(steps, spacing, 6)} later"
    if steps * spacing.size == 1:
        later = f"{'at ' * (spacing.unit == 'observation')}the next {spacing.unit}"
    which = "the next {}" if steps == 1 else f"the {{}} {later}"
    if returns:
        return (
            f"Moves tend to {'continue' if slope > 0 else 'reverse'} {later}: after a {cause} "
            f"fall, {which.format('return')} averages {effect} {'below' if slope > 0 else 'above'} "
            "its usual level."
        )
    return (
        f"Departures from the mean tend to {'persist' if slope > 0 else 'reverse'} {later}: after "
        f"a value {cause} above the mean, {which.format('one')} averages {effect} "
        f"{'above' if slope > 0 else 'below'} it."
    )


def shape(pattern: Pattern, series: Series) -> str:
    values, value = pattern.described(series.values), pattern.coefficient
    if pattern.kind == "trend":
        return (
            f"The level {'rises' if value > 0 else 'falls'} by "
            f"{amount(abs(value) / series.spacing.size, series)} per {series.spacing.unit}, or "
            f"{amount(abs(value) * (len(values) - 1), series)} from start to end."
        )
    if pattern.kind == "shift":
        return (
            f"At that point the level moves {amount(abs(value), series)} "
            f"{'higher' if value > 0 else 'lower'}. The date is an estimate."
        )
    if pattern.irregular:
        return (
            f"It typically swings {amount(value, series, 2)} either side of the mean, and its "
            "length and height vary."
        )
    season = pattern.season or _calendar_of(pattern, series)
    swing = f"It swings {amount(value, series)} either side of the mean"
    if season is None:
        return f"{swing}."
    means = means_by_phase(pattern.effect(values), season.phases)
    if pattern.kind == "cycle":
        high, low = (
            _phase_name(season, int(means.x[at])) for at in (means.y.argmax(), means.y.argmin())
        )
        return f"{swing}, with {high} highest and {low} lowest."
    noise = means_by_phase(values, season.phases).margin
    sides = (_extreme(season, replace(means, margin=noise), sign, series) for sign in (1, -1))
    return capitalised("; ".join(filter(None, sides)) or "no one phase stands out") + "."


def _extreme(season: Season, means: View, sign: int, series: Series) -> str:
    """The highest phase, or the lowest, with those that cannot be told from it."""
    heights = sign * means.y
    # Two and a half standard errors of a difference between two means.
    reach = 1.25 * 2**0.5 * np.median(np.asarray(means.margin))
    level = np.flatnonzero(heights >= heights.max() - reach)
    if 2 * len(level) > len(heights):
        return ""
    level = level if len(level) <= 3 else np.array([heights.argmax()])
    names = listed([_phase_name(season, int(phase)) for phase in means.x[level]])
    return (
        f"{names} {'are' if len(level) > 1 or season.name == 'week' else 'is'} "
        f"{'highest' if sign > 0 else 'lowest'}, at {amount(heights[level].mean(), series)} "
        f"{'above' if sign > 0 else 'below'} the mean"
    )


def _phase_name(season: Season, phase: int) -> str:
    if not season.labels:
        return f"position {phase + 1} of {figure(season.length)}"
    return season.label(phase) + "s" * (season.name == "week")


def _calendar_of(pattern: Pattern, series: Series) -> Season | None:
    """The calendar period that a regular cycle keeps step with."""
    turns = len(series.values) / (pattern.length or 1)
    alike = (s for s in series.seasons if abs(len(series.values) / s.length - turns) < 0.35)
    return None if pattern.irregular else next(alike, None)
