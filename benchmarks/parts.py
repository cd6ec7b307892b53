"""Is what users read of a series true? Every rate here is taken through `explain`."""

import sys
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from benchmarks import cases, mixtures
from benchmarks.publish import markdown_table, publish
from benchmarks.rates import DRAWS, marked, percent, run
from mfb_app import findings
from mfb_app.notebook import Explanation, explain
from mfb_core.util import Floats

PAGE, REPS = "calibration.md", 300
#: The step of dates that gives a calendar these periods.
_STEPS = {(7,): "D", (12,): "MS", (24, 168): "h"}


def told(y: Floats, seed: int, step: str | None = None) -> Explanation:
    """Undated, unless a ``step`` is given. Undated gaps are empty cells, which keep their place."""
    dates = pd.date_range("1970-01-05", periods=len(y), freq=step) if step else None
    return explain(pd.Series(y, dates, name="x"), draws=DRAWS, seed=seed % 2**31)


def judged_mixture(missing: float, seed: int) -> tuple[bool, bool]:
    mixture = mixtures.mixture(seed)
    y = cases.with_gaps(mixture.y, "at random", missing, seed)
    return mixture.judged(told(y, seed).decomposition.parts)


def mixed() -> None:
    rows = []
    for missing, least, most in ((0, 90, 4), (0.1, 85, 5)):
        name = f"Mixtures, {missing:.0%} missing"
        right, false = percent(name, partial(judged_mixture, missing), 1000)
        rows.append([f"{missing:.0%}", marked(name, right, least), marked(name, false, most=most)])
    publish(PAGE, "mixtures", markdown_table(["Missing", "Right", "With a false part"], rows))


def claims_a_part(make: cases.Maker, nobs: int, seed: int) -> bool:
    """A move of the level, a season or a regular cycle."""
    parts = told(make(nobs, seed), seed).decomposition.parts
    return any(part.kind != "spike" and not part.irregular for part in parts)


def noises() -> None:
    rows = []
    for name, make in mixtures.NOISES.items():
        is_hard = "t4" in name or "slow" in name
        row = [name]
        for nobs in (100, 500):
            most = 100 if "slow" in name and nobs == 100 else 15 if is_hard else 8
            rate = percent(f"{name} {nobs}", partial(claims_a_part, make, nobs), REPS)[0]
            row.append(marked(f"{name}, T = {nobs}", rate, most=most))
        rows.append(row)
    publish(PAGE, "noises", markdown_table(["Noise", "T = 100", "T = 500"], rows))


def is_one_undated_cycle(make: cases.Maker, period: float, nobs: int, seed: int) -> bool:
    rhythms = [part for part in told(make(nobs, seed), seed).decomposition.parts if part.period]
    return [(p.kind, p.throughout, abs((p.period or 0) / period - 1) < 0.15) for p in rhythms] == [
        ("cycle", True, True)
    ]


def swings() -> None:
    makers: dict[str, tuple[cases.Maker, float]] = {
        "A tone whose phase drifts": (mixtures.drifting_tone, 20),
        "AR(1.4, -0.8)": (partial(cases.arma, [1.4, -0.8], []), 9.4),
    }
    rows = []
    for name, (make, period) in makers.items():
        row = [name]
        for nobs in (600, 3000):
            trial: Callable[[int], bool] = partial(is_one_undated_cycle, make, period, nobs)
            row.append(marked(f"{name}, T = {nobs}", percent(f"{name} {nobs}", trial, REPS)[0], 90))
        rows.append(row)
    publish(PAGE, "swings", markdown_table(["Series", "T = 600", "T = 3,000"], rows))


def _planted(case: cases.Planted, seed: int) -> list[float]:
    found = told(case.make(cases.PLANTED_LENGTH, seed), seed, _STEPS.get(case.periods))
    if not found.verdict.rejected:
        return [False, np.nan, np.nan]
    said = findings.of(found.result.analysis)
    return [True, bool(said) and case.is_told(said[0]), len(said) > 1]


def planted() -> None:
    rows = []
    for case in cases.PLANTED:
        rejected, right, extra = percent(case.name, partial(_planted, case), REPS)
        rows.append([case.name, f"{rejected:.1f}", marked(case.name, right, 90), f"{extra:.1f}"])
    header = ["Planted", "Rejected", "First finding right", "A second finding"]
    publish(PAGE, "findings", markdown_table(header, rows))


def _colour(make: cases.Maker, nobs: int, seed: int) -> list[float]:
    found = told(make(nobs, seed), seed)
    is_pink = any("pink noise" in what for what in found.parts["What"])
    return [is_pink, found.decomposition.colour.effective_nobs or np.inf]


def colours() -> None:
    rows = []
    for name, beta in (("Pink noise", None), ("AR(0.5)", 0.5), ("AR(0.8)", 0.8)):
        row = [name]
        for nobs, least in ((300, 75), (2000, 95)):
            trials = np.array([_colour(mixtures.NOISES[name], nobs, seed) for seed in range(REPS)])
            named, cell = 100 * trials[:, 0].mean(), f"{name}, T = {nobs}"
            row.append(marked(cell, named, most=5) if beta else marked(cell, named, least))
        if beta:
            ratio = 100 * np.median(trials[:, 1]) / (nobs * (1 - beta) / (1 + beta))
            row.append(marked(f"{name}, its worth", ratio, 85, 115))
        rows.append(row if beta else [*row, "none exists"])
    header = ["Noise", "Called pink, T = 300", "T = 2,000", "Median worth, % of the true one"]
    publish(PAGE, "colours", markdown_table(header, rows))


if __name__ == "__main__":
    sys.exit(run([planted, mixed, noises, swings, colours]))
