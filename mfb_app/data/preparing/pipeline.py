"""From a table and the user's choices to the series that is tested."""

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

import numpy as np

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, Note, Notice, counted, quoted
from mfb_app.data.preparing import gaps as missing_values
from mfb_app.data.preparing import totals, transforms
from mfb_app.data.preparing.cleaning import Observations, observations
from mfb_app.data.preparing.differences import HORIZON, subtracted
from mfb_app.data.preparing.doubts import doubts, is_angle, of_its_role, of_the_others
from mfb_app.data.preparing.forecast_pairs import actuals_for
from mfb_app.data.preparing.jumps import jumps
from mfb_app.data.preparing.market import is_market, is_named_as_a_price
from mfb_app.data.preparing.origin import Origin
from mfb_app.data.preparing.selection import Selection
from mfb_app.data.preparing.series import Series
from mfb_app.data.preparing.spacing import Spacing
from mfb_app.data.preparing.unit import Unit, unit_symbol
from mfb_app.data.preparing.unit_root import Measured, has_unit_root
from mfb_app.data.reading.catalogue import Location
from mfb_app.data.reading.events import are_events
from mfb_app.data.reading.table import Table
from mfb_core import dominant_values
from mfb_core.omnibus import FEWEST_ERRORS
from mfb_core.util import MIN_LENGTH, is_flat


def select(table: Table, selection: Selection) -> Series:
    """Take a series from a table, cut it to the dates, put it on its grid and transform it."""
    try:
        series = _transformed(_levels(table, selection), selection)
    except _Untestable as reason:
        raise _with_any_bias(reason, table, selection) from None
    return _without_dominant(series) if selection.leave_out_dominant else series


class _Untestable(DataError):
    """The series is too short for a verdict, or constant."""


class BiasAlone(DataError):
    """Errors that can have no verdict, but do have a bias."""

    def __init__(self, message: str, reason: str, errors: Series) -> None:
        super().__init__(message)
        self.reason, self.errors = reason, errors


def _with_any_bias(reason: DataError, table: Table, selection: Selection) -> DataError:
    try:
        errors = select_for_a_mean(table, selection)
    except DataError:
        return DataError(str(reason))
    if not errors.are_errors:
        return DataError(str(reason))
    bias = errors.bias(0.05)
    why = f"{errors.count} errors are too few to show a pattern, which takes {MIN_LENGTH}."
    size = f"average {bias.mean:.3g} ({bias.low:.3g} to {bias.high:.3g}, with 95% confidence)"
    if bias.low == bias.high:
        why, size = (
            "The errors are constant, so they can hold no pattern.",
            f"are all {bias.mean:g}",
        )
    outcome = "which is a bias" if bias.rejected else "which is no clear bias"
    text = (
        f"{why} Those of {quoted(errors.title, 80)} {size}, {outcome}, and the mean absolute error "
        f"is {bias.mean_absolute_error:.3g}. For a verdict, use more forecasts."
    )
    return BiasAlone(text, why, errors)


def select_for_a_mean(table: Table, selection: Selection) -> Series:
    """As `select` does, but the series may be constant, or too short for a verdict."""
    return _transformed(_levels(table, selection, FEWEST_ERRORS), selection)


def column_of(table: Table, selection: Selection) -> str | None:
    """The one that was chosen, or that follows from what is subtracted. None for the default."""
    if selection.column is None and selection.minus:
        return actuals_for(table, selection.minus)
    return selection.column


@dataclass(frozen=True, eq=False)
class _Levels:
    """The values before the transform, and what was settled on the way to them."""

    table: Table
    name: str
    place: Location
    #: Whether the column was named, or follows from what is subtracted.
    is_certain: bool
    observations: Observations
    spacing: Spacing
    market: bool
    missing: int
    per: str
    how: str | None
    #: The fewest values that will do.
    fewest: int


@dataclass(frozen=True, eq=False, kw_only=True)
class TableOrigin(Origin[Series]):
    before_transform: _Levels = field(repr=False)

    @property
    def levels(self) -> Series | None:
        return self.untransformed if self.asked.transform is None else None

    @cached_property
    def untransformed(self) -> Series | None:
        if self.settled.transform == "none":
            return None
        # An example's own transform is no evidence of a unit root.
        is_known = self.has_unit_root and not self.before_transform.table.transform
        as_they_are = replace(
            self.settled, transform="none", afterwards="none", leave_out_dominant=False
        )
        return _transformed(self.before_transform, as_they_are, unit_root=is_known)

    def regressor(self, column: str, transform: str = "auto") -> Series:
        own = self.settled
        selection = Selection(
            self._beside(column), transform, start=own.start, end=own.end, per=own.per,
            gaps=own.gaps, rate=own.rate,
        )  # fmt: skip
        levels = _levels(self.before_transform.table, selection)
        return _transformed(levels, selection, is_regressor=True)

    def counterpart(self, column: str) -> Series:
        selection = replace(self.settled, name="", leave_out_dominant=False)
        if selection.minus:
            selection = replace(selection, minus=column)
        else:
            selection = replace(selection, column=self._beside(column))
        return select(self.before_transform.table, selection)

    def _beside(self, column: str) -> str:
        return self.before_transform.table.locate_beside(column, self.before_transform.name)[0]


def _levels(table: Table, selection: Selection, fewest: int = MIN_LENGTH) -> _Levels:
    wanted = column_of(table, selection)
    name, place = table.locate(wanted)
    observed = observations(table.holder(place), place, selection)
    if selection.minus:
        other, theirs = table.locate_beside(selection.minus, name)
        if other == name:
            raise DataError(f"{quoted(name)} minus itself is zero. Choose another column.")
        subtrahend = observations(table.holder(theirs), theirs, selection)
        observed = subtracted(observed, subtrahend, other)
    column, per, how = place.column, selection.per, selection.how
    holder = table.holder(place)
    market, role = is_named_as_a_price(holder, column), holder.role(column)
    # Trades at uneven times are a price's path, and no amounts to add up.
    is_dated_so = observed.moments is not None and are_events(observed.moments, table.lists_events)
    log = column.counts_rows or (is_dated_so and not table.of_prices)
    if per is None and log and observed.dates is not None:
        per = totals.suitable_period(observed.dates)
    per = per or "none"
    if per == "none" and (how or column.counts_rows):
        what = "Counting the rows" if column.counts_rows else f"Taking a period's {how}"
        raise DataError(f"{what} needs a period, of which the dates hold {MIN_LENGTH}. Choose one.")
    spacing = Spacing()
    if per == "none" or not log:
        _check_length(name, len(observed.values), "", fewest)
        observed = replace(observed, notes=[*observed.notes, *observed.order_notes])
        observed, spacing = missing_values.placed(observed, market, selection.rate is None)
        market = is_market(holder, column, spacing)
        if spacing.unit == "trading day" and not market:
            spacing = Spacing("working day")
            observed = missing_values.with_holidays_counted(observed)
    missing = observed.timeline.holes
    if per != "none":
        if selection.gaps == "zero":
            observed = missing_values.treated(observed, "zero", spacing, role)
        how = how or ("count" if column.counts_rows else None)
        how = how or totals.suitable_value(observed, role, market, log)
        observed, spacing = totals.by_period(observed, spacing, per, how, log), Spacing(per)
        _check_length(name, len(observed.values), f" by {per}", fewest)
        missing, market = observed.timeline.holes, market and how != "count"
    observed = missing_values.treated(observed, selection.gaps, spacing, role)
    if selection.per_working_day:
        observed = totals.per_working_day(observed, spacing)
    return _Levels(
        table, name, place, wanted is not None, observed, spacing, market, missing, per, how, fewest
    )


def _transformed(
    levels: _Levels, asked: Selection, is_regressor: bool = False, unit_root: bool = False
) -> Series:
    """``unit_root`` says that the values are already known to have one."""
    table, observed, name = levels.table, levels.observations, levels.name
    notes = [*table.notes]
    if levels.place.across:
        notes += table.holder(levels.place).notes
    notes += [*observed.notes, *doubts(observed, levels.place.column)]
    notes += of_its_role(table.holder(levels.place), levels.place.column)
    if not levels.is_certain and (table.guess or table.rivals):
        others = [table.locate(rival)[1].column.name for rival in table.rivals]
        notes.append(table.guess or of_the_others(levels.place.column.name, others))
    horizon = asked.horizon or _horizon_in_the_table(levels, asked)
    if asked.minus and not horizon:
        notes.append(Notice(HORIZON))
    transform, unit_root, reasons = _transform_for(
        levels, replace(asked, horizon=horizon), is_regressor, unit_root
    )
    notes += reasons
    if transform.endswith("return"):
        notes += jumps(observed, levels.market)

    values = transforms.apply(observed, transform, asked.afterwards)
    timeline = observed.timeline[-len(values) :]
    if transform != "none":
        # A change across a gap is itself missing.
        adjacent = np.diff(observed.timeline.places) == 1
        values, timeline = values[adjacent], timeline[adjacent]
    _check_length(name, len(values), " after the transform", levels.fewest)
    if levels.fewest == MIN_LENGTH and is_flat(values.min(), values.max()):
        stage = "" if observed.values.min() == observed.values.max() else " after the transform"
        raise _Untestable(
            f"{quoted(name)} is constant{stage} (every value is {values[0]:g}), so there is "
            "nothing to test. Choose another column or transform."
        )
    timeline = replace(timeline, places=timeline.places - timeline.places[0])
    settled = replace(
        asked, column=name, transform=transform, per=levels.per, how=levels.how, horizon=horizon
    )
    origin = TableOrigin(
        source=table.source,
        title=asked.name or _title(levels, settled),
        code=_code(table, settled),
        asked=asked,
        settled=settled,
        table=table,
        as_read=observed,
        missing=levels.missing,
        has_unit_root=unit_root,
        before_transform=levels,
    )
    market, symbol = levels.market and not asked.minus, unit_symbol(levels.place.column.name)
    if levels.how == "count":
        symbol = ""
    unit = Unit(
        levels.spacing,
        market,
        transform,
        asked.afterwards,
        symbol=symbol,
        is_angle=is_angle(observed, levels.place.column),
    )
    return Series(values=values, timeline=timeline, unit=unit, notes=tuple(notes), origin=origin)


def _horizon_in_the_table(levels: _Levels, asked: Selection) -> int | None:
    """For errors, where the table says how far ahead each forecast looks."""
    are_errors = asked.minus or levels.place.column.words & vocabulary.ERROR
    found = levels.table.horizon_of(levels.place) if are_errors and levels.per == "none" else None
    return found[1] if found else None


def _transform_for(
    levels: _Levels, asked: Selection, is_regressor: bool, unit_root: bool
) -> tuple[str, bool, list[Note]]:
    """The transform, whether the values seem to have a unit root, and what to say of it."""
    table, observed, column = levels.table, levels.observations, levels.place.column
    if asked.minus or (asked.horizon or 1) > 1 or levels.fewest < MIN_LENGTH:
        return asked.transform or "none", False, []
    if table.transform and asked.transform in (None, table.transform):
        return table.transform, table.transform != "none", []
    is_named = levels.market and is_named_as_a_price(table.holder(levels.place), column)
    measured = Measured(observed, column, levels.spacing, levels.market, is_named)
    is_certain = table.prices and is_named
    if asked.transform is None:
        # Beside a series of changes, a persistent regressor is a level to take changes of too.
        if is_regressor:
            measured = replace(measured, market=True, is_named_price=True)
        transform, note = transforms.suggest(measured, is_certain)
        return transform, transform != "none", [note]
    unit_root = unit_root or is_certain or has_unit_root(measured)
    return asked.transform, unit_root, transforms.caution(asked.transform, unit_root)


def _title(levels: _Levels, settled: Selection) -> str:
    title = f"{levels.table.owner} {levels.place.title or levels.name}".strip()
    if settled.minus:
        title += f" minus {settled.minus}"
    if settled.per_working_day:
        return f"{title} per working day"
    if levels.how:
        title += f", {totals.ADJECTIVES[levels.per]} {totals.NOUNS[levels.how]}"
    return title


def _code(table: Table, settled: Selection) -> str:
    arguments = [table.code, repr(settled.column)]
    for name, value in vars(settled).items():
        if (value or isinstance(value, float)) and name not in ("column", "name"):
            arguments.append(f"{name}={(str(value) if isinstance(value, date) else value)!r}")
    return f"prepare({', '.join(arguments)})"


def _without_dominant(series: Series) -> Series:
    if (dominant := dominant_values(series.values)) is None:
        return series.noting(Note("No value dominates, so none is left out."))
    positions = dominant.positions.tolist()
    text = (
        f"As asked, {counted(len(positions), 'value')} that held {dominant.share:.1%} of the "
        f"variance left the series: {', '.join(map(series.where, positions))}."
    )
    return series.without(dominant.positions).noting(Note(text, warning=True))


def _check_length(name: str, count: int, stage: str, fewest: int) -> None:
    if count < fewest:
        period = "a shorter period, " if stage.startswith(" by") else ""
        raise _Untestable(
            f"{quoted(name)} has {counted(count, 'value')}{stage}, and at least {MIN_LENGTH} are "
            f"needed. Use {period}a longer series or a wider date range."
        )
