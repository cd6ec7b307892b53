"""False alarms and power of the verdict, the envelope and the scan: `make calibrate`."""

import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import mfb_core as mfb
from benchmarks.publish import markdown_table, publish

REPS = 2000
LENGTHS = (100, 300, 1000)
POWER_TARGETS = {1: 57, 3: 38, 5: 24}
VERDICT = mfb.TestSpec("verdict")


def verdict_size(model: str, nobs: int) -> float:
    seed = 10_000 * list(mfb.NULL_MODELS).index(model) + nobs
    return 100 * float(mfb.study(model, nobs, [VERDICT], reps=REPS, draws=999, seed=seed).size[0])


def envelope_and_scan(model: str, nobs: int) -> list[float]:
    alarms = []
    for seed, y in enumerate(mfb.simulate(model, nobs, REPS, seed=nobs).T):
        copies = mfb.resample(y, seed=seed)
        scan = mfb.rolling_test(y, nobs // 5, nobs // 50, seed=seed).scan_pvalue
        alarms.append([*(copies.envelope(scale).outside.any() for scale in (3, 5)), scan <= 0.05])
    return list(100 * np.mean(alarms, axis=0))


def main() -> int:
    misses = []

    def cell(value: float, least: float = 0, most: float = 100) -> str:
        misses.append(not least <= value <= most)
        return f"{value:.1f}" + (" (missed)" if misses[-1] else "")

    with ProcessPoolExecutor() as pool:
        sizes = {m: [pool.submit(verdict_size, m, n) for n in LENGTHS] for m in mfb.NULL_MODELS}
        scans = {
            (model, nobs): pool.submit(envelope_and_scan, model, nobs)
            for model in ("N1", "N4", "N7")
            for nobs in LENGTHS
        }
        rows = []
        for model, jobs in sizes.items():
            most = 9 if model == "N11" else 6.5
            cells = [cell(job.result(), most=most) for job in jobs]
            rows.append([model, mfb.NULL_MODELS[model], *cells, most])
        header = ["Model", "What it is", *(f"T = {nobs}" for nobs in LENGTHS), "At most"]
        publish("calibration.md", "verdict", markdown_table(header, rows))
        rows = [[*key, *(cell(v, most=6.5) for v in job.result())] for key, job in scans.items()]
        header = ["Model", "T", "Envelope, scale 3", "Envelope, scale 5", "Scan"]
        publish("calibration.md", "envelope", markdown_table(header, rows))

    cases = [{"beta": 0.3, "lag": lag} for lag in POWER_TARGETS]
    found = mfb.study("AR", 100, [VERDICT, mfb.TestSpec("aq")], cases, reps=REPS, draws=999)
    rows = [["None (false alarms)", f"{100 * found.size[0]:.1f}", "", f"{100 * found.size[1]:.1f}"]]
    for (lag, least), (ours, aq) in zip(POWER_TARGETS.items(), 100 * found.power, strict=True):
        rows.append([f"0.3 at lag {lag}", cell(ours, least=least), least, f"{aq:.1f}"])
    header = ["Coefficient", "Verdict", "At least", "AQ"]
    publish("calibration.md", "power", markdown_table(header, rows))
    return int(any(misses))


if __name__ == "__main__":
    sys.exit(main())
