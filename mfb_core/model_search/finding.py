"""The search's best models, put to the verdict."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mfb_core.model.fit import Fit
from mfb_core.model.fitting import fit_model
from mfb_core.model_search.stepwise import Stepwise
from mfb_core.model_search.terms import Terms, arima_notation
from mfb_core.omnibus.diagnosis import Diagnosis, diagnose
from mfb_core.timeline.seasons import Season, as_seasons
from mfb_core.util.pvalues import format_pvalue
from mfb_core.util.tabular import Columns, Tabular
from mfb_core.util.types import Floats, Progress
from mfb_core.util.validation import InputError, as_series, check_level

# For each round, how far behind the best score a model may be.
_BEHIND, _VERDICTS_A_ROUND = (6, 10, 16), 4
# The values in all the residuals that get a verdict, which bounds the wait.
_JUDGED_VALUES = 70_000
_QUICK_DRAWS, _SHOWN = 199, 6


@dataclass(frozen=True, eq=False, repr=False)
class Tried(Tabular):
    """The near-best models, the chosen one first."""

    #: For each, the arguments of `fit_model`.
    terms: tuple[dict[str, Any], ...]
    #: Less the lowest. A difference of 2 or so means little.
    scores: tuple[float, ...]
    #: Of the verdict on the residuals. NaN where none was needed.
    pvalues: tuple[float, ...]

    def __len__(self) -> int:
        return len(self.terms)

    def _title(self) -> str:
        return "The near-best models"

    def _columns(self) -> Columns:
        return {
            "model": list(map(_label, self.terms)),
            "score": self.scores,
            "pvalue": self.pvalues,
        }


@dataclass(frozen=True, eq=False, repr=False)
class FoundModel:
    """The best model of a search. `find_model` makes one."""

    fit: Fit
    diagnosis: Diagnosis
    #: ``fit_model(y, **terms)`` gives ``fit`` again.
    terms: dict[str, Any]
    tried: Tried

    @property
    def adequate(self) -> bool:
        """Whether the verdict does not reject its residuals."""
        return not self.diagnosis.rejected

    def __repr__(self) -> str:
        pvalue = format_pvalue(self.diagnosis.pvalue, self.diagnosis.draws)
        outcome = "No pattern was found" if self.adequate else "A pattern is left"
        return (
            f"{_label(self.terms)}\n  {outcome} in its residuals (p-value {pvalue}).\n"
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

    Returns
    -------
    FoundModel
        With ``fit``, ``diagnosis``, ``terms``, ``adequate`` and ``tried``. If no model passes, it
        is the one with the best score. A series that is not rejected gets no terms.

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
    listed = list(dict.fromkeys([*([] if period in (None, 1) else [period]), *listed]))

    def tick(_: float = 0) -> None:
        if progress:
            # The number of steps is not known, and is about a hundred.
            progress(1 - 1 / (1 + next(steps) / 100))

    options = {"periods": listed, "seed": seed, "calendar": calendar, "progress": tick}
    judge = _Judge(values, check_level(level), draws, options)
    ranked = [(Terms(), 0.0)]
    if not judge.passes(chosen := Terms()):
        search = Stepwise(values, listed, judge.verdicts[chosen].patterns, tick)
        judge.period = search.period
        chosen, ranked = _chosen(search, judge), search.ranked() or ranked
    scores = dict(ranked)
    near = [terms for terms, _ in ranked if terms != chosen and terms not in judge.refused]
    shown, gaps = (
        [chosen, *near[: _SHOWN - 1]],
        {"missing": "keep"} if np.isnan(values).any() else {},
    )
    diagnosis = judge.verdict(chosen, draws)
    tried = Tried(
        tuple(terms.arguments(judge.period) | gaps for terms in shown),
        tuple(scores.get(terms, np.nan) - ranked[0][1] for terms in shown),
        tuple(judge.verdicts[t].pvalue if t in judge.verdicts else np.nan for t in shown),
    )
    if progress:
        progress(1.0)
    return FoundModel(judge.fits[chosen], diagnosis, tried.terms[0], tried)


@dataclass(eq=False)
class _Judge:
    """Exact fits, and their verdicts with no more draws than it takes."""

    values: Floats
    level: float
    draws: int
    options: dict[str, Any]
    period: int | None = None
    fits: dict[Terms, Fit] = field(default_factory=dict)
    verdicts: dict[Terms, Diagnosis] = field(default_factory=dict)
    refused: set[Terms] = field(default_factory=set)

    def verdict(self, terms: Terms, draws: int) -> Diagnosis:
        if terms not in self.fits:
            given = terms.arguments(self.period) | {"progress": self.options["progress"]}
            self.fits[terms] = fit_model(self.values, **given, missing="keep")
        if terms not in self.verdicts or self.verdicts[terms].draws < draws:
            # The mean alone needs no refit, so a long series' copies can be drawn from their limit.
            tested = self.values if terms == Terms() else self.fits[terms]
            self.verdicts[terms] = diagnose(
                tested, **self.options, level=self.level, draws=draws, missing="keep", refine=True
            )
        return self.verdicts[terms]

    def passes(self, terms: Terms) -> bool:
        """With a margin, so that another seed would agree."""
        try:
            quick = min(self.draws, max(_QUICK_DRAWS, round(8 / self.level)))
            pvalue = np.nan if terms in self.refused else self.verdict(terms, quick).pvalue
        except (InputError, np.linalg.LinAlgError):
            if terms == Terms():
                raise
            self.refused.add(terms)
            return False
        if self.level / 2 < pvalue < 3 * self.level:
            pvalue = self.verdict(terms, self.draws).pvalue
        return pvalue > self.level + 2 * math.sqrt(self.level * (1 - self.level) / self.draws)


def _chosen(search: Stepwise, judge: _Judge) -> Terms:
    """The first of the near-best that passes. Each round takes in what the best has left."""
    search.run()
    most = 1 + max(2, _JUDGED_VALUES // len(judge.values))
    mended: list[Terms] = []
    for behind in _BEHIND:
        judged: list[Terms] = []
        enough = len(judge.verdicts) + max(1, min(_VERDICTS_A_ROUND, most // 4))
        for terms in [*(terms for terms, _ in search.ranked()), *mended]:
            near = not judged or search.scores(terms) <= search.scores(judged[0]) + behind
            wanted = terms in mended or (near and len(judge.verdicts) < enough)
            if terms in judge.verdicts or (wanted and len(judge.verdicts) < most):
                if judge.passes(terms):
                    return terms
                judged += [terms] * (terms not in judge.refused)
        if not judged or len(judge.verdicts) >= most:
            break
        best = next((terms for terms in judged if terms in mended), judged[0])
        mended = search.take_in(best, judge.verdicts[best].patterns, judge.fits[best].start)
    return min(judge.verdicts, key=lambda t: (judge.verdicts[t].rejected, search.scores(t)))


def _label(terms: dict[str, Any]) -> str:
    others: list[str] = [
        name for name in ("seasonal_means", "trend", "cycles", "shifts") if name in terms
    ]
    others += ["single lags"] * isinstance(terms.get("ar"), list)
    return " + ".join([arima_notation(terms), *others]).replace("_", " ")
