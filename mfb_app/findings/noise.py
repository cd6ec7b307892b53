"""The noise's name and size, for its row and its sentence."""

import numpy as np

from mfb_app.data import Series
from mfb_app.findings.finding import with_unit
from mfb_app.phrases import duration, figure
from mfb_core import Decomposition
from mfb_core.util import Floats

_NAMES = {"white": "close to white noise", "wandering": "slight wandering"}


def name(found: Decomposition) -> str:
    return "pink noise" if found.colour.is_pink else _NAMES.get(found.noise.kind, found.noise.kind)


def measure(found: Decomposition, series: Series) -> str:
    """Its standard deviation, and how long it remembers."""
    if found.leaves_nothing:
        return ""
    spread = with_unit(_spread(found.remainder), series)
    if found.noise.kind == "long memory":
        return f"± {spread}; spectral slope {found.colour.slope:.1f}"
    if lasts := found.colour.lasts:
        return f"± {spread}; lasts {duration(lasts, series.spacing, 2)}"
    return f"± {spread}"


def about_the_path(found: Decomposition, series: Series) -> tuple[str, float]:
    """The size and the share of what a wandering level's path leaves."""
    assert found.path is not None
    spread = _spread(found.remainder - (found.path - found.level))
    return f"± {with_unit(spread, series)}", (spread / _spread(series.values)) ** 2


def _spread(values: Floats) -> float:
    size = np.nanmax(np.abs(values)) or 1.0
    return float(size * np.nanstd(values / size, ddof=1))


def worth(found: Decomposition, series: Series) -> str:
    """How many independent values it is worth."""
    if found.leaves_nothing:
        return ""
    if (effective := found.colour.effective_nobs) is None:
        reason = "The level wanders, so it" if found.noise.kind == "wandering" else "Such noise"
        return (
            f"{reason} has no mean that more values would pin down: no number of independent "
            "values matches it."
        )
    lead = "With the parts taken out, the" if found.parts else "The"
    values = f"{lead} {series.count:,} {series.changes or 'values'}"
    if found.noise.kind == "white":
        return f"{values} count as independent for estimating a mean, as far as can be seen."
    return (
        f"{values} are worth about {figure(effective, 2)} independent ones for estimating a mean."
    )
