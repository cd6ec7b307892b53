"""The user's choices in reading a file, and in taking a series from it."""

from dataclasses import dataclass
from datetime import date

from mfb_app.data.notes import DataError, quoted
from mfb_app.options import Option, option, options_of

#: By name. "none" reads one column, with a character that no text file uses.
SEPARATORS = {
    "comma": ",",
    "semicolon": ";",
    "tab": "\t",
    "pipe": "|",
    "space": " ",
    "none": "\x1f",
}
TRANSFORMS = {
    "none": "values as they are",
    "log-return": "100 × log returns",
    "simple-return": "simple returns in percent",
    "difference": "differences",
}
#: The same, for what is not a price.
PLAIN_TRANSFORMS = TRANSFORMS | {"log-return": "growth", "simple-return": "percent changes"}
MARKET_LABELS = {name: text.capitalize() for name, text in TRANSFORMS.items()}
TRANSFORM_LABELS = MARKET_LABELS | {
    "log-return": "Growth (100 × log change)",
    "simple-return": "Percent change",
}
PERIODS = ("hour", "day", "week", "month", "quarter", "year")
#: The arguments of `prepare`.
SELECTION = {
    "transform": Option(
        None, "Transform", "A level that wanders is tested through its changes. Errors and "
        "residuals need no transform.", TRANSFORM_LABELS, flag={"choices": ["auto", *TRANSFORMS]},
    ),
    "minus": Option(
        None, "Minus", "A column to subtract, such as a forecast. The difference is tested.",
        flag={"metavar": "COLUMN"},
    ),
    "start": Option(None, "From", "The first date to use, as 2024-01-31.", kind=date),
    "end": Option(None, "To", "The last date to use, included.", kind=date),
    "per": Option(
        None, "By period", "One value an hour, day, week and so on. A log of events gets a period "
        "that suits it.", {"none": "The rows as they are", **{p: f"By {p}" for p in PERIODS}},
    ),
    "how": Option(
        None, "A period's value", "What to make of the rows within one period.",
        {"sum": "Total", "mean": "Mean", "count": "Number of rows", "last": "Last value"},
    ),
    "gaps": Option(
        "keep", "Missing values", "Kept in place, a lag of 7 days stays a week. Choose zeros if "
        "nothing happened then.",
        {"keep": "Keep in place", "close": "Close up", "zero": "Count as 0"},
    ),
    "afterwards": Option(
        "none", "After the transform", "Squared or absolute values show whether volatility can be "
        "predicted.", {"none": "Nothing", "squared": "Square", "absolute": "Take absolute values"},
    ),
    "leave_out_dominant": Option(
        False, "Leave out dominant values",
        "The few values, if any, that hold much of the variance. The result names them.",
    ),
}  # fmt: skip


@dataclass(frozen=True, repr=False)
class ReadOptions:
    """None means: work it out from the file."""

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
        None, "Sentinels", "Whether a repeated far-off number, such as -200, means missing or is a "
        "value.", ("missing", "values"),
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
        given = (f"{name}={value!r}" for name, value in vars(self).items() if value is not None)
        return f"ReadOptions({', '.join(given)})"


def as_date(value: date | str | None) -> date | None:
    """The day alone, so that a Timestamp selects, and is recorded, as its date does."""
    try:
        return (
            None
            if value is None
            else date.fromisoformat(value if isinstance(value, str) else str(value)[:10])
        )
    except ValueError:
        raise DataError(f"{quoted(value)} is not a date. Write it as 2024-01-31.") from None
