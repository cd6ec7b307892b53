"""False alarms and power of `compare`, and of the test that calendar blocks differ."""

import sys
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.signal import lfilter

import mfb_core as mfb
from benchmarks import cases
from benchmarks.cases import Maker, at_lag, garch, noise
from benchmarks.publish import markdown_table, passes, publish
from benchmarks.rates import LEVEL, marked, percent, run
from benchmarks.speed import timed
from mfb_core.local import most_different

# The second series' seed lies far from every first one's.
_APART = 2**50


def apart(first: Maker, second: Maker, lengths: tuple[int, int], gaps: float, seed: int) -> bool:
    a, b = first(lengths[0], seed), 30 * second(lengths[1], seed + _APART)
    a, b = (cases.with_gaps(y, "at random", gaps, seed + n) for n, y in enumerate((a, b)))
    return mfb.compare(a, b, missing="keep").rejected


def paired(betas: tuple[float, float], shocks: Maker, nobs: int, seed: int) -> bool:
    """Their shocks have correlation 0.9."""

    def second(nobs: int, seed: int) -> np.ndarray:
        return np.asarray(0.9 * shocks(nobs, seed) + 0.19**0.5 * shocks(nobs, seed + _APART))

    a, b = at_lag(1, betas[0], nobs, seed, shocks), at_lag(1, betas[1], nobs, seed, second)
    return mfb.compare(a, b, paired=True).rejected


def in_blocks(count: int, seed: int) -> bool:
    found = most_different(np.array_split(at_lag(1, 0.12, 2500, seed), count))
    return bool(found and found[2] <= LEVEL)


def same(
    make: Maker, lengths: tuple[int, int] = (500, 500), gaps: float = 0
) -> Callable[[int], bool]:
    return partial(apart, make, make, lengths, gaps)


SAME: dict[str, Callable[[int], bool]] = {
    "Gaussian, T = 30": same(noise, (30, 30)),
    "Gaussian, T = 60": same(noise, (60, 60)),
    "Gaussian": same(noise),
    "AR 0.8": same(partial(at_lag, 1, 0.8)),
    "MA -0.6": same(partial(cases.arma, [], [-0.6])),
    "GARCH": same(garch),
    "Lognormal": same(partial(cases.null, "lognormal")),
    "AR 0.5, T = 60 and 2,000": same(partial(at_lag, 1, 0.5), (60, 2000)),
    "One GARCH and one Gaussian": partial(apart, garch, noise, (500, 500), 0),
    "AR 0.5 with 10% missing": same(partial(at_lag, 1, 0.5), gaps=0.1),
    "Paired, correlation 0.9": partial(paired, (-0.1, -0.1), noise, 500),
    "Paired, GARCH": partial(paired, (-0.1, -0.1), garch, 500),
    **{f"AR 0.12, T = 2,500, in {n} blocks": partial(in_blocks, n) for n in (2, 4, 10)},
}
DIFFERENT: dict[str, tuple[Callable[[int], bool], int]] = {
    "White against 0.2 at lag 1": (
        partial(apart, noise, partial(at_lag, 1, 0.2), (500, 500), 0),
        65,
    ),
    "White against 0.2 at lag 2": (
        partial(apart, noise, partial(at_lag, 2, 0.2), (500, 500), 0),
        60,
    ),
    "Paired, -0.10 against -0.04, T = 1,000": (partial(paired, (-0.1, -0.04), noise, 1000), 55),
}


def claims(make: Maker, lengths: tuple[int, int], seed: int) -> list[bool]:
    """Whether the level, the spread and the dependence are said to differ, in the same unit."""
    a, b = make(lengths[0], seed), make(lengths[1], seed + _APART)
    return _each(mfb.compare(a, b, missing="keep", lags=[7]))


def paired_claims(make: Maker, nobs: int, errors: bool, seed: int) -> list[bool]:
    """Each is the same mix of a common series and one of its own."""
    common, *own = (make(nobs, seed + n * _APART) for n in range(3))
    a, b = (3 * common + part for part in own)
    return _each(mfb.compare(a, b, paired=True, lags=[7], errors=errors))


def _each(comparison: mfb.Comparison) -> list[bool]:
    return [name in comparison.differences for name in ("level", "spread", "dependence")]


def _with_gaps(nobs: int, seed: int) -> np.ndarray:
    return cases.with_gaps(at_lag(1, 0.5, nobs, seed), "at random", 0.1, seed)


def _sales(seed: int) -> list[bool]:
    a, b = (
        level + 15 * at_lag(1, 0.5, 200, seed + n * _APART) for n, level in enumerate((100, 160))
    )
    return _each(mfb.compare(a, b))


def _forecasters(seed: int) -> list[bool]:
    good, bad = noise(60, seed), 3 + 2.5 * noise(60, seed + _APART)
    return _each(mfb.compare(good, bad, paired=True, errors=True))


def _weekly_memory(seed: int) -> list[bool]:
    return _each(mfb.compare(noise(365, seed), at_lag(7, 0.7, 365, seed + _APART), lags=[7]))


_AR8 = partial(at_lag, 1, 0.8)
ALIKE: dict[str, Callable[[int], list[bool]]] = {
    **{f"Gaussian, T = {n}": partial(claims, noise, (n, n)) for n in (30, 60, 500)},
    **{f"AR 0.8, T = {n}": partial(claims, _AR8, (n, n)) for n in (100, 500)},
    "MA -0.6": partial(claims, partial(cases.arma, [], [-0.6]), (500, 500)),
    "AR 0.7 at lag 7": partial(claims, partial(at_lag, 7, 0.7), (500, 500)),
    "GARCH": partial(claims, garch, (500, 500)),
    "Lognormal": partial(claims, partial(cases.null, "lognormal"), (500, 500)),
    "AR 0.5, T = 60 and 2,000": partial(claims, partial(at_lag, 1, 0.5), (60, 2000)),
    "AR 0.5 with 10% missing": partial(claims, _with_gaps, (500, 500)),
    "Paired, AR 0.8": partial(paired_claims, _AR8, 500, False),
    "Paired errors, T = 60": partial(paired_claims, noise, 60, True),
    "Paired errors, GARCH": partial(paired_claims, garch, 500, True),
}
#: With the columns in which a difference must be found.
UNLIKE: dict[str, tuple[Callable[[int], list[bool]], tuple[int, ...]]] = {
    "Sales go from 100 to 160, T = 200": (_sales, (0,)),
    "One forecaster is biased, and four times as wrong, T = 60": (_forecasters, (0, 1)),
    "Lag 7 goes from 0 to 0.7, T = 365": (_weekly_memory, (2,)),
}


def larger_errors(times: float, is_paired: bool, nobs: int, seed: int) -> list[bool]:
    a, b = noise(nobs, seed), times * noise(nobs, seed + _APART)
    return _strengths(mfb.compare(a, b, paired=is_paired, errors=True), "spread")


def calm_and_volatile(make: Maker, seed: int) -> list[bool]:
    return _strengths(mfb.compare_by_volatility(make(2500, seed)), "dependence")


def predictable_when_calm(nobs: int, seed: int) -> np.ndarray:
    """GARCH, with a slope of 0.25 while its shocks have been smaller than usual."""
    y = garch(nobs, seed)
    recent = lfilter([0, 0.07], [1, -0.93], np.abs(y))
    for at in np.flatnonzero(recent < np.median(recent))[1:]:
        y[at] += 0.25 * y[at - 1]
    return y


def _strengths(comparison: mfb.Comparison, aspect: str) -> list[bool]:
    lasts = aspect in comparison.differences
    return [lasts, lasts or aspect in comparison.tentative]


#: With the least and the most percent for either of the first two answers.
STRENGTHS: dict[str, tuple[Callable[[int], list[bool]], float, float]] = {
    "Equal errors, paired, T = 100": (partial(larger_errors, 1, True, 100), 0, 8),
    "Errors 1.4 times larger, paired, T = 100": (partial(larger_errors, 1.4, True, 100), 70, 100),
    "The same, in two periods": (partial(larger_errors, 1.4, False, 100), 70, 100),
    **{
        f"Calm against volatile, T = 2,500: GARCH, {name}": (
            partial(calm_and_volatile, partial(cases.arma, ar, ma, shocks=garch)), 0, 7,
        )
        for name, ar, ma in (("white", [], []), ("AR 0.3", [0.3], []), ("MA -0.3", [], [-0.3]))
    },
    "The same, with a slope of 0.25 only when calm": (
        partial(calm_and_volatile, predictable_when_calm), 70, 100,
    ),
}  # fmt: skip


def strengths() -> None:
    rows = []
    for name, (trial, least, most) in STRENGTHS.items():
        lasting, either = percent(name, trial, 1000)
        rows.append([name, f"{lasting:.1f}", marked(name, either, least, most)])
    header = ["% of 1,000 samples", "It differs", "That, or it differs in these data"]
    publish("calibration.md", "strengths", markdown_table(header, rows))


def aspects() -> None:
    rows = [
        [f"The same: {name}", *(marked(name, rate, most=6.5) for rate in percent(name, trial))]
        for name, trial in ALIKE.items()
    ]
    for name, (trial, wanted) in UNLIKE.items():
        rates = enumerate(percent(name, trial))
        rows.append([name, *(marked(name, rate, 90 if at in wanted else 0) for at, rate in rates)])
    header = ["T = 500 each unless stated, with lag 7", "Level", "Spread", "Dependence"]
    publish("calibration.md", "aspects", markdown_table(header, rows))


def comparisons() -> None:
    rows = [[f"The same: {n}", marked(n, percent(n, f)[0], most=6.5)] for n, f in SAME.items()]
    rows += [[n, marked(n, percent(n, f)[0], least)] for n, (f, least) in DIFFERENT.items()]
    a, b = noise(2500, 0), noise(2500, 1)
    ratio = timed(lambda: mfb.compare(a, b))[0] / timed(lambda: mfb.diagnose(a))[0]
    passes(f"Quicker than one diagnose: {ratio:.3f} of its time", ratio < 1)
    table = markdown_table(
        ["T = 500 each unless stated, in different units", "Said to differ, %"], rows
    )
    publish("calibration.md", "comparing", table)


if __name__ == "__main__":
    sys.exit(run([comparisons, aspects, strengths]))
