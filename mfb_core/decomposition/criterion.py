"""One criterion for every model: -2 log likelihood of its innovations, plus its prices."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self
from weakref import WeakKeyDictionary

import numpy as np

from mfb_core.decomposition.noise import Noise, Whitening
from mfb_core.decomposition.noise_fit import likely_noises
from mfb_core.decomposition.sample import Sample
from mfb_core.util.gaps import closed, masked
from mfb_core.util.progress import checkpoint
from mfb_core.util.types import Floats

# Logarithms are a second try at everything.
_PRICE_OF_LOGS = 6


@dataclass(frozen=True, eq=False)
class Regressors:
    """What the criterion and the search need to know of a term."""

    sample: Sample

    #: How many coefficients and dates it takes from the data, for the small-sample correction.
    parameters: ClassVar[float] = 1
    #: Terms of one family can stand in for each other.
    family: ClassVar[str] = "level"
    #: How many simpler terms of its family it may be hiding.
    stands_for: ClassVar[int] = 1

    @cached_property
    def columns(self) -> Floats:
        """A row for each regressor, with a value at every date."""
        return self.made_columns()

    def made_columns(self) -> Floats:
        raise NotImplementedError

    @property
    def offset(self) -> Floats | None:
        """What it takes from the series without a coefficient."""
        return None

    @property
    def price(self) -> float:
        raise NotImplementedError

    def price_among(self, terms: "tuple[Regressors, ...]") -> float:
        return self.price

    @property
    def determinant(self) -> float:
        """What an offset adds to the likelihood's log determinant."""
        return 0.0

    @property
    def is_slow(self) -> bool:
        """Whether a step or a bend could resemble it."""
        return True

    @property
    def most_hidden(self) -> int:
        """How many terms are tried in its place. A kind may say so term by term."""
        return self.stands_for

    @property
    def shape(self) -> dict[str, float]:
        """The fields that the search may adjust, each with a change that is just noticeable."""
        return {}

    def is_possible(self) -> bool:
        """Whether its fields are still in range, once adjusted."""
        return True


class Fitting:
    """A noise that is held while terms come and go. It whitens each term once."""

    def __init__(self, noise: Noise, sample: Sample) -> None:
        self.noise, self.sample = noise, sample
        self.whitening = Whitening(noise, sample)
        self._whitened: WeakKeyDictionary[Regressors, Floats] = WeakKeyDictionary()
        self.y, self.constant = self.whitening(np.array([sample.y, np.ones(sample.nobs)]))

    def design(self, terms: tuple[Regressors, ...]) -> Floats:
        if new := [term for term in terms if term not in self._whitened]:
            rows, first = self.whitening(np.vstack([term.columns for term in new])), 0
            for term in new:
                self._whitened[term] = rows[first : (first := first + len(term.columns))]
        return np.vstack([self.constant, *(self._whitened[term] for term in terms)])


def least_squares(design: Floats, y: Floats) -> Floats:
    """For a design with a row a regressor. A slight ridge lets collinear ones through."""
    gram = design @ design.T
    gram.flat[:: len(gram) + 1] *= 1 + 1e-12
    gram.flat[:: len(gram) + 1] += 1e-200
    return np.asarray(np.linalg.solve(gram, design @ y), dtype=float)


class Model:
    """Terms and a noise, fitted by generalised least squares."""

    def __init__(self, terms: Iterable[Regressors], fitting: Fitting) -> None:
        checkpoint()
        self.terms, self.fitting, self.sample = tuple(terms), fitting, fitting.sample
        offsets = [term.offset for term in self.terms if term.offset is not None]
        self._y = self.sample.y - sum(offsets) if offsets else self.sample.y
        y, design = fitting.whitening(self._y) if offsets else fitting.y, fitting.design(self.terms)
        self.coefficients = least_squares(design, y)
        self.innovations = y - self.coefficients @ design

    @classmethod
    def of(
        cls, sample: Sample, terms: Iterable[Regressors] = (), noise: Noise | None = None
    ) -> Self:
        return cls(terms, Fitting(noise or Noise(), sample))

    @property
    def noise(self) -> Noise:
        return self.fitting.noise

    def having(self, terms: Iterable[Regressors]) -> "Model":
        """Other terms, under the same noise."""
        return Model(terms, self.fitting)

    @cached_property
    def _refitted(self) -> "Model | None":
        noises = [Noise()] if self.is_exhausted else likely_noises(self.residuals, self.sample)
        others = [Model.of(self.sample, self.terms, one) for one in noises if one != self.noise]
        best = min([self, *others], key=lambda model: model.score)
        # To hold itself would keep a long series' arrays until the next collection of garbage.
        return None if best is self else best

    def with_its_own_noise(self) -> "Model":
        """With the noise fitted afresh to what the terms leave."""
        return self._refitted or self

    def on(self, sample: Sample) -> "Model":
        """The same terms and noise for other weights, or for the logarithms."""
        terms = (replace(term, sample=sample) for term in self.terms)
        return Model.of(sample, terms, self.noise)

    @cached_property
    def weights(self) -> dict[Regressors, Floats]:
        """Each term's coefficients."""
        ends = np.cumsum([1, *(len(term.columns) for term in self.terms)])
        return {t: self.coefficients[ends[i] : ends[i + 1]] for i, t in enumerate(self.terms)}

    def effect(self, term: Regressors) -> Floats:
        effect = self.weights[term] @ term.columns
        return np.asarray(effect if term.offset is None else effect + term.offset)

    @cached_property
    def residuals(self) -> Floats:
        """The noise itself, about its mean and with zeros in the gaps."""
        left, seen = (
            self._y - sum(self.weights[t] @ t.columns for t in self.terms),
            self.sample.seen,
        )
        return masked(left - closed(left, seen).mean(), seen)

    @cached_property
    def variance(self) -> float:
        """Of the innovations."""
        return max(float(self.innovations @ self.innovations) / self.sample.count, 1e-200)

    @cached_property
    def is_exhausted(self) -> bool:
        least, count = self.sample.least_variance, self.sample.count
        return self.variance < 4 * least and float(self.residuals @ self.residuals) / count < least

    @cached_property
    def score(self) -> float:
        """The lower, the better. Models of a series and of its logarithms can be compared."""
        sample, count = self.sample, self.sample.count
        parameters = 1 + sum(term.parameters for term in self.terms)
        if 1.5 * parameters >= 0.9 * count:
            return np.inf
        prices = sample.strictness * sum(term.price_among(self.terms) for term in self.terms)
        prices *= count / (count - 1.5 * parameters)
        prices += sample.jacobian + (_PRICE_OF_LOGS if sample.in_logs else 0)
        if self.is_exhausted:
            # Below any noise's likelihood, so that the prices alone choose among exact fits.
            return float(count * np.log(1e-40) + prices)
        determinant = self.fitting.whitening.log_determinant
        determinant += sum(term.determinant for term in self.terms)
        return self._misfit() + determinant + prices + self.noise.price

    def _misfit(self) -> float:
        """-2 log likelihood, for Gaussian innovations or Student's t4, whichever is better."""
        count, variance = self.sample.count, self.variance
        gaussian = count * (np.log(2 * np.pi * variance) + 1)
        squares = self.innovations**2 / variance
        if squares @ squares < 3.3 * count:
            return float(gaussian)
        scale = 0.55
        for _ in range(3):
            scale = 5 * scale * float((squares / (4 * scale + squares)).sum()) / count
        scale = max(scale, self.sample.least_scale**2 / variance)
        student = (
            count * np.log(scale * variance * 64 / 9) + 5 * np.log1p(squares / 4 / scale).sum()
        )
        return float(min(gaussian, student))
