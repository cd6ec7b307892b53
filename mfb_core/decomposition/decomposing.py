"""One account of a series: a level, rhythms, spikes and coloured noise."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.cycles.search import find_cycles
from mfb_core.decomposition.criterion import Model
from mfb_core.decomposition.describing import described, of_cycles
from mfb_core.decomposition.result import Decomposition
from mfb_core.decomposition.sample import Calendar, Sample
from mfb_core.decomposition.search import likeliest_one, searched, settled
from mfb_core.decomposition.volatility import local_variances
from mfb_core.timeline.seasons import Season, as_seasons
from mfb_core.util.gaps import closed
from mfb_core.util.progress import paced
from mfb_core.util.types import Floats, Progress
from mfb_core.util.validation import as_series

# Logarithms are tried if the level's highest eighth is so many times its lowest.
_GROWTH = 1.25
# The level for a cycle's own p-value.
_CYCLE_LEVEL = 0.01
# The share of the prices that the likeliest account must still pay.
_LENIENT = 0.6
# About so many fits and scans make a search.
_USUAL_STEPS = 400


def decompose(
    y: ArrayLike,
    *,
    periods: Iterable[float | Season] = (),
    missing: str = "raise",
    progress: Progress = None,
    calendar: Calendar | None = None,
) -> Decomposition:
    """Split a series into a level, rhythms, spikes and coloured noise, by one criterion.

    A part is kept only if no plausible noise explains it: every term is judged by the likelihood,
    with the noise fitted again, plus a price for having searched. No surrogates are drawn.

    Parameters
    ----------
    y : array_like
        One series, oldest first.
    periods : sequence of float or Season
        Calendar periods, in observations. Others are searched for, at a higher price.
    missing, progress
        As in `diagnose`.
    calendar : Calendar, optional
        The length of a year and each month's working days, where the dates tell them.

    Returns
    -------
    Decomposition
        With ``parts``, ``noise``, ``level`` and ``remainder``.

    Examples
    --------
    >>> import numpy as np
    >>> import mfb_core as mfb
    >>> y = mfb.simulate("AR", 400, beta=0.5)[:, 0] + np.resize([3, 0, -1, -2], 400)
    >>> y[250:] += 6
    >>> found = mfb.decompose(y)
    >>> [(part.kind, part.position, part.period) for part in found.parts], found.noise.kind
    ([('step', 250, None), ('season', None, 4)], 'short memory')
    """
    values = as_series(y, missing=missing)
    raw = Sample.of(values, tuple(as_seasons(periods, len(values))), calendar or Calendar())
    return _decomposition(values, raw, _CYCLE_LEVEL, progress)


def after_a_verdict(
    values: Floats, raw: Sample, rejected: bool, level: float, progress: Progress
) -> Decomposition:
    """The verdict is the gate. Past it, an account is owed, if only the likeliest.

    A cycle has a p-value of its own, at ``level``, and so is searched for in any case.
    """
    if not rejected:
        # Errors that overlap pass the verdict without being white, and their swings are no cycles.
        if raw.horizon > 1:
            return of_cycles((), raw)
        return of_cycles(find_cycles(values, level=level, missing="keep", progress=progress), raw)
    found = _decomposition(values, raw, level, progress)
    if found.is_empty:
        likeliest = described(likeliest_one(replace(raw, strictness=_LENIENT)), raw, level)
        return found if likeliest.is_empty else likeliest
    return found


def _decomposition(values: Floats, raw: Sample, level: float, progress: Progress) -> Decomposition:
    with paced(progress, _USUAL_STEPS):
        model = _in_the_better_scale(values, raw)
        if (volatility := local_variances(model)) is not None:
            weighted = model.on(replace(model.sample, volatility=volatility))
            model = settled(weighted.with_its_own_noise())
        return described(model, raw, level)


def _in_the_better_scale(values: Floats, raw: Sample) -> Model:
    """The noise alone says which scale to search first. The terms may then overrule it."""
    if not _grows(closed(values, raw.seen)):
        return searched(raw)
    logs = Sample.of(values, raw.seasons, raw.calendar, in_logs=True)
    first, second = sorted((raw, logs), key=lambda one: Model.of(one).with_its_own_noise().score)
    model = searched(first)
    fitted = model.having(term for term in model.terms if term.offset is None).with_its_own_noise()
    if fitted.on(second).with_its_own_noise().score > fitted.score + raw.log_length:
        return model
    return min(model, searched(second), key=lambda one: one.score)


def _grows(values: Floats) -> bool:
    if values.min() <= 0:
        return False
    levels = [np.median(eighth) for eighth in np.array_split(values, 8)]
    return bool(max(levels) / _GROWTH > min(levels))
