"""Many verdicts adjusted together, with more draws wherever too few could hide a finding."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.special import pdtrc

import mfb_core as mfb
from mfb_app.analysis import draws
from mfb_app.analysis.settings import Settings
from mfb_core.util import Floats, Progress, in_parallel

# A p-value that rests on this few surrogates is little more than a bound.
_FEW_COPIES = 5


def adjusted_verdicts(
    verdicts: Sequence[mfb.Diagnosis | None],
    again: Callable[..., mfb.Diagnosis],
    adjust: Callable[[Floats], Floats],
    settings: Settings,
    progress: Progress = None,
    stopped_early: Sequence[int] = (),
) -> tuple[list[mfb.Diagnosis | None], Floats]:
    """The verdicts, some of them redone, and their adjusted p-values. None is left out.

    ``again(index, **options)`` redoes one. Those at ``rough`` were stopped early.
    """
    results, unfinished = list(verdicts), set(stopped_early)
    count = sum(verdict is not None for verdict in results)
    while True:
        adjusted = adjust(np.array([v.pvalue if v else np.nan for v in results]))
        # Rounding must not decide a tie with the level.
        adjusted[np.isclose(adjusted, settings.level, rtol=1e-12, atol=0)] = settings.level
        # Whatever comes near being a finding gets the p-value that it has on its own page.
        more: dict[int, dict[str, Any]] = {
            at: {} for at in unfinished if adjusted[at] <= 2 * settings.level
        }
        unfinished -= set(more)
        for at, verdict in enumerate(results):
            if verdict is None or at in more or adjusted[at] <= settings.level / 2:
                continue
            if wanted := _more_draws(verdict, adjusted[at], count, settings):
                more[at] = {"draws": wanted, "stop_after": 2 * _FEW_COPIES}
        if not more:
            return results, adjusted
        redone = in_parallel(
            lambda job, report: again(job[0], **job[1], progress=report), [*more.items()], progress
        )
        for at, verdict in zip(more, redone, strict=True):
            results[at] = verdict


def _more_draws(
    verdict: mfb.Diagnosis, adjusted: float, count: int, settings: Settings
) -> int | None:
    total = verdict.draws + 1
    fine_enough = count / total <= settings.level / _FEW_COPIES
    matched = round(verdict.pvalue * total) - 1
    # If its true p-value just made it a finding, this many surrogates would be expected to match.
    expected = (matched + 1) * settings.level / adjusted
    out_of_reach = matched > 0 and pdtrc(matched - 1, expected) < 0.02
    if verdict.horizon > 1 or fine_enough or matched >= _FEW_COPIES or out_of_reach:
        return None
    more = draws.for_a_finer_pvalue(verdict)
    return more if more >= total else None
