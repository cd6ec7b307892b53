"""False alarms and power of `compare`, and of the test that calendar blocks differ."""

import sys
from collections.abc import Callable
from functools import partial

import numpy as np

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
    sys.exit(run([comparisons]))
