"""The numbers behind the classroom's lessons."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np
import pandas as pd

import mfb_core as mfb
from mfb_core.util import Floats, Progress
from mfb_core.wavelets import filter_length

FREQUENCIES = np.linspace(0, 0.5, 513)
#: The tests of the paper's size table, by their names in it.
PAPER_TESTS = {
    **{
        f"{test}_{variant}": mfb.TestSpec(test, variant, 2)
        for test in ("mfb", "gsm")
        for variant in ("g", "triangle", "e")
    },
    **{f"ljung_box_{lags}": mfb.TestSpec("ljung_box", lags=lags) for lags in (5, 10, 20)},
    "aq": mfb.TestSpec("aq"),
}
#: The tests of the paper's power tables.
POWER_TESTS = [PAPER_TESTS[name] for name in ("mfb_g", "gsm_g", "ljung_box_20", "aq")]
BETAS = (-0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3)
CURVE_BETAS = tuple(step / 20 for step in range(-10, 11))
_VERDICT_DRAWS = 99


def demonstration(process: str, strength: float) -> tuple[str, dict[str, float]]:
    """The model and parameters of one of the first lesson's series."""
    if process == "noise":
        return "N1", {}
    if process == "ar":
        return "AR", {"beta": round(0.9 * strength, 3)}
    return process, {"strength": strength}


def first_lags(values: Floats) -> mfb.Correlogram:
    return mfb.correlogram(values, 30)


@cache
def paper_table(name: str) -> pd.DataFrame:
    """Figures published by Liu, Zhu and Zhu."""
    with (files("mfb_app.data.sources") / "bundled" / f"paper_{name}.csv").open("rb") as file:
        return pd.read_csv(file)


def paper_sizes(model: str, nobs: int) -> dict[str, float]:
    """Rates from 0 to 1 by test label; none for a case that the paper does not have."""
    table = paper_table("size")
    rows = table[(table["model"] == model) & (table["nobs"] == nobs)]
    rates = dict(zip(rows["test"], rows["rejected_percent"], strict=True))
    return {spec.label: rates[name] / 100 for name, spec in PAPER_TESTS.items() if name in rates}


@dataclass(frozen=True, eq=False)
class Shape:
    """A process's true band shares, beside those of one sample of it."""

    true: Floats
    sample: mfb.BandRatios
    pvalue: str


def shape(rho: Floats, values: Floats, scale: int, *, octaves: bool = False) -> Shape:
    result = (mfb.gsm_test if octaves else mfb.mfb_test)(values, scale)
    return Shape(
        mfb.true_ratios(rho, scale, octaves=octaves),
        mfb.variance_ratios(values, scale, octaves=octaves),
        mfb.format_pvalue(result.pvalue, result.draws),
    )


def ar_shape(coefficients: list[float], values: Floats, scale: int) -> Shape:
    rho = mfb.ar_autocorrelations(coefficients, filter_length(scale, "haar"))
    return shape(rho, values, scale)


def size_study(model: str, nobs: int, reps: int, seed: int, progress: Progress) -> mfb.StudyResult:
    """The verdict and the paper's tests. Means are left in, as in the paper."""
    tests = [mfb.TestSpec("diagnose"), *PAPER_TESTS.values()]
    return mfb.study(
        model, nobs, tests, reps=reps, demean=False, draws=_VERDICT_DRAWS, seed=seed,
        progress=progress,
    )  # fmt: skip


def power_curves(lag: int, nobs: int, reps: int, seed: int, progress: Progress) -> mfb.StudyResult:
    """MFB g and GSM g at each scale, against AR(lag) with each of ``CURVE_BETAS``."""
    tests = [mfb.TestSpec(test, "g", scale) for test in ("mfb", "gsm") for scale in range(1, 6)]
    cases = [{"beta": beta, "lag": lag} for beta in CURVE_BETAS]
    return mfb.study(
        "AR", nobs, tests, cases, reps=reps, demean=False, seed=seed, progress=progress
    )


def power_map(model: str, nobs: int, reps: int, seed: int, progress: Progress) -> mfb.StudyResult:
    """``POWER_TESTS`` on the grid of ``BETAS``, with beta2 changing fastest."""
    cases = [{"beta1": beta1, "beta2": beta2} for beta1 in BETAS for beta2 in BETAS]
    return mfb.study(
        model, nobs, POWER_TESTS, cases, reps=reps, demean=False, seed=seed, progress=progress
    )
