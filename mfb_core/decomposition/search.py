"""The search for the model with the lowest criterion. It knows no kind of term."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from mfb_core.decomposition.criterion import Model, Regressors, least_squares
from mfb_core.decomposition.sample import Sample
from mfb_core.decomposition.scan import Scan
from mfb_core.decomposition.term import KINDS, Offer, Term
from mfb_core.util.progress import checkpoint

Kinds = Sequence[type[Term]]
_MOST_TERMS = 24
# So many of the most promising offers are fitted.
_FITTED = 3
# A path goes on for so many steps past its best, since two steps may pay where one does not.
_PATIENCE = 2
_MOST_ROUNDS = 3
_FEW = 5
# In units of L. A start that is further behind than this has no better account to offer.
_OUT_OF_REACH = 8
# A smaller fall of the criterion is no reason to go on.
_SLIGHT = 0.5


def searched(sample: Sample) -> Model:
    """Persistent noise hides steps and white noise invents them, so there is a start from each."""
    bare = Model.of(sample)
    first = settled(_under_white_noise(bare))
    if first.noise.kind == "white" and not first.terms:
        return first
    # Quick rhythms are found alike under any noise, so they need not be found again.
    quick = bare.having(term for term in first.terms if not term.is_slow)
    if len(quick.terms) == len(first.terms):
        return first
    start = first.having(quick.terms).with_its_own_noise().with_its_own_noise()
    if start.score > first.score + _OUT_OF_REACH * sample.log_length:
        return first
    second = _grown(start, KINDS)
    is_the_same = abs(second.score - first.score) < _SLIGHT
    if is_the_same or second.score > first.score + 2 * sample.log_length:
        return first
    return _best(first, settled(second))


def likeliest_one(sample: Sample) -> Model:
    """A noise alone, or one term in white noise."""
    bare = Model.of(sample)
    return _best(bare.with_its_own_noise(), *_longer(bare, KINDS))


def settled(model: Model) -> Model:
    """Add, drop, move and swap terms while the criterion falls."""
    for _ in range(_MOST_ROUNDS):
        before = model.score
        model = _grown(_tidied(model), KINDS)
        if model.score > before - model.sample.log_length / 2:
            break
    return model


def _best(*models: Model) -> Model:
    return min(models, key=lambda model: model.score)


def _offers(model: Model, kinds: Kinds, least: float) -> list[Offer]:
    if model.is_exhausted or len(model.terms) >= _MOST_TERMS:
        return []
    scan, offers = Scan(model), []
    for kind in kinds:
        checkpoint()
        offers += [offer for offer in kind.offers(scan) if offer.worth > least]
    return sorted(offers, key=lambda offer: -offer.worth)


def _longer(model: Model, kinds: Kinds, least: float = 0, count: int = _FITTED) -> list[Model]:
    """The model with each of the most promising offers, the best first."""
    longer = []
    for offer in _offers(model, kinds, least)[:count]:
        fitted = model.having([*model.terms, *offer.terms])
        # No noise fits a long real series exactly, so ever smaller terms would go on paying.
        added = sum(map(fitted.effect, offer.terms), np.zeros(model.sample.nobs))
        if added.var() >= offer.terms[-1].least_share * model.sample.ordinary_variance / 2:
            longer.append(polished(fitted, offer.terms))
    return sorted(longer, key=lambda one: one.score)


def _under_white_noise(model: Model) -> Model:
    """Add terms while the noise is held white, and score each stop with a noise of its own."""
    best, misses = model.with_its_own_noise(), 0
    while misses <= _PATIENCE and (longer := _longer(model, KINDS)):
        if longer[0].score >= model.score:
            break
        # A term that can stand for many gains most against white noise, even where it is wrong.
        if longer[0].terms[-1].stands_for > 2:
            longer.sort(key=lambda one: one.with_its_own_noise().score)
        is_slight = longer[0].score > model.score - 2 * model.sample.log_length
        model = polished(longer[0], longer[0].terms)
        stop = model.with_its_own_noise()
        # Against white noise, a rhythm takes far more harmonics than coloured noise would let it.
        if model.terms[-1].parameters > _FEW and stop.score > best.score - model.sample.count:
            stop = _best(stop, *_without(stop, model.terms[-1]))
        best, misses = (stop, 0) if stop.score < best.score else (best, misses + 1 + is_slight)
    return best.with_its_own_noise()


def _grown(model: Model, kinds: Kinds, most: int = _MOST_TERMS) -> Model:
    """Add terms, each with the noise fitted afresh."""
    best, misses = model, 0
    for _ in range(most):
        # A noise that has absorbed a term hides some of its worth.
        slack = 0.5 if model.noise.kind == "white" else 1.5
        if not (longer := _longer(model, kinds, -slack * model.sample.log_length)):
            break
        model = _best(*(one.with_its_own_noise() for one in longer[:2]))
        best, misses = (model, 0) if model.score < best.score else (best, misses + 1)
        if misses >= _PATIENCE:
            break
    return best


def _tidied(model: Model) -> Model:
    model = polished(model, model.terms).with_its_own_noise()
    for term in model.terms:
        if term in model.terms:
            model = _best(model, *_without(model, term))
    # A wave or a year's sine is seen only once all the terms that trace it are gone.
    if slow := [term for term in model.terms if term.is_slow and term.family != "spike"]:
        rest = model.having(term for term in model.terms if term not in slow)
        model = _best(model, *(one.with_its_own_noise() for one in _longer(rest, KINDS)[:1]))
    return model


def _without(model: Model, dropped: Regressors) -> Iterable[Model]:
    """The model without this term, and with the best of its family in its place."""
    rest = model.having(term for term in model.terms if term is not dropped)
    # A term that is worth this much is not one that another noise could explain.
    if rest.score < model.score + 0.7 * model.sample.count + 50:
        yield rest.with_its_own_noise()
    family = [kind for kind in KINDS if kind.family == dropped.family]
    for swapped in _longer(rest, family)[:1]:
        yield swapped.with_its_own_noise() if swapped.score < model.score + 10 else swapped
    if dropped.most_hidden > 1:
        simpler = [kind for kind in family if kind.stands_for == 1]
        for _ in range(dropped.most_hidden):
            if not (longer := _longer(rest, simpler, count=1)):
                break
            rest = polished(longer[0], longer[0].terms)
            if rest.score < model.score + model.sample.count:
                yield rest.with_its_own_noise()


def _moved(term: Regressors, name: str, change: float) -> Regressors:
    return replace(term, **{name: getattr(term, name) + change})


def polished(model: Model, terms: Sequence[Regressors]) -> Model:
    """With the shapes of these terms adjusted together, by Gauss and Newton's method."""
    places = [at for at, term in enumerate(model.terms) if term in terms and term.shape]
    for _ in range(6 if places else 0):
        fields = [(at, name, by) for at in places for name, by in model.terms[at].shape.items()]
        slopes = []
        for at, name, change in fields:
            term = model.terms[at]
            nudged = _moved(term, name, change)
            slopes.append(model.weights[term] @ (nudged.columns - term.columns))
        design = np.vstack(
            [model.fitting.whitening(np.array(slopes)), model.fitting.design(model.terms)]
        )
        steps = least_squares(design, model.innovations)
        promised = steps @ design @ model.innovations / model.variance
        if promised < _SLIGHT:
            break
        for share in (1, 0.3):
            moved = list(model.terms)
            for (at, name, change), step in zip(fields, steps, strict=False):
                moved[at] = _moved(moved[at], name, share * step * change)
            moved = [
                new if new.is_possible() else old
                for new, old in zip(moved, model.terms, strict=True)
            ]
            if (other := model.having(moved)).score < model.score:
                break
        else:
            break
        model = other
    return model
