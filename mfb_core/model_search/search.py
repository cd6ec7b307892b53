"""The search's best models, put to the verdict."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.model.fit import Fit
from mfb_core.model.fitting import fit_model
from mfb_core.model.regressors import matched_by_date
from mfb_core.model.spec import ModelSpec
from mfb_core.model_search.forecasting import statsmodels_arguments
from mfb_core.model_search.stepwise import Stepwise
from mfb_core.model_search.trial import Trial
from mfb_core.omnibus.diagnosis import Diagnosis, diagnose
from mfb_core.timeline.seasons import Season, as_seasons
from mfb_core.util.gaps import count_seen
from mfb_core.util.pvalues import format_pvalue
from mfb_core.util.tabular import Columns, Tabular
from mfb_core.util.types import Floats, Mask, Progress
from mfb_core.util.validation import InputError, as_series, check_level
from mfb_core.wavelets.filters import largest_scale

# For each round, how far behind the best score a model may be.
_BEHIND, _VERDICTS_A_ROUND = (6, 10, 16), 4
# The values in all the residuals that get a verdict, which bounds the wait.
_JUDGED_VALUES = 70_000
_QUICK_DRAWS, _NEAR_BEST = 199, 6


@dataclass(frozen=True, eq=False, repr=False)
class Tried(Tabular):
    """The near-best models, the chosen one first."""

    #: For each, the arguments of `fit_model`.
    terms: tuple[dict[str, Any], ...]
    #: Less the lowest. A difference of 2 or so means little.
    scores: tuple[float, ...]
    #: Of the verdict on the residuals. NaN where none was needed.
    pvalues: tuple[float, ...]
    #: The same models as ``terms``, apart from the regressors.
    specs: tuple[ModelSpec, ...] = ()

    def __len__(self) -> int:
        return len(self.terms)

    def _title(self) -> str:
        return "The near-best models"

    def _columns(self) -> Columns:
        return {
            "model": list(map(_label, self.specs)),
            "score": self.scores,
            "pvalue": self.pvalues,
        }


@dataclass(frozen=True, eq=False, repr=False)
class FoundModel:
    """The best model of a search. `find_model` makes one.

    Attributes
    ----------
    fit : Fit
        The chosen model, with its residuals.
    diagnosis : Diagnosis
        The verdict on those residuals.
    terms : dict
        ``fit_model(y, **terms)`` gives ``fit`` again.
    tried : Tried
        The best models that were scored, the chosen one first.
    """

    fit: Fit
    diagnosis: Diagnosis
    terms: dict[str, Any]
    tried: Tried
    _seen: Mask | None = field(default=None, kw_only=True)

    @property
    def spec(self) -> ModelSpec:
        """Its terms, apart from the regressors."""
        return self.tried.specs[0]

    @property
    def adequate(self) -> bool:
        """Whether the verdict does not reject its residuals."""
        return not self.diagnosis.rejected

    def for_statsmodels(
        self,
        steps: int,
        *,
        regressors: Any = None,
        phases: Mapping[str, Iterable[int]] | None = None,
    ) -> tuple[dict[str, Any], Floats | None]:
        """The arguments of statsmodels' ``ARIMA`` after the series, and its forecast's ``exog``.

        ``regressors`` are their next ``steps`` values. ``phases`` are those of a `Season`, by its
        name, where holidays or months of unequal length keep them from simply repeating.
        """
        seen = self._seen
        if seen is None:
            seen = np.ones(self.fit.start + len(self.fit.residuals), dtype=bool)
        past = self.terms.get("regressors")
        return statsmodels_arguments(self.spec, seen, past, steps, regressors, phases or {})

    def __repr__(self) -> str:
        pvalue = format_pvalue(self.diagnosis.pvalue, self.diagnosis.draws)
        outcome = "No pattern was found" if self.adequate else "A pattern is left"
        return (
            f"{_label(self.spec)}\n  {outcome} in its residuals (p-value {pvalue}).\n"
            "  It was chosen partly to pass, so that p-value is a description, not a test."
        )


def find_model(
    y: ArrayLike,
    *,
    period: float | Season | None = None,
    periods: Iterable[float | Season] = (),
    level: float = 0.05,
    draws: int = 999,
    seed: int = 0,
    missing: str = "raise",
    progress: Progress = None,
    calendar: bool = False,
    regressors: Any = None,
    max_scale: int | None = None,
    wavelet: str = "haar",
    demean: bool = True,
) -> FoundModel:
    """Search for a simple model whose residuals are not rejected as white noise.

    Parameters
    ----------
    y : array_like
        One series, oldest first.
    period : float or Season, optional
        The period of seasonal terms. By default the shortest of ``periods``, or one that is found.
    periods : sequence of float or Season
        Further periods, each of which may get means or sine pairs.
    level, draws, seed, missing, progress, calendar
        As in `diagnose`.
    regressors : array_like, mapping or DataFrame, optional
        As in `fit_model`. Every model that is tried has them.
    max_scale, wavelet, demean
        As in `diagnose`. The scale is lowered to what fits a model's residuals.

    Returns
    -------
    FoundModel
        With ``fit``, ``diagnosis``, ``terms``, ``adequate`` and ``tried``. If no model passes, it
        is the one with the best score. A series that is not rejected gets no terms.

    References
    ----------
    Hyndman and Khandakar (2008). Automatic time series forecasting: the forecast package for R.
    Journal of Statistical Software 27(3).

    Examples
    --------
    >>> import mfb_core as mfb
    >>> found = mfb.find_model(mfb.simulate("AR", 300, beta=0.6)[:, 0].cumsum())
    >>> found.terms, found.adequate
    ({'ar': 1, 'difference': True}, True)
    """
    values, steps = as_series(y, missing=missing), count(1)
    listed = [periods] if isinstance(periods, int | float | Season) else list(periods)
    lengths = [season.length for season in as_seasons(listed, len(values))]
    listed = [listed[at] for at in np.argsort(lengths) if 2 * lengths[at] <= len(values)]
    first = [] if period in (None, 1) else [period]
    listed = list(dict.fromkeys([*first, *listed]))

    def tick(_: float = 0) -> None:
        if progress:
            # The number of steps is not known, and is about a hundred.
            progress(1 - 1 / (1 + next(steps) / 100))

    options = {"periods": listed, "seed": seed, "calendar": calendar, "progress": tick}
    options |= {"wavelet": wavelet, "demean": demean}
    regressors = matched_by_date(regressors, y)
    judge = _Judge(values, regressors, check_level(level), draws, max_scale, options)
    chosen = Trial()
    ranked = [(chosen, 0.0)]
    if not judge.passes(chosen):
        unexplained = values if regressors is None else judge.fits[chosen].residuals
        found = judge.verdicts[chosen].decomposition(progress=tick)
        search = Stepwise(values, listed, found, tick, regressors, unexplained)
        judge.period = search.period
        chosen, ranked = _chosen(search, judge), search.ranked() or ranked
    scores = dict(ranked)
    near = [other for other, _ in ranked if other != chosen and other not in judge.refused]
    near_best = [chosen, *near[: _NEAR_BEST - 1]]
    diagnosis = judge.verdict(chosen, draws)
    specs = tuple(candidate.spec(judge.period) for candidate in near_best)
    shared = {} if regressors is None else {"regressors": regressors}
    if np.isnan(values).any() or np.isnan(judge.fits[chosen].residuals).any():
        shared["missing"] = "keep"
    tried = Tried(
        tuple(spec.arguments() | shared for spec in specs),
        tuple(scores.get(candidate, np.nan) - ranked[0][1] for candidate in near_best),
        tuple(judge.verdicts[c].pvalue if c in judge.verdicts else np.nan for c in near_best),
        specs,
    )
    if progress:
        progress(1.0)
    return FoundModel(judge.fits[chosen], diagnosis, tried.terms[0], tried, _seen=~np.isnan(values))


@dataclass(eq=False)
class _Judge:
    """Exact fits, and their verdicts with no more draws than it takes."""

    values: Floats
    regressors: Any
    level: float
    draws: int
    max_scale: int | None
    options: dict[str, Any]
    period: int | None = None
    fits: dict[Trial, Fit] = field(default_factory=dict)
    verdicts: dict[Trial, Diagnosis] = field(default_factory=dict)
    refused: set[Trial] = field(default_factory=set)

    def verdict(self, candidate: Trial, draws: int) -> Diagnosis:
        if candidate not in self.fits:
            self.fits[candidate] = fit_model(
                self.values, **candidate.spec(self.period).arguments(), regressors=self.regressors,
                missing="keep", progress=self.options["progress"],
            )  # fmt: skip
        if candidate not in self.verdicts or self.verdicts[candidate].draws < draws:
            # The mean alone needs no refit, so a long series can use the Gaussian limit.
            mean_alone = candidate == Trial() and self.regressors is None
            tested = self.values if mean_alone else self.fits[candidate]
            scale = self.max_scale
            if scale is not None:
                fitting = largest_scale(count_seen(np.asarray(tested)), self.options["wavelet"])
                scale = min(scale, max(1, fitting))
            self.verdicts[candidate] = diagnose(
                tested, **self.options, level=self.level, draws=draws, max_scale=scale,
                missing="keep", refine=True,
            )  # fmt: skip
        return self.verdicts[candidate]

    def passes(self, candidate: Trial) -> bool:
        """With a margin, so that another seed would agree."""
        try:
            quick = min(self.draws, max(_QUICK_DRAWS, round(8 / self.level)))
            pvalue = np.nan if candidate in self.refused else self.verdict(candidate, quick).pvalue
        except (InputError, np.linalg.LinAlgError):
            if candidate == Trial():
                raise
            self.refused.add(candidate)
            return False
        if self.level / 2 < pvalue < 3 * self.level:
            pvalue = self.verdict(candidate, self.draws).pvalue
        return pvalue > self.level + 2 * math.sqrt(self.level * (1 - self.level) / self.draws)


def _chosen(search: Stepwise, judge: _Judge) -> Trial:
    """The first of the near-best that passes. Each round takes in what the best has left."""
    search.run()
    most = 1 + max(2, _JUDGED_VALUES // len(judge.values))
    mended: list[Trial] = []
    for behind in _BEHIND:
        judged: list[Trial] = []
        enough = len(judge.verdicts) + max(1, min(_VERDICTS_A_ROUND, most // 4))
        for candidate in [*(candidate for candidate, _ in search.ranked()), *mended]:
            near = not judged or search.scores(candidate) <= search.scores(judged[0]) + behind
            wanted = candidate in mended or (near and len(judge.verdicts) < enough)
            if candidate in judge.verdicts or (wanted and len(judge.verdicts) < most):
                if judge.passes(candidate):
                    return candidate
                if candidate not in judge.refused:
                    judged.append(candidate)
        if not judged or len(judge.verdicts) >= most:
            break
        best = next((candidate for candidate in judged if candidate in mended), judged[0])
        left = judge.verdicts[best].decomposition(progress=judge.options["progress"])
        mended = search.take_in(best, left, judge.fits[best].start)
    return min(judge.verdicts, key=lambda t: (judge.verdicts[t].rejected, search.scores(t)))


def _label(spec: ModelSpec) -> str:
    others = {
        "seasonal means": spec.seasonal_means or spec.other_means or spec.calendar_means,
        "trend": spec.trend,
        "cycles": spec.cycles,
        "shifts": spec.shifts,
    }
    return " + ".join([spec.orders, *(name for name, used in others.items() if used)])
