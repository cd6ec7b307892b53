"""A value that leans on the one so many steps before."""

from collections.abc import Iterator

import numpy as np

from mfb_core.patterns.candidates import Candidate, Search, Step
from mfb_core.patterns.pattern import Repeating
from mfb_core.util.least_squares import Block, lagged
from mfb_core.util.types import Floats


class Lag(Repeating):
    kind, is_fixed = "lag", False
    length: int

    def regressors(self, centred: Floats) -> Block:
        return lagged(centred, int(self.length))[:, None]


def at_lag(search: Search, lag: int) -> Candidate:
    return search.candidate(Lag.of(lag), float(search.lag_penalty(np.array(lag))))


def candidates(step: Step) -> Iterator[Candidate]:
    chosen_lags = set(map(int, step.lengths(Lag)))
    echoes = {a + b for a in chosen_lags for b in chosen_lags if a + b <= step.search.max_lag}
    return (at_lag(step.search, lag) for lag in sorted({1, *step.best_lags, *echoes} - chosen_lags))
