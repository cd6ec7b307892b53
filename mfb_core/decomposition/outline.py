"""The path of a level that wanders, traced by a few moves. It is a description, and no test."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mfb_core.decomposition.criterion import Model, Regressors
from mfb_core.decomposition.sample import Sample
from mfb_core.decomposition.scan import BEND, STEP, Scan
from mfb_core.decomposition.search import polished
from mfb_core.decomposition.term import Term
from mfb_core.decomposition.terms.slope import Bend, Line, has_a_line, margin
from mfb_core.decomposition.terms.step import Step
from mfb_core.util.gaps import masked
from mfb_core.util.types import Floats

_MOST_MOVES = 3
# A move must take about this share of what is left, counting a little of the whole as left.
_PRICE_OF_A_MOVE, _NEGLIGIBLE = 0.15, 0.08
# A jump is drawn only if the values next to it show this share of it.
_SUDDEN = 0.5


def traced(path: Floats, sample: Sample) -> tuple[tuple[int, ...], Floats]:
    """The positions at which the path turns or jumps, and the trace, by plain least squares."""
    sample = replace(sample, y=masked(path, sample.seen), volatility=None)
    model = Model.of(sample)
    whole, stops = model.variance, [model]

    def cost(option: Model) -> float:
        moves = len(_dates(option.terms)) + has_a_line(option) / 2
        return float(np.log(option.variance + _NEGLIGIBLE * whole) + _PRICE_OF_A_MOVE * moves)

    while len(_dates(model.terms)) < _MOST_MOVES and len(stops) <= _MOST_MOVES + 1:
        options = [model.having([*model.terms, *terms]) for terms in _moves(model)]
        model = min(
            (polished(one, one.terms) for one in options if _jumps_are_sudden(one)),
            key=cost,
            default=model,
        )
        stops.append(model)
    model = min(stops, key=cost)
    trace = sum((model.effect(term) for term in model.terms), np.zeros(sample.nobs))
    return _dates(model.terms), np.asarray(trace + model.coefficients[0])


def _dates(terms: Sequence[Regressors]) -> tuple[int, ...]:
    return tuple(sorted({round(term.position) for term in terms if isinstance(term, Step | Bend)}))


def _moves(model: Model) -> list[tuple[Term, ...]]:
    scan, sample = Scan(model), model.sample
    line = () if has_a_line(model) else (Line(sample),)
    step = scan.best_date(scan.gains(STEP), margin(sample))[0]
    beside = line[0].columns[0] if line else None
    bend = scan.best_date(scan.gains(BEND, beside), margin(sample))[0]
    moves: list[tuple[Term, ...]] = [(Step(sample, step),), (*line, Bend(sample, bend - 1))]
    return [*moves, line] if line else moves


def _jumps_are_sudden(model: Model) -> bool:
    near = max(2, model.sample.nobs // 40)
    for step in (term for term in model.terms if isinstance(term, Step)):
        at, size = step.position, float(model.weights[step][0])
        before, after = model.residuals[max(at - near, 0) : at], model.residuals[at : at + near]
        if (size + after.mean() - before.mean()) * size < _SUDDEN * size**2:
            return False
    return True
