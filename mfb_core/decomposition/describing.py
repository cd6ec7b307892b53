"""From a fitted model to its parts, in the data's own unit."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mfb_core.cycles.search import DatedCycle
from mfb_core.decomposition.criterion import Model
from mfb_core.decomposition.dependence import Dependence, dependences
from mfb_core.decomposition.noise import Noise
from mfb_core.decomposition.outline import traced
from mfb_core.decomposition.part import Part
from mfb_core.decomposition.result import Decomposition
from mfb_core.decomposition.sample import Sample
from mfb_core.decomposition.term import KINDS, Group, Term
from mfb_core.util.gaps import closed, masked
from mfb_core.util.types import Floats

_FAMILIES = ("level", "rhythm", "spike")
_MOST_SLIGHT_MOVES = 5
# Variances, each as a share of the other thing's.
_SMALL_BESIDE_EVENTS, _LEAST_TO_GATHER, _STANDS_OUT = 0.6, 0.05, 0.01


def described(model: Model, raw: Sample, level: float) -> Decomposition:
    """``raw`` is the sample of the values themselves, whatever the model's scale."""
    if _is_a_walk_in_steps(model):
        rest = model.having(term for term in model.terms if term.family != "level")
        model = Model.of(model.sample, rest.terms).with_its_own_noise()
    innovations = _innovations(model)
    swings = [term for kind in KINDS for term in kind.in_the_noise(model)]
    model = model.having([*model.terms, *swings])
    model = model.having(term.completed(model) for term in _terms(model))
    noise, sample, wanders = model.noise, model.sample, model.noise.kind == "wandering"
    if not wanders:
        # Plain least squares gives the figures that a user would get: means, and a fitted line.
        model = Model.of(replace(sample, volatility=None), model.terms)

    def centred(values: Floats) -> Floats:
        return np.asarray(values - closed(values, sample.seen).mean())

    def in_raw_units(fit: Floats) -> Floats:
        """A fit's departure from the mean, in standard deviations of the values."""
        if not sample.in_logs:
            return fit
        return np.asarray(np.exp(sample.centre + sample.unit * fit - np.log(raw.unit)))

    moves = [term for term in model.terms if term.family == "level"]
    level_fit = centred(sum(map(model.effect, moves), np.zeros(sample.nobs)))
    outline, path = traced(level_fit + model.residuals, sample) if wanders else ((), level_fit)
    # Among swings as large as itself, a step is one more swing, and is left to the outline.
    are_events = not wanders or model.residuals.var() < _SMALL_BESIDE_EVENTS * level_fit.var()
    parts: list[Part] = []
    # Parts that multiply are each measured at the level that those before them have reached.
    fits = {"level": np.zeros(sample.nobs), "others": path}
    for terms in _grouped(model, [t for t in _terms(model) if are_events or t not in moves]):
        own = centred(sum(map(model.effect, terms), np.zeros(sample.nobs)))
        fit = fits[which := "level" if terms[0] in moves else "others"]
        effect = raw.unit * centred(in_raw_units(fit + own) - in_raw_units(fit))
        group = Group(terms, model, effect, sample.unit * own, raw.unit, level)
        if group.share(effect) >= terms[0].least_share or len(terms) == len(model.terms):
            parts += terms[0].parts(group)
            fits[which] = fit + own
    left = raw.y - sum(part.effect / raw.unit for part in parts)
    remainder = masked(left, sample.seen, np.nan)
    share = float(np.nanvar(remainder))
    periods = [part.period for part in parts if part.period and part.share > _STANDS_OUT]
    told: tuple[Dependence, ...] = ()
    if not model.is_exhausted:
        told = dependences(remainder, noise, share, periods, bool(swings), raw.horizon)
    return Decomposition(
        parts=tuple(sorted(parts, key=lambda part: -part.share)),
        noise=noise,
        dependences=told,
        mean=raw.centre,
        remainder=raw.unit * remainder,
        remainder_share=share,
        innovations=innovations,
        outline=outline,
        path=raw.centre + raw.unit * centred(in_raw_units(path)) if wanders else None,
        in_logs=sample.in_logs,
        tentative=sample.strictness < 1,
    )


def _is_a_walk_in_steps(model: Model) -> bool:
    """Many moves that are slight beside the noise are how the level wanders, and no events."""
    moves = [model.effect(term) for term in model.terms if term.family == "level"]
    return len(moves) > _MOST_SLIGHT_MOVES and np.var(sum(moves)) < model.residuals.var()


def _terms(model: Model) -> list[Term]:
    return [term for term in model.terms if isinstance(term, Term)]


def _innovations(model: Model) -> Floats:
    sample = model.sample
    errors = model.innovations * (0 if model.is_exhausted else 1)
    if sample.volatility is not None:
        errors = errors * np.sqrt(sample.volatility)
    return masked(errors, sample.seen, np.nan)


def of_cycles(cycles: Sequence[DatedCycle], raw: Sample) -> Decomposition:
    """For a series that passes for white noise, apart from these."""
    parts = []
    for cycle in cycles:
        effect = cycle.effect(raw.nobs)
        effect -= closed(effect, raw.seen).mean()
        share = float(closed(effect / raw.unit, raw.seen).var())
        parts.append(
            Part(
                kind="cycle", size=cycle.amplitude, share=share, period=cycle.period,
                start=cycle.start, stop=cycle.stop, effect=effect, cycle=cycle,
            )
        )  # fmt: skip
    left = masked(raw.y - sum(part.effect / raw.unit for part in parts), raw.seen, np.nan)
    return Decomposition(
        parts=tuple(parts), noise=Noise(), dependences=(), mean=raw.centre,
        remainder=raw.unit * left, remainder_share=float(np.nanvar(left)), innovations=left,
    )  # fmt: skip


def _grouped(model: Model, terms: Sequence[Term]) -> list[list[Term]]:
    """Terms that are one thing go together, the strongest first. The level's groups lead."""
    groups: list[list[Term]] = []
    variances = {term: float(model.effect(term).var()) for term in terms}
    for term in sorted(terms, key=lambda term: -variances[term]):
        # It joins the first group that takes it, and gathers those that it takes itself.
        home = next((group for group in groups if any(t.takes(term, model) for t in group)), None)
        gathered = [
            group
            for group in groups
            if group is not home
            and variances[term] > _LEAST_TO_GATHER * variances[group[0]]
            and term.takes(group[0], model)
        ]
        members = [term, *(home or ()), *(other for group in gathered for other in group)]
        groups = [group for group in groups if group is not home and group not in gathered]
        groups.append(sorted(members, key=lambda term: -variances[term]))
        groups.sort(key=lambda group: -variances[group[0]])
    return sorted(groups, key=lambda group: _FAMILIES.index(group[0].family))
