"""False alarms and power of the verdict, the envelope and the scan."""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
from arch.unitroot import VarianceRatio

import mfb_core as mfb
from benchmarks import cases
from benchmarks.publish import markdown_table, publish
from benchmarks.rates import DRAWS, ENOUGH, LEVEL, REPS, cells, marked, percent, run, size_rows
from mfb_core.surrogates.sampling import LIMIT_LENGTH, surrogate_source
from mfb_core.util import Floats

PAGE = "calibration.md"
PEERS = ["Verdict", "MFB scales", "LB 10", "LB T/5", "AQ", "VR 16", "Fisher"]


def _false_alarm(model: str, nobs: int, seed: int) -> float:
    y = cases.null(model, nobs, seed)
    if nobs > LIMIT_LENGTH and not surrogate_source(y, True, DRAWS, seed).has_limit:
        return np.nan
    return mfb.diagnose(y, draws=DRAWS, seed=seed, stop_after=ENOUGH).rejected


def verdict() -> None:
    rows = size_rows(
        "verdict", cases.NULLS, (100, 1000, 20_000), _false_alarm,
        lambda model: 8.5 if model == "N11" else 6.5,
    )  # fmt: skip
    header = ["Model", "What it is", "T = 100", "T = 1,000", "T = 20,000, by the limit"]
    publish(PAGE, "verdict", markdown_table(header, rows))


def fisher_pvalue(y: Floats) -> float:
    """Fisher's test of the largest periodogram ordinate, by its first term."""
    power = np.abs(np.fft.rfft(y)[1 : (len(y) + 1) // 2]) ** 2
    return float(len(power) * (1 - power.max() / power.sum()) ** (len(power) - 1))


def _peers(make: cases.Maker, nobs: int, seed: int) -> list[bool]:
    y = make(nobs, seed)
    pvalues = [
        mfb.diagnose(y, draws=DRAWS, seed=seed, stop_after=ENOUGH).pvalue,
        mfb.white_noise_test(y, draws=DRAWS, seed=seed).pvalue,
        mfb.ljung_box(y, 10).pvalue,
        mfb.ljung_box(y, nobs // 5).pvalue,
        mfb.aq_test(y).pvalue,
        VarianceRatio(np.append(0, y.cumsum()), 16).pvalue,
        fisher_pvalue(y),
    ]
    return [pvalue <= LEVEL for pvalue in pvalues]


def power() -> None:
    rows = []
    for model, nobs in (("N1", 100), ("N1", 1000), ("N4", 1000), ("N7", 1000), ("weekly", 1000)):
        name = f"False alarms: {cases.NULLS[model]}"
        rates = percent(f"{name} {nobs}", partial(_peers, partial(cases.null, model), nobs))
        rows.append([name, nobs, *cells(rates)])
    for case in cases.POWER:
        ours, *others = percent(case.name, partial(_peers, case.make, case.nobs))
        rows.append([case.name, case.nobs, marked(case.name, ours, case.least), *cells(others)])
    publish(PAGE, "power", markdown_table(["Case", "T", *PEERS], rows))


def _envelope_and_scan(model: str, nobs: int) -> list[float]:
    alarms = []
    for seed, y in enumerate(mfb.simulate(model, nobs, REPS, seed=nobs).T):
        surrogates = mfb.resample(y, seed=seed)
        scan = mfb.rolling_test(y, nobs // 5, nobs // 50, seed=seed).scan_pvalue
        alarms.append(
            [*(surrogates.envelope(scale).outside.any() for scale in (3, 5)), scan <= LEVEL]
        )
    return list(100 * np.mean(alarms, axis=0))


def envelope() -> None:
    keys = [(model, nobs) for model in ("N1", "N4", "N7") for nobs in (100, 300, 1000)]
    with ProcessPoolExecutor() as pool:
        rates = pool.map(_envelope_and_scan, *zip(*keys, strict=True))
        rows = [
            [*key, *(marked(f"envelope, {key}", rate, most=6.5) for rate in found)]
            for key, found in zip(keys, rates, strict=True)
        ]
    header = ["Model", "T", "Envelope, scale 3", "Envelope, scale 5", "Scan"]
    publish(PAGE, "envelope", markdown_table(header, rows))


if __name__ == "__main__":
    sys.exit(run([power, verdict, envelope]))
