"""Public-domain series, and one that is made up, that ship with the package."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import pandas as pd

from mfb_app.data.notes import Note
from mfb_app.data.reading.table import Table, frame_columns
from mfb_core.util import one_of


@dataclass(frozen=True)
class Example:
    title: str
    credit: str
    #: None leaves the choice to each column's own look.
    transform: str | None
    #: The series that opens first, where there are several.
    column: str | None = None
    is_real: bool = True


EXAMPLES = {
    "wti": Example(
        "WTI oil price, daily",
        "US Energy Information Administration, by way of FRED and the arch package",
        "log-return",
    ),
    "gdp": Example(
        "US real GDP, quarterly",
        "US Bureau of Economic Analysis, by way of FRED and statsmodels",
        "log-return",
    ),
    "sunspots": Example(
        "Sunspots, yearly", "US National Geophysical Data Center, by way of statsmodels", "none"
    ),
    "nile": Example(
        "Nile flow at Aswan, yearly", "Cobb (1978), Biometrika 65, by way of statsmodels", "none"
    ),
    "co2": Example(
        "CO2 at Mauna Loa, weekly",
        "Keeling and Whorf (2004), Scripps Institution of Oceanography, by way of statsmodels",
        "difference",
    ),
    "macro": Example(
        "US economy, ten series",
        "FRED and the US Bureau of Labor Statistics, compiled for statsmodels by Skipper Seabold",
        None,
        "Consumer prices",
    ),
    "machine": Example(
        "Machine vibration (made up)",
        "noise with a hum at 29.5 Hz, and a vibration at 212 Hz that starts after 3 seconds",
        "none",
        is_real=False,
    ),
}


@cache
def load_example(name: str) -> Table:
    """Load a series that ships with the package.

    Parameters
    ----------
    name : str
        One of `EXAMPLES`.

    Returns
    -------
    Table
        With the data's credit among its notes.

    Examples
    --------
    >>> from mfb_app.data import load_example
    >>> load_example("co2").names
    ('CO2',)
    """
    example = EXAMPLES[one_of("example", name, EXAMPLES)]
    with (files("mfb_app.data.sources") / "bundled" / f"{name}.csv").open("rb") as file:
        frame = pd.read_csv(file)
    if "Date" in frame:
        frame["Date"] = pd.to_datetime(frame["Date"], format="%Y-%m-%d")
    table = Table(
        example.title,
        frame_columns(frame),
        code=f"load_example({name!r})",
        notes=[
            Note(f"{'Public-domain' if example.is_real else 'Made-up'} data: {example.credit}.")
        ],
        transform=example.transform,
    )
    table.default, table.guess, table.rivals = example.column or table.default, None, ()
    return table
