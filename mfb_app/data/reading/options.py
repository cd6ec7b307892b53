"""The user's choices in reading a file."""

from dataclasses import dataclass

from mfb_app.data.notes import DataError
from mfb_app.options import as_code, option, options_of

#: By name. "none" reads one column, with a character that no text file uses.
SEPARATORS = {
    "comma": ",",
    "semicolon": ";",
    "tab": "\t",
    "pipe": "|",
    "space": " ",
    "none": "\x1f",
}


@dataclass(frozen=True, repr=False)
class ReadOptions:
    """How to read a file. A choice of None is worked out from the file.

    Attributes
    ----------
    sheet : str, optional
        The workbook's sheet that holds the data.
    header_row : int, optional
        Counted from 1, or 0 for no header.
    date_column : str, optional
        The column that orders the rows, or "none" for the file's order.
    date_order : {"day-first", "month-first"}, optional
        How to read 01/02/2024.
    decimal : {"point", "comma"}, optional
        How to read 1,234 or 1.234.
    separator, encoding : str, optional
        Of a text file.
    layout : {"across", "columns", "rows"}, optional
        Which way the series run.
    sentinels : {"missing", "values"}, optional
        Whether a repeated far-off number, such as -200, means missing.
    """

    sheet: str | None = option(None, "Sheet", "The sheet that holds the data.")
    header_row: int | None = option(
        None, "Header row", "Counted from 1. Give 0 for no header.", bounds=(0, 10**9)
    )
    date_column: str | None = option(
        None, "Date column", "The column that orders the rows. With none, the file's order is kept."
    )
    date_order: str | None = option(
        None, "Date order", "How to read 01/02/2024.", ("day-first", "month-first")
    )
    decimal: str | None = option(
        None, "Decimal mark", "How to read 1,234 or 1.234.", ("point", "comma")
    )
    separator: str | None = option(
        None,
        "Separator",
        "What lies between cells. With none, a line is one value.",
        (*SEPARATORS,),
    )
    encoding: str | None = option(None, "Encoding", "Set it if names look garbled.")
    layout: str | None = option(
        None, "Layout", "Across reads all the lines from left to right, as one series. With rows, "
        "each line is a series.", ("across", "columns", "rows"),
    )  # fmt: skip
    sentinels: str | None = option(
        None, "Sentinels (marks for missing)", "Whether a repeated far-off number, such as -200, "
        "means missing or is a value.", ("missing", "values"),
    )  # fmt: skip

    def __post_init__(self) -> None:
        for name, known in options_of(self).items():
            if known.options and getattr(self, name) not in (None, *known.options):
                raise DataError(f"Unknown {name}. Choose one of: {', '.join(known.options)}.")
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
        return as_code(self)
