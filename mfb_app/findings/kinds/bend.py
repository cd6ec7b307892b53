"""A level whose slope changes, once or more."""

from dataclasses import replace

import numpy as np

from mfb_app.findings.finding import Event
from mfb_app.findings.level import Leg, LevelFinding, legs
from mfb_app.phrases import capitalised, listed
from mfb_core import ModelSpec

_NOUNS = {"rises": "rise", "falls": "fall", "jumps": "rise", "drops": "fall"}


class BendFinding(LevelFinding):
    kind = "bend"

    @property
    def name(self) -> str:
        path, turns = self.path, self.part.turns
        stretches, about = legs(path, turns, self.found.in_logs), f"about {self.date(turns[0])}"
        nouns = [_NOUNS.get(leg.verb) for leg in stretches]
        if len(set(nouns)) == 1 and nouns[0]:
            if len(turns) > 1:
                return f"a {nouns[0]} at a changing pace"
            before, after = map(self._pace, stretches[-2:])
            noun = "growth" if self._grows else f"a {nouns[0]}"
            return f"{noun} that {'quickens' if abs(after) > abs(before) else 'slows'} {about}"
        if len(turns) > 1:
            return f"a level that turns {'twice' if len(turns) == 2 else f'{len(turns)} times'}"
        if not nouns[0]:
            return f"a {nouns[-1]} that starts {about}"
        if not nouns[-1]:
            return f"a {nouns[0]} that ends {about}"
        return f"a {nouns[0]} that turns to a {nouns[-1]} {about}"

    @property
    def _grows(self) -> bool:
        """Whether its pace is told in percent."""
        return self.found.in_logs and bool((np.diff(self.path) > 0).all()) and self.path[0] > 0

    def _pace(self, leg: Leg) -> float:
        first, last = self.path[[leg.start, leg.last]]
        return float(np.log(last / first) if self._grows else last - first) / (leg.last - leg.start)

    @property
    def detail(self) -> str:
        path, turns = self.path, self.part.turns
        text = f"{capitalised(self.subject)} {self.course(path, turns)}."
        if self._grows:
            steps = len(path) - 1
            rates = [
                self.growth(self._pace(leg) * steps, steps)
                for leg in legs(path, turns, self.found.in_logs)
            ]
            text += f" That is {', and then '.join(rates)}."
        return f"{text} The {'date is an estimate' if len(turns) == 1 else 'dates are estimates'}."

    @property
    def measure(self) -> str:
        first, *later = self.told_apart(*self.path[[0, *self.part.turns, -1]].tolist())
        return f"from {first} to {', then to '.join(later)}"

    @property
    def what(self) -> str:
        return self.title.partition(" about ")[0]

    @property
    def when(self) -> str:
        return f"Turns about {listed(self.series.when(*self.part.turns))}"

    @property
    def dates(self) -> tuple[int, ...]:
        return self.part.turns

    @property
    def events(self) -> list[Event]:
        turn = f"A turn about {self.date(self.part.position or 0)}"
        return self.turning_points(self.part.turns, turn, f"there is {self.name}")

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        return [replace(model, trend=3), replace(model, difference=1, ma=model.ma + 1)]
