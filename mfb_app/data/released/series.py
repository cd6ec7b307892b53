"""Arguments and attributes that `Series` had in a release, and no longer needs."""

from collections.abc import Callable
from dataclasses import fields, replace
from functools import wraps
from inspect import signature
from operator import attrgetter
from typing import Any, TypeVar

import numpy as np

from mfb_app.data.notes import Note
from mfb_app.data.preparing.cleaning import Observations
from mfb_app.data.preparing.origin import Origin
from mfb_app.data.preparing.selection import Selection
from mfb_app.data.preparing.spacing import Spacing
from mfb_app.data.preparing.unit import Unit
from mfb_core.timeline import Timeline
from mfb_core.util import Floats, Positions, Times

SeriesClass = TypeVar("SeriesClass", bound=type[Any])
_UNPLACED = Timeline(np.arange(0))


class ReleasedAttributes:
    code = property(attrgetter("origin.code"))
    as_read = property(attrgetter("origin.as_read"))
    wanders = property(attrgetter("origin.has_unit_root"))
    rows = property(attrgetter("timeline.rows"))
    market = property(attrgetter("unit.market"))
    later_steps = property(attrgetter("unit.later_steps"))
    transform_name = property(attrgetter("unit.transform_name"))
    in_percent = property(attrgetter("unit.in_percent"))
    offset = property(lambda series: int(series.timeline.places[:1].sum()))
    sibling = property(lambda series: series.origin.table and series.origin.regressor)
    twin = property(lambda series: series.origin.table and series.origin.counterpart)

    @property
    def levels(self: Any) -> Callable[[], Any] | None:
        levels = self.origin.levels
        return None if levels is None else lambda: levels

    def placed(self: Any, timeline: Timeline, **changes: Any) -> Any:
        return replace(self, timeline=timeline, **changes)


def taking_released_arguments(series: SeriesClass) -> SeriesClass:
    """Its constructor then takes them too, whether in a call or from `dataclasses.replace`."""
    today, own_fields = series.__init__, [field.name for field in fields(series)]

    def released(
        self: Any, source: str, column: str, transform: str, afterwards: str, values: Floats,
        dates: Times | None, spacing: Spacing, notes: tuple[Note, ...], code: str, title: str,
        as_read: Observations | None = None, rows: Positions | None = None, later_steps: str = "",
        offset: int = 0, sibling: Any = None, *, timeline: Timeline = _UNPLACED,
        gaps: str = "close", missing: int = 0, per: str | None = None, how: str | None = None,
        minus: str | None = None, market: bool = False, wanders: bool = False, twin: Any = None,
        levels: Any = None,
    ) -> None:  # fmt: skip
        fits = len(timeline.places) == len(values) and timeline.places[:1].sum() == offset
        if not (fits and timeline.dates is dates and timeline.rows is rows):
            timeline = Timeline(offset + np.arange(len(values)), dates, rows, timeline.fiscal)
        choices = Selection(
            column, transform, minus, per=per or "none", how=how, gaps=gaps, afterwards=afterwards
        )
        # A sibling is a method of the origin that it was taken from, and so leads to the table.
        origin: Origin[Any] = getattr(sibling, "__self__", None) or Origin(
            source=source, title=title, code=code, asked=choices, settled=choices
        )
        settled = replace(choices, start=origin.settled.start, end=origin.settled.end)
        origin = replace(
            origin, source=source, title=title, code=code, settled=settled, as_read=as_read,
            missing=missing, has_unit_root=wanders,
        )  # fmt: skip
        steps = "residuals" in later_steps, "steadied" in later_steps
        unit = Unit(spacing, market, transform, afterwards, *steps)
        today(self, values=values, timeline=timeline, unit=unit, notes=notes, origin=origin)

    @wraps(released)
    def construct(self: Any, *positional: Any, **named: Any) -> None:
        if "origin" not in named:
            return released(self, *positional, **named)
        today(self, **{name: named.pop(name) for name in own_fields})
        if named:
            names = list(signature(released).parameters)[1:]
            released(self, **{name: getattr(self, name) for name in names} | named)

    series.__init__, series.timeline = construct, _UNPLACED
    return series
