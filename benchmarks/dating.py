"""At which frequencies, and when: found and false rates, from a table as a user's data goes."""

import re
import sys
import zlib
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import pandas as pd

from benchmarks import cases, dated_cases
from benchmarks.dated_cases import PlantedChange, PlantedCycle, overlap
from benchmarks.publish import markdown_table, publish
from benchmarks.rates import DRAWS, marked, run
from mfb_app import findings, wording
from mfb_app.analysis.timing import timing
from mfb_app.analysis.whole_series import Analysis
from mfb_app.notebook import Explanation, explain
from mfb_core.util import Floats

PAGE, REPS = "calibration.md", 300


def _told(y: Floats, seed: int) -> Explanation:
    """Daily values, so that the calendar is searched too, and with the transform left automatic."""
    days = pd.date_range("2015-01-05", periods=len(y))
    return explain(pd.Series(y, days, name="x"), draws=DRAWS, seed=seed % 2**31)


def _analysis(y: Floats, seed: int) -> Analysis:
    return _told(y, seed).result.analysis


def _cycles_named(analysis: Analysis) -> int:
    return sum(finding.kind == "cycle" for finding in findings.of(analysis))


def _trials(name: str, trial: Callable[[int], list[float]], reps: int = REPS) -> Floats:
    """A row for each figure that ``trial(seed)`` gives."""
    first = zlib.crc32(name.encode()) * reps
    with ProcessPoolExecutor() as pool:
        return np.array(list(pool.map(trial, range(first, first + reps), chunksize=25)), float).T


def _percent(name: str, outcomes: Floats, least: float = 0, most: float = 100) -> str:
    return marked(name, 100 * float(np.mean(outcomes)), least, most)


def _median(name: str, overlaps: Floats, least: float) -> str:
    marked(f"{name}, overlap", float(np.nanmedian(overlaps)), least)
    return f"{np.nanmedian(overlaps):.2f}"


def _cycle_trial(planted: PlantedCycle, missing: float, seed: int) -> list[float]:
    """The overlap, or NaN; whether it got dates; and how many cycles were named."""
    analysis = _analysis(cases.with_gaps(planted.make(seed), "at random", missing, seed), seed)
    named = _cycles_named(analysis)
    for cycle in analysis.cycles():
        if abs(cycle.period / planted.period - 1) < 0.03:
            shared = overlap((cycle.start, cycle.stop), (planted.start, planted.stop))
            return [shared, not cycle.throughout, named]
    return [np.nan, False, named]


def dated_cycles() -> None:
    rows = []
    for planted in dated_cases.CYCLES:
        row = [planted.name]
        for missing, least, least_overlap in ((0, 90, 0.85), (0.1, 80, 0.8)):
            name = f"{planted.name}, {missing:.0%} missing"
            overlaps = _trials(name, partial(_cycle_trial, planted, missing))[0]
            row += [
                _percent(name, ~np.isnan(overlaps), least),
                _median(name, overlaps, least_overlap),
            ]
        rows.append(row)
    header = ["Cycle", "Found", "Overlap", "Found, 10% missing", "Overlap"]
    publish(PAGE, "dated-cycles", markdown_table(header, rows))


def _bands_trial(planted: PlantedCycle, seed: int) -> list[float]:
    """With whether the answer on Bands names the cycle's band, and one over two bands away."""
    analysis = _analysis(planted.make(seed), seed)
    sentence, named = (
        wording.bands.answer(analysis, 5).sentence,
        _cycles_named(analysis),
    )
    spans = re.findall(r"(?:over ([\d.]+)|([\d.]+) to ([\d.]+)) days", sentence)
    edges = [
        (0 if over else 64 / float(long), 64 / float(over or short)) for over, short, long in spans
    ]
    own = 64 / planted.period
    return [
        any(not cycle.throughout for cycle in analysis.cycles()),
        named > 1,
        any(low - 0.05 <= own <= high + 0.05 for low, high in edges),
        any(max(low - own, own - high) > 2 for low, high in edges),
    ]


def steady_cycles() -> None:
    rows = []
    for planted in dated_cases.STEADY_CYCLES:
        name = planted.name
        dated, several, own, far = _trials(name, partial(_bands_trial, planted))
        # Coloured noise has an excess of its own, which Bands rightly names.
        far_cell = "" if "AR" in name else _percent(f"{name}, a far band", far, most=3)
        rows.append([
            name, _percent(f"{name}, dated", dated, most=6),
            _percent(f"{name}, several", several, most=5),
            _percent(f"{name}, its band", own, 95), far_cell,
        ])  # fmt: skip
    header = ["Cycle", "Given dates", "Named as several", "Its band named", "A far band named"]
    publish(PAGE, "steady-cycles", markdown_table(header, rows))


def _no_cycle_trial(name: str, nobs: int, seed: int) -> list[float]:
    return [bool(_told(dated_cases.WITHOUT_A_CYCLE[name](nobs, seed), seed).cycles)]


def false_cycles() -> None:
    def cell(name: str, nobs: int) -> str:
        title = f"A cycle in {name}, T = {nobs}"
        return _percent(title, _trials(title, partial(_no_cycle_trial, name, nobs))[0], most=4)

    rows = [[name, cell(name, 200), cell(name, 2000)] for name in dated_cases.WITHOUT_A_CYCLE]
    publish(PAGE, "false-cycles", markdown_table(["Noise", "T = 200", "T = 2,000"], rows))


def _headline_trial(make: cases.Maker, nobs: int, seed: int) -> list[float]:
    return [bool(wording.verdict.answer(_analysis(make(nobs, seed), seed)).found)]


def false_headlines() -> None:
    def cell(name: str, make: cases.Maker, nobs: int) -> str:
        title = f"A headline on {name} noise, T = {nobs}"
        return _percent(
            title, _trials(title, partial(_headline_trial, make, nobs), 2 * REPS)[0], most=6.5
        )

    makers: dict[str, cases.Maker] = {
        "Gaussian": cases.noise,
        "GARCH": cases.garch,
        "Lognormal": dated_cases.LOGNORMAL,
    }
    rows = [[name, cell(name, make, 200), cell(name, make, 2000)] for name, make in makers.items()]
    publish(PAGE, "false-headlines", markdown_table(["White noise", "T = 200", "T = 2,000"], rows))


def _no_change_trial(name: str, nobs: int, seed: int) -> list[float]:
    found = timing(_analysis(dated_cases.WITHOUT_A_CHANGE[name](nobs, seed), seed))
    return [bool(found.regimes), found.changes.rejected]


def false_changes() -> None:
    def cell(name: str, nobs: int) -> str:
        title = f"A change in {name}, T = {nobs}"
        named, rejected = _trials(title, partial(_no_change_trial, name, nobs))
        test = _percent(f"{title}, by the test alone", rejected, most=6.5)
        return f"{_percent(title, named, most=6.5)} ({test})"

    rows = [[name, cell(name, 300), cell(name, 2000)] for name in dated_cases.WITHOUT_A_CHANGE]
    publish(PAGE, "false-changes", markdown_table(["Process", "T = 300", "T = 2,000"], rows))


def _change_trial(planted: PlantedChange, seed: int) -> list[float]:
    told = _told(planted.make(seed), seed)
    truth, regimes = (planted.start, planted.stop), timing(told.result.analysis).regimes
    return [
        overlap((regimes[0].start, regimes[0].stop), truth) if regimes else np.nan,
        bool(told.cycles),
    ]


def changes() -> None:
    rows = []
    for planted in dated_cases.CHANGES:
        name, (least, least_overlap) = planted.name, planted.least
        overlaps, cycles = _trials(name, partial(_change_trial, planted))
        found = _percent(name, ~np.isnan(overlaps), least)
        rows.append([name, found, _median(name, overlaps, least_overlap), _percent(name, cycles)])
    header = ["Change", "Found", "Overlap", "A cycle named too"]
    publish(PAGE, "changes", markdown_table(header, rows))


if __name__ == "__main__":
    TABLES = [dated_cycles, changes, steady_cycles, false_cycles, false_changes, false_headlines]
    sys.exit(run(TABLES))
