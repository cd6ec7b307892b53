"""Words for the phases of a period."""

import numpy as np

from mfb_app.phrases import figure, listed
from mfb_core import Season
from mfb_core.decomposition import views
from mfb_core.util import Floats

RHYTHMS = {
    "hour": "an hourly",
    "day": "a daily",
    "week": "a weekly",
    "month": "a monthly",
    "year": "a yearly",
}
MOST_NAMED = 3
# Phases within this share of the range from the top are all the peak.
_FLAT_TOP = 0.05


def is_weekday(season: Season) -> bool:
    return season.name == "week" and len(season.labels) == 7


def names(season: Season, phases: np.ndarray, last: str = "and") -> str:
    """In the order in which they follow each other, so December comes before January."""
    phases = np.sort(phases).astype(int)
    steps = np.diff(phases, prepend=phases[-1] - (len(season.labels) or season.length))
    if not season.labels and len(phases) > 1:
        numbers = listed([str(phase + 1) for phase in np.roll(phases, -steps.argmax())])
        return f"positions {numbers.replace(' and ', f' {last} ')} of {figure(season.length)}"
    plural = "s" if is_weekday(season) else ""
    labels = [
        season.label(phase) + plural
        if season.labels
        else f"position {phase + 1} of {figure(season.length)}"
        for phase in np.roll(phases, -steps.argmax())
    ]
    return listed(labels).replace(" and ", f" {last} ")


def at(season: Season, phases: np.ndarray) -> str:
    """With the preposition that goes with them."""
    word = {"year": "in", "month": "on", "week": "on"}.get(season.name, "at")
    return f"{word} {names(season, phases)}"


def level_peak(changes: Floats, season: Season) -> str:
    """Where the level is highest, given what a pattern adds to each of its changes."""
    level = views.means_by_phase(np.cumsum(changes), season.phases)
    top = level.x[level.y >= level.y.max() - _FLAT_TOP * np.ptp(level.y)]
    top = top if len(top) <= MOST_NAMED else level.x[[level.y.argmax()]]
    return f" The level itself peaks {at(season, top)}."
