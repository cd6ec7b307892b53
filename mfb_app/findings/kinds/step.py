"""A level that is another from one value on, for good or for a while."""

from mfb_app.charts.spectrum import Outline
from mfb_app.findings.finding import Event
from mfb_app.findings.level import LevelFinding
from mfb_app.phrases import capitalised, duration, stretch
from mfb_core import ModelSpec


class StepFinding(LevelFinding):
    kind = "step"

    @property
    def name(self) -> str:
        return f"a shift {'up' if self.part.size > 0 else 'down'} {self.on(self.part.start)}"

    @property
    def _way(self) -> str:
        return f"{self.amount(abs(self.part.size))} {'higher' if self.part.size > 0 else 'lower'}"

    @property
    def detail(self) -> str:
        return f"At that point {self.subject} moves {self._way}. The date is an estimate."

    @property
    def what(self) -> str:
        return f"A shift {'up' if self.part.size > 0 else 'down'}"

    @property
    def when(self) -> str:
        return capitalised(self.date(self.part.start))

    @property
    def dates(self) -> tuple[int, ...]:
        return (self.part.start,)

    @property
    def events(self) -> list[Event]:
        return [self.dated(self.title)]

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        for when in self.series.stamps([*self.dates]):
            model = model.adding("shifts", when)
        return [model]


class EpisodeFinding(StepFinding):
    kind = "episode"

    @property
    def name(self) -> str:
        span = stretch(self.series, self.part.start, self.part.stop)
        return f"a {'high' if self.part.size > 0 else 'low'} episode from {span}"

    @property
    def detail(self) -> str:
        length = duration(self.part.stop - self.part.start, self.series.spacing, 6)
        return (
            f"For those {length}, {self.subject} is {self._way}, and then it comes back. The dates "
            "are estimates."
        )

    @property
    def what(self) -> str:
        return f"A {'high' if self.part.size > 0 else 'low'} episode"

    @property
    def when(self) -> str:
        return capitalised(stretch(self.series, self.part.start, self.part.stop))

    @property
    def dates(self) -> tuple[int, ...]:
        return self.part.start, self.part.stop

    @property
    def events(self) -> list[Event]:
        outline = Outline("Episode", self.part.start, self.part.stop)
        return [self.dated("One episode stands out", outline)]
