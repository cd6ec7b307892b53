"""The user's overrides for reading a file."""

from dataclasses import dataclass, fields

from mfb_app.data.notes import DataError

#: By name. "none" reads one column, with a character that no text file uses.
SEPARATORS = {
    "comma": ",",
    "semicolon": ";",
    "tab": "\t",
    "pipe": "|",
    "space": " ",
    "none": "\x1f",
}
DATE_ORDERS = ("day-first", "month-first")
DECIMALS = ("point", "comma")
LAYOUTS = ("across", "columns")
SENTINELS = ("missing", "values")


@dataclass(frozen=True, repr=False)
class ReadOptions:
    """None means: work it out from the file."""

    sheet: str | None = None
    #: Counted from 1, as in a spreadsheet. 0 says that there is no header.
    header_row: int | None = None
    #: A column's name, or "none" to keep the rows in the file's order.
    date_column: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    separator: str | None = None
    encoding: str | None = None
    #: "across" reads each line from left to right as one series. With "columns", each is its own.
    layout: str | None = None
    #: "values" keeps a repeated far-off value, such as -200, that is otherwise taken as missing.
    sentinels: str | None = None

    def __post_init__(self) -> None:
        known = {
            "date_order": DATE_ORDERS,
            "decimal": DECIMALS,
            "separator": SEPARATORS,
            "layout": LAYOUTS,
            "sentinels": SENTINELS,
        }
        for name, choices in known.items():
            if getattr(self, name) not in (None, *choices):
                raise DataError(f"Unknown {name}. Choose one of: {', '.join(choices)}.")
        if self.header_row is not None and self.header_row < 0:
            raise DataError("The header row is negative. Count from 1, or give 0 for no header.")

    def refuse(self, names: tuple[str, ...], kind: str) -> None:
        """An override that cannot apply must not be ignored."""
        for name in names:
            if getattr(self, name) is not None:
                raise DataError(
                    f"The {name.replace('_', ' ')} was set, but {kind} has none. Leave that option "
                    "out."
                )

    def __repr__(self) -> str:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        given = (f"{name}={value!r}" for name, value in values.items() if value is not None)
        return f"ReadOptions({', '.join(given)})"
