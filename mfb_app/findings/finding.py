"""What every kind of finding can say and draw."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from mfb_app import phrases
from mfb_app.charts.style import Chart
from mfb_app.data import Series
from mfb_core import ModelSpec, Pattern
from mfb_core.patterns import views
from mfb_core.util import Floats

HEIGHT = 340


@dataclass(frozen=True)
class Finding(ABC):
    """A pattern, in its series' own units and calendar."""

    pattern: Pattern
    series: Series
    #: All the series' patterns.
    among: tuple[Pattern, ...] = ()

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
        """Its size, in a word or two."""

    @abstractmethod
    def chart(self) -> Chart: ...

    @abstractmethod
    def models(self, model: ModelSpec) -> list[ModelSpec]:
        """The ways in which ``model`` could take it in."""

    @property
    def title(self) -> str:
        return phrases.capitalised(self.name)

    @property
    def statement(self) -> str:
        share = phrases.percent(self.pattern.share)
        return f"{self.title} explains {share} of the variance. {self.detail}"

    @property
    def sentence(self) -> str:
        text, aside = self.statement, self.pattern.aside
        if len(aside) == 1:
            text += f" This leaves aside one extreme value, at {self.series.when(*aside)[0]}."
        elif aside:
            text += f" This leaves aside {len(aside)} extreme values."
        if self.pattern.tentative:
            text += " The evidence for this description is weak."
        return text

    @property
    def size(self) -> str:
        """For a table's cell."""
        aside = ", extreme values aside" if self.pattern.aside else ""
        return f"{self.measure}; {phrases.percent(self.pattern.share)} of the variance{aside}"

    @property
    def subject(self) -> str:
        """What moves. A finding on changes must not be read as one on the level."""
        if changes := self.series.changes:
            return f"the {changes.removesuffix('s')}"
        quantity = self.series.quantity
        return "the level" if quantity == "values" else f"the level of the {quantity}"

    @property
    def values(self) -> Floats:
        return self.pattern.described(self.series.values)

    @property
    def effect(self) -> Floats:
        """What it adds to each value that is there."""
        return np.where(np.isnan(self.values), np.nan, self.pattern.effect(self.values))

    @property
    def alone(self) -> Floats:
        return views.apart_from_others(self.series.values, self.pattern, self.among)

    def amount(self, value: float, digits: int = 3) -> str:
        """A size in the data's units."""
        if self.series.unit.in_percent:
            return f"{phrases.figure(value, min(digits, 2))}%"
        return f"{phrases.figure(value, digits)} {self.series.unit.tested_symbol}".rstrip()
