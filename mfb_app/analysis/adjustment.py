"""Many verdicts adjusted together, with more draws wherever the floor could hide a finding."""

from collections.abc import Callable, Sequence

import numpy as np

import mfb_core as mfb
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.whole_series import resampled
from mfb_core.filters import filter_length
from mfb_core.validation import Floats, Progress

# A p-value that rests on this few copies is little more than a bound.
_FEW_COPIES = 5
# Draws times lags, which sets the memory: about 300 MB.
_MOST_SUMS = 10_000_000

Verdicts = list[mfb.WhiteNoiseResult | None]


def adjusted_verdicts(
    verdicts: Sequence[mfb.WhiteNoiseResult | None],
    values: Callable[[int], Floats],
    adjust: Callable[[Floats], Floats],
    settings: Settings,
    progress: Progress = None,
) -> tuple[Verdicts, Floats]:
    """The verdicts, some of them redone, and their adjusted p-values. None is left out."""
    results = list(verdicts)
    count = sum(verdict is not None for verdict in results)
    while True:
        adjusted = adjust(np.array([v.pvalue if v else np.nan for v in results]))
        more = {
            at: draws
            for at, verdict in enumerate(results)
            if verdict and adjusted[at] > settings.level / 2
            if (draws := _more_draws(verdict, count, settings))
        }
        if not more:
            return results, adjusted
        for at, draws in more.items():
            results[at] = resampled(values(at), settings, progress, draws).verdict()


def _more_draws(verdict: mfb.WhiteNoiseResult, count: int, settings: Settings) -> int | None:
    total = (verdict.draws or 0) + 1
    fine_enough = count / total <= settings.level / _FEW_COPIES
    if fine_enough or round(verdict.pvalue * total) > _FEW_COPIES:
        return None
    draws = min(5 * total - 1, _MOST_SUMS // filter_length(verdict.max_scale, settings.wavelet))
    return draws if draws >= total else None


def format_adjusted(adjusted: float, verdict: mfb.WhiteNoiseResult, level: float) -> str:
    """An adjusted p-value is only a bound where the p-value under it is."""
    text = mfb.format_pvalue(adjusted)
    at_floor = mfb.format_pvalue(verdict.pvalue, verdict.draws).startswith("<=")
    bound = "<= " if at_floor and not text.startswith("<") else ""
    return f"{bound}{text}{' *' if adjusted <= level else ''}"
