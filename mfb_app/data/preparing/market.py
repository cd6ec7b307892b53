"""Is a series a market's price? It is decided here, and all else asks the answer."""

from mfb_app.data import vocabulary
from mfb_app.data.preparing.spacing import Spacing
from mfb_app.data.preparing.unit import unit_symbol
from mfb_app.data.reading.columns import Column
from mfb_app.data.reading.roles import Role
from mfb_app.data.reading.table import Table

_MARKET_TOO = {"index", "level", "rate", "percent", "pct", "%", "ratio"}
_OF_AN_ECONOMY = {"consumer", "producer", "wholesale", "cpi", "ppi", "deflator"}
# Electricity cannot be stored, so its price has a daily pattern and is no random walk.
_OF_POWER = vocabulary.words("mwh kwh wh electricity ahead lmp tariff strom")
_TRADED = vocabulary.words("volume vol volumen volym turnover shares trades")


def is_named_as_a_price(table: Table, column: Column) -> bool:
    """By its source, or by its role."""
    return table.is_quoted(column) and not _is_ruled_out(column)


def is_market(table: Table, column: Column, spacing: Spacing) -> bool:
    """Prices or their returns: by the name, or else by a calendar of trading days."""
    if is_named_as_a_price(table, column):
        return True
    is_measured = table.role(column) is Role.AMOUNT or column.words & vocabulary.STATE - _MARKET_TOO
    return spacing.unit == "trading day" and not (is_measured or _is_ruled_out(column))


def is_physical(column: Column) -> bool:
    return bool(unit_symbol(column.name) or column.words & vocabulary.PHYSICAL)


def _is_ruled_out(column: Column) -> bool:
    words = column.words
    is_volume = words & _TRADED and not words & (vocabulary.CLOSE | vocabulary.PRICE)
    return bool(words & (_OF_AN_ECONOMY | _OF_POWER) or is_volume or unit_symbol(column.name))
