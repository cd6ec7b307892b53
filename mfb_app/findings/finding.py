"""What every kind of finding can say and draw."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from mfb_app import phrases
from mfb_app.charts.spectrum import Outline
from mfb_app.charts.style import Chart
from mfb_app.data import Series
from mfb_core import Decomposition, ModelSpec, Part
from mfb_core.decomposition import Dependence
from mfb_core.util import Floats

HEIGHT = 340
#: By the kind of part, or of dependence, that each tells. A class enters by being defined.
KINDS: dict[str, type["Finding"]] = {}


def with_unit(size: float, series: Series, digits: int = 2) -> str:
    if series.unit.in_percent:
        return f"{phrases.figure(size, min(digits, 2))}%"
    return f"{phrases.figure(size, digits)} {series.unit.tested_symbol}".rstrip()


@dataclass(frozen=True)
class Event:
    """Something that has a date."""

    headline: str
    #: To go inside a sentence.
    clause: str
    more: str = ""
    outline: Outline | None = None
    #: For the list in the order of time: its first position, and its cells.
    start: int = 0
    when: str = ""
    what: str = ""


@dataclass(frozen=True, eq=False)
class Finding(ABC):
    """One thing in a decomposition, in its series' own units and calendar."""

    series: Series
    found: Decomposition
    source: Part | Dependence

    kind: ClassVar[str]
    #: Whether its chart shows more than the series with its level does.
    has_a_chart_of_its_own: ClassVar[bool] = True

    def __init_subclass__(cls) -> None:
        if "kind" in vars(cls):
            KINDS[cls.kind] = cls

    @property
    @abstractmethod
    def name(self) -> str:
        """A few words, to go inside a sentence."""

    @property
    @abstractmethod
    def detail(self) -> str:
        """Its shape and size, as a sentence."""

    @property
    @abstractmethod
    def measure(self) -> str:
        """Its size, in a few words."""

    @abstractmethod
    def chart(self) -> Chart: ...

    def models(self, model: ModelSpec) -> list[ModelSpec]:
        """The ways in which ``model`` could take it in."""
        return []

    @property
    def what(self) -> str:
        """Its title without the dates, for a row that has them beside it."""
        return self.title

    @property
    def joint_share(self) -> float | None:
        """That of several parts together, where they overlap and its own would mislead."""
        return None

    @property
    def when(self) -> str:
        """For a table's cell."""
        return "Throughout"

    @property
    def events(self) -> list[Event]:
        """For Sub-periods, if it has dates."""
        return []

    @property
    def dates(self) -> tuple[int, ...]:
        """The positions at which the series' chart gets a line."""
        return ()

    @property
    def reach(self) -> float:
        """Its lag or its period."""
        return 0

    @property
    def is_dependence(self) -> bool:
        return isinstance(self.source, Dependence)

    @property
    def part(self) -> Part:
        assert isinstance(self.source, Part), "A dependence is no part."
        return self.source

    @property
    def share(self) -> float:
        return self.source.share

    @property
    def title(self) -> str:
        return phrases.capitalised(self.name)

    @property
    def statement(self) -> str:
        return f"{self.title} explains {phrases.percent(self.share)} of the variance. {self.detail}"

    @property
    def sentence(self) -> str:
        weak = " The evidence for this description is weak." if self.found.tentative else ""
        return self.statement + weak

    @property
    def size(self) -> str:
        """For a table's cell."""
        if joint := self.joint_share:
            return f"{self.measure}; with the other moves, {phrases.percent(joint)} of the variance"
        return f"{self.measure}; {phrases.percent(self.share)} of the variance"

    @property
    def subject(self) -> str:
        """What moves. A finding on changes must not be read as one on the level."""
        if changes := self.series.changes:
            return f"the {changes.removesuffix('s')}"
        quantity = self.series.quantity
        return "the level" if quantity == "values" else f"the level of the {quantity}"

    @property
    def alone(self) -> Floats:
        """The series without the other parts, which would drown this one."""
        own = self.source.effect if isinstance(self.source, Part) else 0.0
        return np.asarray(self.found.mean + own + self.found.remainder)

    def amount(self, value: float, digits: int = 3) -> str:
        """A size in the data's units."""
        return with_unit(value, self.series, digits)

    def dated(self, headline: str, outline: Outline | None = None) -> Event:
        """Its event, with the same date and size as its row."""
        start = outline.start if outline else self.dates[0]
        cell = f"{self.what}, {self.measure}"
        return Event(
            headline, f"there is {self.name}", self.detail, outline, start, self.when, cell
        )

    def date(self, position: int) -> str:
        return self.series.when(position)[0]

    def on(self, position: int) -> str:
        """A date with its preposition."""
        is_long = self.series.spacing.unit in ("year", "quarter", "month")
        return f"{'in' if is_long else 'at'} {self.date(position)}"
