"""From a few simple models, step by step to better ones, after Hyndman and Khandakar (2008)."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from typing import Any

import numpy as np

from mfb_core.decomposition.result import Decomposition
from mfb_core.model.fitting import large_offset
from mfb_core.model.spec import ModelSpec
from mfb_core.model.unit_root import is_stationary
from mfb_core.model_search import extras as offers
from mfb_core.model_search.scoring import Scores
from mfb_core.model_search.trial import Extra, Trial
from mfb_core.timeline.seasons import Season
from mfb_core.util.gaps import count_seen
from mfb_core.util.types import Floats
from mfb_core.util.validation import MIN_LENGTH, InputError

# Without the last, an AR(2) is seldom reached.
_STARTS = ((0, 0), (1, 0), (0, 1), (2, 0))
# So many kinds of model are followed up, if they start within this of the best.
_FOLLOWED, _FAR_BEHIND = 3, 25
_LONGEST_SEASONAL_LAG = 400


class Stepwise:
    def __init__(
        self,
        values: Floats,
        periods: Sequence[float | Season],
        found: Decomposition,
        tick: Callable[[], None],
        regressors: Any,
        unexplained: Floats,
    ) -> None:
        """The first period is that of the seasonal AR and MA terms.

        ``unexplained`` is what the regressors leave of the values, and ``found`` is in that.
        """
        values, unexplained = (y - large_offset(y) for y in (values, unexplained))
        size, nobs = np.nanmax(np.abs(values)), len(values)
        scaled, values = values / size, unexplained / size
        lengths = [round(getattr(period, "length", period)) for period in periods]  # type: ignore[arg-type]
        steps = sum(part.effect / size for part in found.parts if part.kind in ("step", "episode"))
        differences = _differences(values - steps, periods)
        if not lengths and (likeliest := offers.likeliest_period(found)):
            lengths = [likeliest]
        fits = lengths and lengths[0] <= min(_LONGEST_SEASONAL_LAG, (nobs - MIN_LENGTH) / 1.5)
        period = self.period = lengths[0] if fits else None
        self.extras: list[Extra] = []
        self._longest_lag = nobs // 4
        self._offer([extra for one in periods for extra in offers.of_season(one, values)])
        self._offer(offers.of_parts(found, values, period))
        self._offer(offers.of_partial_correlations(np.diff(values, differences)))
        self._may_take_seasonal_difference = bool(
            period and offers.is_seasonal(values, period, found)
        )
        lost = max([period or 0, *(max(e.items) for e in self.extras if e.argument == "ar")])
        # A seasonal AR term beside a seasonal difference needs a second period to start up.
        if period and nobs > 8 * lost:
            lost += period
        compared = max(nobs - lost - 4, nobs // 2)
        after = _differences(values[period:] - values[:-period], ()) if period else 0
        self.scores = Scores(
            scaled, period, compared, (differences, min(after, 1)), tick, regressors
        )

    def ranked(self) -> list[tuple[Trial, float]]:
        """Every model that could be fitted so far, the best first."""
        finite = (pair for pair in self.scores.known.items() if np.isfinite(pair[1]))
        return sorted(finite, key=lambda pair: pair[1])

    def run(self) -> None:
        starts = sorted(
            (min(self._starts(k), key=self.scores) for k in self._kinds()), key=self.scores
        )
        behind = max(_FAR_BEHIND, self.scores.compared / 10)
        for start in starts[:_FOLLOWED]:
            if self.scores(start) <= self.scores(starts[0]) + behind:
                self._climb(start)

    def take_in(self, candidate: Trial, left: Decomposition, start: int) -> list[Trial]:
        """Go on from ``candidate``, whose residuals from ``start`` on still hold what is ``left``.

        It gives ``candidate`` with that put in, which is worth a verdict whatever its score.
        """
        extras = list(offers.of_parts(left, self.scores.values, self.period, start))
        self._offer(extras)
        mended = reduce(
            Trial.adding, (extra for extra in extras if extra in self.extras), candidate
        )
        self._climb(mended)
        return [mended] if mended != candidate and np.isfinite(self.scores(mended)) else []

    def _offer(self, extras: Iterable[Extra]) -> None:
        new = [extra for extra in dict.fromkeys(extras) if extra not in self.extras]
        self.extras += [e for e in new if e.argument != "ar" or max(e.items) <= self._longest_lag]

    def _kinds(self) -> Iterator[Trial]:
        """The ways to deal with the level and the seasons."""
        # Each season's first offer, and whatever else is deterministic.
        first = {e.period or e: e for e in reversed(self.extras) if e.argument != "ar"}.values()
        seasonal = frozenset(extra for extra in first if extra.period)
        for times in range(max(self.scores.differences[0], 1) + 1):
            for extras in dict.fromkeys([frozenset(), seasonal, frozenset(first)]):
                yield Trial(ModelSpec(difference=times), extras)
        if self.scores.differences[0]:
            yield Trial(ModelSpec(trend=1), seasonal)
        for times in (0, 1) if self._may_take_seasonal_difference else ():
            yield Trial(ModelSpec(difference=times, seasonal_difference=True, trend=1 - times))

    def _starts(self, kind: Trial) -> Iterator[Trial]:
        has_means = any(extra.period for extra in kind.extras)
        for ar, ma in _STARTS:
            yield (plain := kind.changed(ar=ar, ma=ma))
            if kind.orders.seasonal_difference:
                yield plain.changed(seasonal_ma=1)
            elif self.period and not has_means and ar < 2:
                yield plain.changed(seasonal_ar=1)

    def _climb(self, candidate: Trial) -> None:
        while True:
            best = min(candidate.neighbours(bool(self.period), self.extras), key=self.scores)
            if self.scores(best) >= self.scores(candidate):
                return
            candidate = best


def _differences(values: Floats, periods: Sequence[float | Season]) -> int:
    """The order of integration, up to two."""
    try:
        if is_stationary(values, periods):
            return 0
        # A short series seldom shows that even its changes are stationary.
        return 1 if count_seen(values) < 60 or is_stationary(np.diff(values)) else 2
    except InputError:
        return 0
