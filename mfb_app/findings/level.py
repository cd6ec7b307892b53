"""What the findings about the level share."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from mfb_app.charts.series import fitted_chart
from mfb_app.charts.style import Chart
from mfb_app.findings.finding import HEIGHT, Event, Finding
from mfb_app.phrases import figure, percent
from mfb_core.util import Floats

# Parts of the level overlap if their shares add up to this many times that of the whole level.
_OVERLAPPING = 1.2
# A leg that moves less than this share of the path's range, and slowly, is flat.
_FLAT = 0.12
# One step that takes this share of the path's range is a jump.
_JUMP = 0.1


@dataclass(frozen=True)
class Leg:
    """A stretch of a path, from ``start`` to ``last``."""

    start: int
    last: int
    #: "rises", "falls", "stays", "jumps" or "drops".
    verb: str


def legs(path: Floats, turns: tuple[int, ...], in_logs: bool) -> list[Leg]:
    if in_logs and path.min() > 0:
        path = np.log(path)
    whole, changes = float(np.ptp(path)) or 1.0, np.abs(np.diff(path))
    jumps = [at for at in turns if changes[at - 1] > max(_JUMP * whole, 3 * changes[at - 2])]
    result = []
    for start, last in pairwise(sorted({0, *turns, *(at - 1 for at in jumps), len(path) - 1})):
        change = (path[last] - path[start]) / whole
        verb = "rises" if change > 0 else "falls"
        if last in jumps:
            verb = "jumps" if change > 0 else "drops"
        elif abs(change) < _FLAT and abs(change) < (last - start) / len(path) / 2:
            verb = "stays"
        result.append(Leg(start, last, verb))
    return result


class LevelFinding(Finding):
    has_a_chart_of_its_own = False

    def amount(self, value: float, digits: int = 3) -> str:
        """A move of a percentage is in points."""
        return super().amount(value, digits).replace("%", " percentage points")

    def told_apart(self, *levels: float) -> list[str]:
        """Levels, with enough digits to tell them apart."""
        digits = 3 + int(np.log10(max(max(map(abs, levels)) / (np.ptp(levels) or 1), 1)))
        return [Finding.amount(self, level, digits) for level in levels]

    @property
    def path(self) -> Floats:
        """The mean, with this part alone."""
        return np.asarray(self.found.mean + self.part.effect)

    @property
    def measure(self) -> str:
        return f"by {self.amount(abs(self.part.size))}"

    @property
    def joint_share(self) -> float | None:
        found, seen = self.found, ~np.isnan(self.series.values)
        if len(shares := [part.share for part in found.parts if part.in_level]) < 2:
            return None
        size = np.nanmax(np.abs(self.series.values - found.mean))
        level, whole = ((y[seen] - found.mean) / size for y in (found.level, self.series.values))
        together = float(level.var() / whole.var())
        return together if self.part.in_level and sum(shares) > _OVERLAPPING * together else None

    @property
    def statement(self) -> str:
        if (together := self.joint_share) is None:
            return super().statement
        return (
            f"{self.title}. {self.detail} The level's moves together explain {percent(together)} "
            "of the variance."
        )

    def growth(self, log_change: float, steps: int) -> str:
        """As "13% a year", or in the series' own unit of time where it has no years."""
        spacing, year = self.series.spacing, self.series.calendar.year
        unit, length = f"per {spacing.unit}", 1 / spacing.size
        if year and steps >= year:
            unit, length = "a year", year
        return f"{figure(100 * abs(np.expm1(log_change * length / steps)), 2)}% {unit}"

    def course(self, path: Floats, turns: tuple[int, ...]) -> str:
        """As "rises from 2 to 5 until 1975, and then falls to 4"."""
        stretches = legs(path, turns, self.found.in_logs)
        ends = [0, *(leg.last for leg in stretches)]
        heights = dict(zip(ends, self.told_apart(*path[ends].tolist()), strict=True))
        clauses = []
        for leg, following in zip(stretches, [*stretches[1:], None], strict=True):
            origin = f"from {heights[0]} " if leg.start == 0 else ""
            text = f"{leg.verb} {origin}to {heights[leg.last]}"
            if leg.verb == "stays":
                text = f"stays near {heights[leg.last]}"
            if leg.verb in ("jumps", "drops"):
                text += f" {self.on(leg.last)}"
            elif following and following.verb not in ("jumps", "drops"):
                text += f" until about {self.date(leg.last)}"
            clauses.append(text)
        return ", and then ".join(filter(None, [", ".join(clauses[:-1]), clauses[-1]]))

    def turning_points(self, turns: tuple[int, ...], headline: str, clause: str) -> list[Event]:
        """One for each, which says what the level does from there on."""
        path, stretches = self.path, legs(self.path, turns, self.found.in_logs)
        events = []
        for before, leg in zip([None, *stretches], stretches, strict=False):
            first, last = self.told_apart(path[leg.start], path[leg.last])
            if leg.verb in ("jumps", "drops"):
                at, what = leg.last, f"The level {leg.verb} from {first} to {last}"
            elif before and before.verb not in ("jumps", "drops"):
                then = "stays near" if leg.verb == "stays" else f"{leg.verb} to"
                at, what = leg.start, f"The level turns at {first}, and then {then} {last}"
            else:
                continue
            events.append(
                Event(headline, clause, self.detail, None, at, f"About {self.date(at)}", what)
            )
        return events

    def chart(self) -> Chart:
        # The level's parts are sized together, and one alone would not follow the data.
        level = self.found.level if self.found.path is None else self.found.path
        return fitted_chart(self.series, level, "The level", HEIGHT)
