"""Where the Gaussian limit may stand in for copies: `make calibrate`."""

import numpy as np

import mfb_core as mfb
from benchmarks.publish import markdown_table, publish
from mfb_core.surrogates.sampling import LIMIT_LENGTH, LIMIT_SKEWNESS, product_skewness
from mfb_core.util import Floats

REPS = 2000
LENGTHS = (300, 1000, LIMIT_LENGTH + 1, 20_000)


def samples(model: str, nobs: int, seed: int) -> Floats:
    rng = np.random.default_rng(seed)
    if model == "i.i.d. exponential":
        return rng.exponential(size=(nobs, 100))
    if model == "events, 1 in 10":
        return (rng.random((nobs, 100)) < 0.1).astype(float)
    if model == "events, 1 in 25":
        return (rng.random((nobs, 100)) < 0.04).astype(float)
    return mfb.simulate(model, nobs, 100, seed)


def cell(model: str, nobs: int) -> str:
    rejected: list[bool] = []
    passes = []
    for batch in range(REPS // 100):
        for y in samples(model, nobs, batch).T:
            verdict = mfb.resample(y, limit=True, seed=len(rejected)).verdict()
            rejected.append(verdict.pvalue <= 0.05)
            passes.append(product_skewness(y - y.mean()) <= LIMIT_SKEWNESS)
    return f"{100 * np.mean(rejected):.1f} ({100 * np.mean(passes):.0f})"


def main() -> None:
    models = ["N1", "N3", "N4", "N7", "N9", "N11", "GJR", "i.i.d. exponential", "lognormal"]
    models += ["events, 1 in 10", "events, 1 in 25"]
    rows = [[model, *(cell(model, nobs) for nobs in LENGTHS)] for model in models]
    header = ["Model", *(f"T = {nobs:,}" for nobs in LENGTHS)]
    publish("calibration.md", "limit", markdown_table(header, rows))


if __name__ == "__main__":
    main()
