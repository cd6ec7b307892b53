"""False alarms and power of the checks of forecast errors."""

import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

import mfb_core as mfb
from benchmarks import cases
from benchmarks.publish import markdown_table, publish
from benchmarks.rates import DRAWS, LEVEL, marked, percent, run
from mfb_app.analysis.verdicts import diagnosed
from mfb_app.data import as_table, prepare
from mfb_app.recipe import Settings
from mfb_app.screening.accuracy import Accuracy
from mfb_app.screening.rows import Screened, with_bias_tested
from mfb_core.util import Floats
from tests.samples import planner

PRODUCTS, BIASED, REPS = 200, 20, 100
#: The errors' AR coefficient, the months and the drifting products; then the two pass marks.
DESIGNS = (
    (0.0, 60, 0, 19, 10), (0.5, 60, 0, 10, 10), (0.0, 36, 5, 18, 10), (0.5, 36, 5, 6, 10),
    (0.7, 36, 5, 0, 100), (0.5, 12, 0, 0, 100),
)  # fmt: skip


def _flagged(ar: float, months: int, drifting: int, seed: int) -> tuple[int, int, int]:
    """Of the biased, of those that drift off, and of the sound."""
    frame = planner(PRODUCTS, months, BIASED, ar, seed)
    for number, end in enumerate(np.linspace(3, 12, drifting), BIASED):
        own = frame["Product"] == f"P{number}"
        spread = (frame["Actual"] - frame["Forecast"])[own].std()
        frame.loc[own, "Forecast"] -= np.linspace(0, end * spread, months)
    # A screen's own flags, without its verdicts and findings, on which they do not depend.
    errors = (frame["Actual"] - frame["Forecast"]).to_numpy().reshape(PRODUCTS, months)
    rows = [Screened("", accuracy=Accuracy(mfb.bias_test(own), None)) for own in errors]
    flags = [bool(row.biased) for row in with_bias_tested(rows, LEVEL)]
    sound = BIASED + drifting
    return sum(flags[:BIASED]), sum(flags[BIASED:sound]), sum(flags[sound:])


def bias() -> None:
    rows = []
    for ar, months, drifting, least, most in DESIGNS:
        name = f"{f'AR {ar}' if ar else 'White'}, {months} months"
        with ProcessPoolExecutor() as pool:
            counts = list(pool.map(partial(_flagged, ar, months, drifting), range(REPS)))
        right, drifted, false = np.array(counts).T
        share = 100 * np.mean(false / np.maximum(right + drifted + false, 1))
        of_drifting = f"{drifted.mean():.1f}" if drifting else ""
        rows.append(
            [name, marked(name, right.mean(), least), of_drifting, marked(name, share, most=most)]
        )
    header = ["Errors", "Of the 20, flagged", "Of 5 that drift off", "Of the flagged, % false"]
    publish("calibration.md", "bias", markdown_table(header, rows))


def overlapping(horizon: int, nobs: int, seed: int, shocks: cases.Maker = cases.noise) -> Floats:
    """Sound errors of forecasts made ``horizon`` steps ahead."""
    sums = np.convolve(shocks(nobs + horizon - 1, seed), np.ones(horizon), "valid")
    return np.asarray(sums / horizon**0.5)


def unsound(horizon: int, nobs: int, seed: int) -> Floats:
    slow = 0.19**0.5 * cases.at_lag(1, 0.9, nobs, seed + 2**50)
    return np.asarray(overlapping(horizon, nobs, seed) + slow)


def _claimed(make: Callable[[int, int, int], Floats], horizon: int, seed: int) -> bool:
    series = prepare(as_table(make(horizon, 200, seed)), horizon=horizon)
    verdict = diagnosed(series.values, Settings(), **series.for_verdict)
    return verdict.rejected or bool(verdict.decomposition().parts)


def _white(_: int, nobs: int, seed: int) -> Floats:
    return cases.noise(nobs, seed)


def horizons() -> None:
    designs: dict[str, tuple[Callable[[int, int, int], Floats], tuple[float, ...], float]] = {
        "Sound: sums of Gaussian shocks": (overlapping, (0, 0, 0), 6.5),
        "Sound: sums of GARCH shocks": (partial(overlapping, shocks=cases.garch), (0, 0, 0), 6.5),
        "Sound: white noise": (_white, (0, 0, 0), 6.5),
        "The first, plus as much AR 0.9": (unsound, (86, 43, 0), 100),
    }
    rows = []
    for name, (make, leasts, most) in designs.items():
        rates = (percent(f"{name} {h}", partial(_claimed, make, h), 1000)[0] for h in (2, 4, 12))
        rows.append(
            [name, *(marked(name, *each, most) for each in zip(rates, leasts, strict=True))]
        )
    publish("calibration.md", "horizons", markdown_table(["Errors", "h = 2", 4, 12], rows))


def _linked(errors: cases.Maker, other: cases.Maker, weight: float, seed: int) -> bool:
    x = other(153, seed + 2**50)
    return mfb.input_test(errors(150, seed) + weight * x[:-3], x[3:], draws=DRAWS).rejected


def _with_shared_volatility(seed: int) -> bool:
    errors = cases.garch(150, seed)
    return mfb.input_test(
        errors, np.abs(errors) * cases.noise(150, seed + 2**50), draws=DRAWS
    ).rejected


def _walk(nobs: int, seed: int) -> Floats:
    return cases.noise(nobs, seed).cumsum()


_AR6, _AR9 = partial(cases.at_lag, 1, 0.6), partial(cases.at_lag, 1, 0.9)
UNRELATED: dict[str, Callable[[int], bool]] = {
    "White errors and input": partial(_linked, cases.noise, cases.noise, 0),
    "White errors, and a walk": partial(_linked, cases.noise, _walk, 0),
    "AR 0.6 errors, and AR 0.9": partial(_linked, _AR6, _AR9, 0),
    "AR 0.6 errors, and a walk": partial(_linked, _AR6, _walk, 0),
    "Errors of four steps, and AR 0.9": partial(_linked, partial(overlapping, 4), _AR9, 0),
    "Shared volatility": _with_shared_volatility,
}
RELATED = partial(_linked, cases.noise, cases.noise, 0.4)


def inputs() -> None:
    rows = [[name, marked(name, percent(name, f)[0], most=7)] for name, f in UNRELATED.items()]
    name = "A weight of 0.4 at lag 3"
    rows.append([name, marked(name, percent(name, RELATED)[0], 90)])
    publish("calibration.md", "inputs", markdown_table(["", "Rejected"], rows))


if __name__ == "__main__":
    sys.exit(run([bias, horizons, inputs]))
