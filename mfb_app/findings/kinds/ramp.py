"""A level that moves between two dates, and is flat outside them."""

from dataclasses import replace

from mfb_app.charts.spectrum import Outline
from mfb_app.findings.finding import Event
from mfb_app.findings.level import LevelFinding
from mfb_app.phrases import capitalised, dates_of, stretch
from mfb_core import ModelSpec


class RampFinding(LevelFinding):
    kind = "ramp"

    @property
    def _noun(self) -> str:
        return "rise" if self.part.size > 0 else "fall"

    @property
    def name(self) -> str:
        start, stop = self.part.start, self.part.stop
        if start == 0:
            return f"a {self._noun} that ends about {self.date(stop - 1)}"
        if stop == len(self.path):
            return f"a {self._noun} that starts about {self.date(start)}"
        return f"a {self._noun} from about {stretch(self.series, start, stop)}"

    @property
    def detail(self) -> str:
        first, last = self.told_apart(self.path[0], self.path[-1])
        opening = "before it" if self.part.start else "at the start"
        closing = "after it" if self.part.stop < len(self.path) else "at the end"
        return (
            f"{capitalised(self.subject)} is {first} {opening}, and {last} {closing}. The date is "
            "an estimate."
        )

    @property
    def what(self) -> str:
        return f"A {self._noun}"

    @property
    def when(self) -> str:
        return capitalised(dates_of(self.series, self.part.start, self.part.stop))

    @property
    def events(self) -> list[Event]:
        start, stop = self.part.start, self.part.stop
        headline = f"A {self._noun} {dates_of(self.series, start, stop)}"
        outline = Outline(capitalised(self._noun), start, stop)
        return [self.dated(headline, outline)]

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        return [replace(model, trend=3), replace(model, difference=1, ma=model.ma + 1)]
