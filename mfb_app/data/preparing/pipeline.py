"""From a table and the user's choices to the series that is tested."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from mfb_app.data.notes import DataError, Note, counted, quoted
from mfb_app.data.preparing import gaps as missing_values
from mfb_app.data.preparing import totals, transforms
from mfb_app.data.preparing.cleaning import Observations, observations
from mfb_app.data.preparing.differences import subtracted, suggested_pairs
from mfb_app.data.preparing.jumps import jumps
from mfb_app.data.preparing.series import Series
from mfb_app.data.preparing.spacing import Spacing
from mfb_app.data.reading.catalogue import Location
from mfb_app.data.reading.options import SELECTION, TRANSFORMS, as_date
from mfb_app.data.reading.table import Table
from mfb_core import dominant_values
from mfb_core.util import MIN_LENGTH, is_flat, one_of


class _Unsaid(str):
    """A default that can be told from the same word when a caller says it."""


_NONE = _Unsaid("none")


@dataclass(frozen=True)
class _Choices:
    transform: str
    afterwards: str
    start: date | None
    end: date | None
    gaps: str
    per: str | None
    how: str | None
    #: Whether to read as release 1.1.0 did.
    earlier: bool
    minus: str | None
    #: Whether the column is to explain another, whose changes are tested.
    regressor: bool = False


class _Levels(NamedTuple):
    found: Observations
    spacing: Spacing
    market: bool
    missing: int
    choices: _Choices


def prepare(
    table: Table,
    column: str | None = None,
    *,
    transform: str = "auto",
    afterwards: str = _NONE,
    start: date | str | None = None,
    end: date | str | None = None,
    leave_out_dominant: bool = False,
    gaps: str | None = None,
    per: str | None = None,
    how: str | None = None,
    minus: str | None = None,
) -> Series:
    """Take a series from a table, cut it to the dates, put it on its grid and transform it.

    Parameters
    ----------
    table : Table
    column : str, optional
        By default the likeliest.
    transform : str
        "auto", "none", "log-return", "simple-return" or "difference".
    afterwards : str
        "none", "squared" or "absolute".
    start, end : date or str, optional
        Both included.
    leave_out_dominant : bool
        Leave out the values that `mfb_core.dominant_values` finds, with a note.
    gaps : str, optional
        "keep", the default, leaves a missing value's place open. "close" makes the values on either
        side neighbours, and "zero" counts it as 0.
    per : str, optional
        "hour", "day", "week", "month", "quarter" or "year" for one value a period, or "none". By
        default a log of events gets a period that suits it.
    how : str, optional
        A period's "sum", "mean", "count" or "last" value. By default, by the column's name.
    minus : str, optional
        Another column, such as a forecast, to subtract. The automatic transform is then none.

    Returns
    -------
    Series
        With ``values``, ``dates``, ``seasons`` and ``notes``. Its ``values`` hold no NaN: pass
        those of ``on_grid()`` to the core, with ``missing="keep"``.

    Notes
    -----
    A call that names ``column``, ``transform`` and ``afterwards``, and none of the last four,
    is what saved reports of 1.1.0 and before hold. It takes the series as they did.

    Examples
    --------
    >>> from mfb_app.data import load_example, prepare
    >>> series = prepare(load_example("gdp"), start="2000-01-01")
    >>> series.transform, series.labels([0])
    ('log-return', ['2000-04-01'])
    """
    one_of("transform", transform, ["auto", *TRANSFORMS])
    for name, value in {"afterwards": afterwards, "gaps": gaps, "per": per, "how": how}.items():
        if value is not None:
            one_of(name, value, SELECTION[name].options)
    first, last = as_date(start), as_date(end)
    if first and last and first > last:
        raise DataError(f"The last date, {last}, comes before the first, {first}. Swap them.")
    named = column is not None and transform != "auto" and afterwards is not _NONE
    if earlier := named and not (gaps or per or how or minus):
        gaps, per = "close", "none"
    choices = _Choices(
        transform, f"{afterwards}", first, last, gaps or "keep", per, how, earlier, minus
    )
    if minus and column is None:
        subtracted_name = table.locate(minus)[0]
        actuals = (a for a, b in suggested_pairs(table, table.default) if b == subtracted_name)
        column = next(actuals, None)
    series = _prepared(table, choices, column)
    return _without_dominant(series) if leave_out_dominant else series


def _prepared(table: Table, choices: _Choices, column: str | None) -> Series:
    name, place = table.locate(column, choices.earlier)
    return _transformed(table, name, place, _levels(table, name, place, choices), column is None)


def _transformed(table: Table, name: str, place: Location, taken: _Levels, guessed: bool) -> Series:
    found, spacing, market, missing, choices = taken
    notes = [*table.notes, *(table.holder(place).notes * place.across), *found.notes]
    notes += [table.guess] if guessed and table.guess else []
    transform, wandering = choices.transform, table.transform not in (None, "none")
    if choices.minus:
        transform, wandering = transform.replace("auto", "none"), False
    elif transform == "auto" and table.transform:
        transform = table.transform
    elif transform == "auto":
        like_prices = market or choices.regressor
        transform, note = transforms.suggest(found, place.column, table.prices, like_prices)
        notes.append(note)
    elif transform != table.transform:
        wandering = table.prices or transforms.wanders(found, place.column, market)
        notes += transforms.caution(transform, wandering)
    if transform.endswith("return"):
        notes += jumps(found, market)

    values = transforms.apply(found, transform, choices.afterwards)
    timeline = found.timeline[-len(values) :]
    if transform != "none":
        # A change across a gap is itself missing.
        adjacent = np.diff(found.timeline.places) == 1
        values, timeline = values[adjacent], timeline[adjacent]
    _check_length(name, len(values), " after the transform")
    if is_flat(values.min(), values.max()):
        stage = "" if found.values.min() == found.values.max() else " after the transform"
        raise DataError(
            f"{quoted(name)} is constant{stage} (every value is {values[0]:g}), so there is "
            "nothing to test. Choose another column or transform."
        )
    timeline = replace(timeline, places=timeline.places - timeline.places[0])
    settled = vars(replace(choices, transform=transform))
    given = "".join(f", {key}={str(settled[key])!r}" for key in SELECTION if settled.get(key))
    title = f"{table.owner} {place.title or name}".strip()
    title += f" minus {choices.minus}" * bool(choices.minus)
    if choices.how and (per := totals.ADJECTIVES.get(choices.per or "")):
        title = f"{title}, {per} {totals.NOUNS[choices.how]}"
    unasked = choices.transform == "auto" and transform != "none"
    as_they_are = taken._replace(choices=replace(choices, transform="none", afterwards="none"))
    levels = partial(_transformed, table, name, place, as_they_are, False)
    return Series(
        table.source, name, transform, choices.afterwards, values, timeline.dates, spacing,
        tuple(notes), f"prepare({table.code}, {name!r}{given})", title, found, timeline.rows,
        sibling=partial(_sibling, table, choices), timeline=timeline, gaps=choices.gaps,
        missing=missing, per=None if choices.per == "none" else choices.per, how=choices.how,
        minus=choices.minus, market=market and not choices.minus, wanders=wandering or unasked,
        levels=cache(levels) if unasked else None,
        twin=partial(_twin, table, replace(choices, transform=transform), name),
    )  # fmt: skip


def _sibling(table: Table, choices: _Choices, column: str, transform: str = "auto") -> Series:
    own = replace(
        choices, transform=transform, afterwards="none", how=None, minus=None, regressor=True
    )
    return _prepared(table, own, column)


def _twin(table: Table, choices: _Choices, own: str, other: str) -> Series:
    if choices.minus:
        return _prepared(table, replace(choices, minus=other), own)
    return _prepared(table, choices, other)


def _levels(table: Table, name: str, place: Location, choices: _Choices) -> _Levels:
    """The values before the transform, and what was settled on the way to them."""
    found = observations(table.holder(place), place, choices.start, choices.end, choices.earlier)
    if choices.minus:
        other, theirs = table.locate(choices.minus)
        if other == name:
            raise DataError(f"{quoted(name)} minus itself is zero. Choose another column.")
        taken = observations(table.holder(theirs), theirs, choices.start, choices.end, False)
        found = subtracted(found, taken, other)
    column, per, how = place.column, choices.per, choices.how
    market = table.prices or transforms.is_market(column, trading_days=False)
    # Trades at uneven times are a price's path, and no amounts to add up.
    log = column.counts_rows or (totals.is_log(found, table.lists_events) and not table.of_prices)
    if per is None and log and found.dates is not None:
        per = totals.suitable_period(found.dates)
    per = per or "none"
    if per == "none" and (how or column.counts_rows):
        what = "Counting the rows" if column.counts_rows else f"Taking a period's {how}"
        raise DataError(f"{what} needs a period, of which the dates hold {MIN_LENGTH}. Choose one.")
    spacing = Spacing()
    if per == "none" or not log:
        _check_length(name, len(found.values), "")
        found = replace(found, notes=[*found.notes, *found.order_notes])
        found, spacing = missing_values.placed(found, market)
        market = table.prices or transforms.is_market(column, spacing.unit == "trading day")
        if spacing.unit == "trading day" and not market:
            spacing = Spacing("working day")
    missing = found.timeline.holes
    if per != "none":
        if choices.gaps == "zero":
            found = missing_values.treated(found, "zero", spacing, column.words)
        how = how or ("count" if column.counts_rows else None)
        how = how or totals.suitable_value(found, column.words, market, log)
        found, spacing = totals.by_period(found, spacing, per, how, log), Spacing(per)
        _check_length(name, len(found.values), f" by {per}")
        missing, market = found.timeline.holes, market and how != "count"
    found = missing_values.treated(found, choices.gaps, spacing, column.words)
    return _Levels(found, spacing, market, missing, replace(choices, per=per, how=how))


def _without_dominant(series: Series) -> Series:
    series = replace(series, code=f"{series.code[:-1]}, leave_out_dominant=True)")
    if (found := dominant_values(series.values)) is None:
        note = Note("No value dominates, so none is left out.")
        return replace(series, notes=(*series.notes, note))
    text = (
        f"As asked, {counted(len(found.positions), 'value')} that held {found.share:.1%} of the "
        f"variance left the series: {', '.join(map(series.where, found.positions.tolist()))}."
    )
    rest = series.without(found.positions)
    return replace(rest, notes=(*series.notes, Note(text, warning=True)))


def _check_length(name: str, count: int, stage: str) -> None:
    if count < MIN_LENGTH:
        period = "a shorter period, " * stage.startswith(" by")
        raise DataError(
            f"{quoted(name)} has {counted(count, 'value')}{stage}, and at least {MIN_LENGTH} are "
            f"needed. Use {period}a longer series or a wider date range."
        )
