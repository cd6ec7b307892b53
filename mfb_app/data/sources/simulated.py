"""A simulated series as a table like any other."""

from typing import Any

import pandas as pd

from mfb_app.data.reading.table import Table, frame_columns
from mfb_core import ALTERNATIVES, NULL_MODELS, simulate
from mfb_core.simulation import DEMONSTRATIONS


def simulated_table(model: str, nobs: int, seed: int = 0, **params: Any) -> Table:
    """Simulate one series, as a table like any other.

    Parameters
    ----------
    model, nobs, seed, **params
        As in `mfb_core.simulate`.

    Returns
    -------
    Table
        With the one series, which is tested as it is.

    Examples
    --------
    >>> from mfb_app.data import simulated_table
    >>> simulated_table("N4", 300).source
    'Simulated: EGARCH'
    """
    values = simulate(model, nobs, seed=seed, **params)[:, 0]
    arguments = "".join(f", {name}={value!r}" for name, value in params.items())
    return Table(
        f"Simulated: {(NULL_MODELS | ALTERNATIVES | DEMONSTRATIONS)[model]}",
        frame_columns(pd.DataFrame({model: values})),
        code=f"simulated_table({model!r}, {nobs}, seed={seed}{arguments})",
        transform="none",
    )
