"""Which series a screen covers."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from mfb_app.data import DataError, Selection, Table
from mfb_app.data.preparing.forecast_pairs import every_pair
from mfb_app.data.preparing.pipeline import column_of
from mfb_core import InputError

#: By name: each table, or why there is none.
Tables = Mapping[str, Table | InputError]
_NO_FORECASTS = (
    "No column is named as a forecast beside its actuals. Choose what to subtract with Minus "
    "instead."
)


@dataclass(frozen=True)
class Candidate:
    name: str
    #: Or why there is none.
    table: Table | InputError
    column: str | None = None
    #: Its own forecast, which takes the place of what the recipe subtracts.
    minus: str | None = None


def candidates_of(
    tables: Tables, selection: Selection, errors: bool = False, column: str | None = None
) -> list[Candidate]:
    """Of one table or of several. With ``errors``, each forecast against its own actuals.

    ``column`` names those actuals, or else the one column to take from each id or file.
    """
    first = next(iter(tables.values()))
    if len(tables) > 1 or not isinstance(first, Table):
        return file_candidates(tables, selection, errors, column)
    if errors:
        return error_candidates(first, column)
    if column and len(first.catalogue.measurements) < 2:
        return [Candidate(name := first.locate(column)[0], first, name)]
    return table_candidates(first, replace(selection, column=column or selection.column))


def table_candidates(table: Table, selection: Selection | None = None) -> list[Candidate]:
    """Each numeric column. In a long table, the selected measurement of each id."""
    names = table.screened
    if table.is_long and selection and (selection.column or selection.minus):
        measurement = table.locate(column_of(table, selection))[1].column.name
        if measurement in table.catalogue.measurements:
            names = tuple(table.catalogue.name_of(id, measurement) for id in table.catalogue.ids)
    return [Candidate(name, table, name) for name in names]


def error_candidates(table: Table, actuals: str | None = None) -> list[Candidate]:
    if not (pairs := every_pair(table, actuals)):
        raise DataError(_NO_FORECASTS)
    ids = [table.locate(actual)[1].id for actual, _ in pairs]
    is_one_an_id = len(table.catalogue.measurements) > 1 and len(set(ids)) == len(ids)
    return [
        Candidate(
            id if is_one_an_id else forecast, table, actual, table.short_name(forecast, actual)
        )
        for id, (actual, forecast) in zip(ids, pairs, strict=True)
    ]


def file_candidates(
    files: Tables,
    selection: Selection | None = None,
    errors: bool = False,
    column: str | None = None,
) -> list[Candidate]:
    """Each file's likeliest series, or each id of a long one."""
    # The selection's column is one file's, but what is subtracted can be every file's.
    shared = Selection(column, minus=selection.minus if selection else None)
    candidates = []
    for name, table in files.items():
        try:
            candidates += _of_one_file(name, table, shared, errors)
        except InputError as error:
            candidates.append(Candidate(name, error))
    return candidates


def _of_one_file(
    name: str, table: Table | InputError, shared: Selection, errors: bool
) -> list[Candidate]:
    if not isinstance(table, Table) or table.owner:
        return [Candidate(name, table)]
    if errors or table.is_long:
        found = (
            error_candidates(table, shared.column) if errors else table_candidates(table, shared)
        )
        return [replace(one, name=f"{name}: {one.name}") for one in found]
    column = table.locate(column_of(table, shared))[0]
    return [Candidate(f"{name}: {column}", table, shared.column)]
