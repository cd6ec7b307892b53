"""An ARMA filter that runs on through gaps, taking each missing value to be its own forecast."""

from collections.abc import Sequence
from functools import reduce
from operator import matmul
from typing import Any

from mfb_core.model.arma import Factor
from mfb_core.util.types import Floats, Mask


class GapFilter:
    """For shocks of the length of ``seen``, which were computed with zeros in the gaps."""

    def __init__(self, factors: Sequence[Factor], seen: Mask) -> None:
        from scipy import sparse  # slow to import

        def matrix(factor: Factor) -> Any:
            weights = [1.0, *(-factor.weights if factor.is_ar else factor.weights)]
            offsets = [0, *(-lag for lag in factor.lags)]
            return sparse.diags_array(weights, offsets=offsets, shape=(len(seen),) * 2)

        unit = sparse.eye_array(len(seen))
        ar, ma = (
            reduce(matmul, (matrix(f) for f in factors if f.is_ar == w), unit) for w in (1, 0)
        )
        # ar(values) = ma(shocks). The unknown is the value at a gap, and the shock elsewhere.
        self._system = (ma.multiply(seen) + ar.multiply(~seen)).tocsc()
        self._ma, self._seen = ma.tocsr(), seen

    def __call__(self, shocks: Floats) -> tuple[Floats, Floats]:
        """The shocks once those in the gaps are zero, and the values in the gaps that do that.

        Time is the last axis.
        """
        from scipy.sparse.linalg import spsolve_triangular

        unwanted = self._ma @ (shocks * ~self._seen).T
        change = spsolve_triangular(self._system, unwanted, unit_diagonal=True).T
        return (shocks + change) * self._seen, -change * ~self._seen
