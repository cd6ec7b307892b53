"""The names of the types that pass between modules."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Positions: TypeAlias = NDArray[np.int64]
Times: TypeAlias = NDArray[np.datetime64]
#: A Python number for one series, an array with an entry a series for many.
PerSeries: TypeAlias = Any
#: Called with the share of the work done. It may raise, which abandons the work.
Progress: TypeAlias = Callable[[float], None] | None
