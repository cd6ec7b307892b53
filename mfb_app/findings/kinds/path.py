"""A level that wanders. Its path is described, and no event is claimed."""

from dataclasses import replace

import numpy as np

from mfb_app.data import Series
from mfb_app.findings.finding import Event
from mfb_app.findings.level import Leg, LevelFinding, legs
from mfb_app.phrases import capitalised, listed, percent
from mfb_core import Decomposition, ModelSpec, Part
from mfb_core.util import Floats

# Wandering is told if the past predicts this share of the remainder, or the outline holds that.
_PREDICTED, _OUTLINED = 0.4, 0.15
_NOUNS = {
    "rises": "a rise",
    "falls": "a fall",
    "jumps": "a jump",
    "drops": "a drop",
    "stays": "a flat stretch",
}


def of(found: Decomposition, series: Series) -> "PathFinding | None":
    """None where the wandering is too slight to see."""
    if found.path is None:
        return None
    trace, size = found.path - found.level, np.nanmax(np.abs(found.remainder)) or 1.0
    predicted = sum(one.share for one in found.dependences) / found.remainder_share
    outlined = (trace / size).var() / np.nanvar(found.remainder / size)
    if predicted < _PREDICTED and outlined < _OUTLINED:
        return None
    # Noise about a path that is described is not the path's own.
    is_traced = outlined >= _OUTLINED and not any(part.in_level for part in found.parts)
    share = found.remainder_share * (min(outlined, 1) if is_traced else 1)
    whole = Part(
        kind="path", size=float(np.ptp(trace)), share=min(float(share), 1), start=0,
        stop=len(trace), effect=trace, turns=found.outline,
    )  # fmt: skip
    return PathFinding(series, found, whole)


class PathFinding(LevelFinding):
    kind = "path"

    @property
    def path(self) -> Floats:
        assert self.found.path is not None
        return self.found.path

    @property
    def _legs(self) -> list[Leg]:
        return legs(self.path, self.found.outline, self.found.in_logs)

    @property
    def _is_beside_events(self) -> bool:
        """The outline then traces the level's own parts, which have been told."""
        return any(part.in_level for part in self.found.parts)

    @property
    def _has_moves(self) -> bool:
        return bool(np.ptp(self.path)) and not self._is_beside_events

    @property
    def name(self) -> str:
        nouns = [_NOUNS[leg.verb] for leg in self._legs]
        nouns = [noun for noun, before in zip(nouns, ["", *nouns], strict=False) if noun != before]
        if not self._has_moves or len(nouns) > 3:
            return "a wandering level"
        if len(nouns) == 1:
            return (
                f"a level that wanders {'upward' if self.path[-1] > self.path[0] else 'downward'}"
            )
        return f"a wandering level ({', then '.join(nouns)})"

    @property
    def statement(self) -> str:
        if not self.found.parts:
            return f"{self.title}. {self.detail}"
        return f"{self.title} holds {percent(self.share)} of the variance. {self.detail}"

    @property
    def detail(self) -> str:
        if not self._has_moves:
            return f"{capitalised(self.subject)} strays, and need not come back."
        course, path = self.course(self.path, self.found.outline), self.path
        if self.found.in_logs and not self.found.outline and path.min() > 0:
            course += f", or about {self.growth(float(np.log(path[-1] / path[0])), len(path) - 1)}"
        return f"In these data {self.subject} {course}. That is its path so far, and may not last."

    @property
    def measure(self) -> str:
        if not self._has_moves:
            return f"± {self.amount(float(np.nanstd(self.found.remainder)), 2)}"
        ends = [
            0,
            *(leg.last for leg in self._legs if leg.verb != "stays"),
        ]
        first, *later = self.told_apart(*self.path[ends if len(ends) > 1 else [0, -1]].tolist())
        return f"from {first} to {', then to '.join(later)}"

    @property
    def dates(self) -> tuple[int, ...]:
        return self.found.outline if self._has_moves else ()

    @property
    def when(self) -> str:
        return (
            f"Turns about {listed(self.series.when(*self.dates))}" if self.dates else "Throughout"
        )

    @property
    def events(self) -> list[Event]:
        if not self.dates:
            return []
        turns = f"the level wanders, and turns about {listed(self.series.when(*self.dates))}"
        return self.turning_points(self.dates, "The level wanders", turns)

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        longer = replace(model, ar=model.ar + 1)
        return [longer, replace(longer, ma=model.ma + 1)]
