"""False alarms and power of the search for a stretch."""

import sys
from functools import partial

import numpy as np

import mfb_core as mfb
from benchmarks import cases
from benchmarks.publish import markdown_table, publish
from benchmarks.rates import DRAWS, LEVEL, marked, percent, run, size_rows
from mfb_core.util import Floats

PAGE = "calibration.md"
#: Each spell's length, its AR coefficient, and the pass mark.
SPELLS = ((125, 0.45, 62), (250, 0.3, 66), (1000, 0.14, 68))


def _false_alarm(model: str, nobs: int, seed: int) -> bool:
    return mfb.locate(cases.null(model, nobs, seed), draws=DRAWS, seed=seed).pvalue <= LEVEL


def located_nulls() -> None:
    models = {model: cases.NULLS[model] for model in ("N1", "N4", "N7")}
    rows = size_rows("locate", models, (300, 2500), _false_alarm, lambda _: 6.5)
    publish(
        PAGE, "located-nulls", markdown_table(["Model", "What it is", "T = 300", "T = 2,500"], rows)
    )


def spell(length: int, beta: float, seed: int) -> tuple[Floats, int]:
    """2,500 values of GARCH noise, autoregressive from a random start on. And that start."""
    y = cases.garch(2500, seed)
    start = int(np.random.default_rng([seed, 1]).integers(1, len(y) - length))
    for t in range(start, start + length):
        y[t] += beta * y[t - 1]
    return y, start


def _spell_found(length: int, beta: float, seed: int) -> list[float]:
    y, start = spell(length, beta, seed)
    found = mfb.locate(y, draws=DRAWS, seed=seed)
    overlaps = found.start < start + length and start < found.stop
    return [found.pvalue <= LEVEL, overlaps if found.pvalue <= LEVEL else np.nan]


def spells() -> None:
    rows = []
    for length, beta, least in SPELLS:
        name = f"{length:,} values with AR {beta}"
        found, overlaps = percent(name, partial(_spell_found, length, beta))
        rows.append([name, marked(name, found, least), f"{overlaps:.1f}"])
    publish(PAGE, "spells", markdown_table(["Spell", "Found", "Of those, overlapping it"], rows))


def _long_null(model: str, seed: int) -> list[bool]:
    y = cases.null(model, 30_000, seed)
    scan = mfb.rolling_test(y, 750, 75, draws=99, seed=seed, limit=True).scan_pvalue
    return [mfb.locate(y, draws=99, seed=seed).pvalue <= LEVEL, scan <= LEVEL]


def _uneven(make: cases.Maker, seed: int) -> bool:
    y = make(1000, seed)
    effect = mfb.Pattern("lag", 1, 1.0, 0.0).effect(y)
    return mfb.evenness(y, effect, draws=DRAWS, seed=seed).pvalue <= LEVEL


def _half(nobs: int, seed: int) -> Floats:
    return np.append(cases.at_lag(1, 0.3, nobs // 2, seed), cases.noise(nobs // 2, seed + 2**50))


def search_checks() -> None:
    rows = []
    for model in ("N1", "N7"):
        rates = percent(model, partial(_long_null, model), 1000)
        for test, rate in zip(("`locate`", "The scan"), rates, strict=True):
            name = f"{test} by the limit, {model}, T = 30,000 (1,000 samples)"
            rows.append([name, marked(name, rate, most=6.5)])
    makers: dict[str, cases.Maker] = {
        "AR 0.3 throughout": partial(cases.at_lag, 1, 0.3),
        "AR 0.3 throughout, GARCH": partial(cases.at_lag, 1, 0.3, shocks=cases.garch),
        "AR 0.3 in the first half only": _half,
    }
    for name, make in makers.items():
        rate = percent(name, partial(_uneven, make))[0]
        rows.append([f"`evenness`, {name}, T = 1,000", f"{rate:.1f}"])
    publish(PAGE, "search-checks", markdown_table(["Case", "Rejected"], rows))


if __name__ == "__main__":
    sys.exit(run([spells, located_nulls, search_checks]))
