"""Arguments and attributes that `Series` and `Table` had in a release, and no longer need."""

from collections.abc import Callable
from dataclasses import fields, replace
from functools import wraps
from inspect import signature
from operator import attrgetter
from typing import Any

import numpy as np

from mfb_app.data.notes import Note
from mfb_app.data.preparing.cleaning import Observations
from mfb_app.data.preparing.origin import Origin
from mfb_app.data.preparing.selection import Selection
from mfb_app.data.preparing.series import Series
from mfb_app.data.preparing.spacing import Spacing
from mfb_app.data.preparing.unit import Unit
from mfb_app.data.reading.catalogue import Location
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.parsing.numbers import Numbers
from mfb_app.data.reading.table import Table
from mfb_app.data.released.first_reading import TableOfFirstReleases
from mfb_core.timeline import Timeline
from mfb_core.util import Floats, Positions, Times

_UNPLACED = Timeline(np.arange(0))
_MOVED = {
    "code": "origin.code",
    "as_read": "origin.as_read",
    "wanders": "origin.has_unit_root",
    "rows": "timeline.rows",
    "market": "unit.market",
    "later_steps": "unit.later_steps",
    "transform_name": "unit.transform_name",
    "in_percent": "unit.in_percent",
}


def restore() -> None:
    """Put them on the two classes, whose own modules know nothing of them."""
    on_series: dict[str, object] = {name: property(attrgetter(at)) for name, at in _MOVED.items()}
    on_series |= {
        "offset": property(lambda series: int(series.timeline.places[:1].sum())),
        "sibling": property(lambda series: series.origin.table and series.origin.regressor),
        "twin": property(lambda series: series.origin.table and series.origin.counterpart),
        "levels": property(_levels),
        "placed": _placed,
        "timeline": _UNPLACED,
        "__init__": _series_constructor(Series.__init__),
    }
    for name, member in on_series.items():
        setattr(Series, name, member)
    for name, member in _table_methods(Table.locate, Table.numbers).items():
        setattr(Table, name, member)


def _levels(series: Series) -> Callable[[], Series] | None:
    levels = series.origin.levels
    return None if levels is None else lambda: levels


def _placed(self: Series, timeline: Timeline, **changes: Any) -> Series:
    return replace(self, timeline=timeline, **changes)


def _series_constructor(today: Callable[..., None]) -> Callable[..., None]:
    """It takes the released arguments too, whether in a call or from `dataclasses.replace`."""
    own_fields = [field.name for field in fields(Series)]

    def released(
        self: Series, source: str, column: str, transform: str, afterwards: str, values: Floats,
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
        origin = getattr(sibling, "__self__", None) or Origin(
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
    def construct(self: Series, *positional: Any, **named: Any) -> None:
        if "origin" not in named:
            return released(self, *positional, **named)
        today(self, **{name: named.pop(name) for name in own_fields})
        if named:
            names = list(signature(released).parameters)[1:]
            released(self, **{name: getattr(self, name) for name in names} | named)

    return construct


def _table_methods(
    locate_today: Callable[[Table, str | None], tuple[str, Location]],
    numbers_today: Callable[[Table, Column], Numbers],
) -> dict[str, object]:
    def locate(self: Table, name: str | None, earlier: bool = False) -> tuple[str, Location]:
        return TableOfFirstReleases(self).locate(name) if earlier else locate_today(self, name)

    def numbers(self: Table, column: Column, earlier: bool = False) -> Numbers:
        return numbers_today(TableOfFirstReleases(self) if earlier else self, column)

    return {"locate": locate, "numbers": numbers}
