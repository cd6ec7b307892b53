"""Simulated series whose names do not say what they are, for a guessing game."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from mfb_app.data.reading.table import Table, frame_columns
from mfb_core import simulate

_LENGTH = 300
ANSWERS = {
    "white": "White noise",
    "momentum": "Momentum",
    "reversal": "Reversal",
    "cycle": "A cycle",
    "walk": "A wandering level",
}


class Mystery(NamedTuple):
    #: One of ``ANSWERS``.
    answer: str
    #: To follow "It is".
    truth: str
    model: str
    parameters: dict[str, Any]


def mystery(game: int, number: int) -> tuple[Mystery, int]:
    """What that game's series is, and its seed. A third are white noise."""
    rng = np.random.default_rng([game, number])
    beta, period = round(rng.uniform(0.3, 0.6), 2), int(rng.integers(5, 25))
    follows = "each value is {:g} times the last one, plus noise"
    kinds = [
        Mystery("white", "white noise, with the same spread throughout", "N1", {}),
        Mystery("white", "white noise: its volatility clusters, but the direction of a move cannot "
                "be foretold", "clustered", {"strength": 0.8}),
        Mystery("momentum", f"momentum: {follows.format(beta)}", "AR", {"beta": beta}),
        Mystery("reversal", f"reversal: {follows.format(-beta)}", "AR", {"beta": -beta}),
        Mystery("cycle", f"a cycle of {period} observations, in noise", "cycle",
                {"strength": 0.4, "period": period}),
        Mystery("walk", "a wandering level: a random walk, in noise", "walk", {"strength": 0.4}),
    ]  # fmt: skip
    return kinds[rng.integers(len(kinds))], int(rng.integers(2**31))


def mystery_table(game: int, number: int) -> Table:
    """Simulate a series of the Classroom's guessing game.

    Parameters
    ----------
    game, number : int
        The class's number, and which of its series.

    Returns
    -------
    Table
        With the one series, which is tested as it is.

    Examples
    --------
    >>> from mfb_app.data import mystery_table
    >>> mystery_table(7, 1).source
    'Mystery series 1'
    """
    kind, seed = mystery(game, number)
    values = simulate(kind.model, _LENGTH, seed=seed, **kind.parameters)[:, 0]
    # So that the axis gives nothing away either.
    frame = pd.DataFrame({"Mystery": (values - values.mean()) / values.std()})
    code = f"mystery_table({game}, {number})"
    return Table(f"Mystery series {number}", frame_columns(frame), code=code, transform="none")
