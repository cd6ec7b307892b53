"""How long work can go on after its tab has closed: the longest wait between two checkpoints."""

import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import count

import pandas as pd

from benchmarks import cases
from benchmarks.publish import markdown_table, passes, publish
from mfb_app import tables
from mfb_app.analysis import period_table
from mfb_app.data import as_table
from mfb_app.hosting.offloading import worker_processes
from mfb_app.hosting.remembering import Tracker
from mfb_app.recipe import Recipe, Settings, run
from mfb_app.report import build_report
from mfb_core import ModelSpec
from mfb_core.util import Progress

NOBS, MOST_SECONDS = 250_000, 3


def every_step(nobs: int, track: Tracker, settings: Settings) -> None:
    """All that the pages can ask of a series of hourly load."""
    hours = pd.date_range("1995-01-02", periods=nobs, freq="h")
    load, other = cases.hourly_load(nobs), cases.garch(nobs, 1)
    other[nobs // 3] = 40 * nobs**0.5
    table = as_table(pd.DataFrame({"load": load, "other": other}, hours))
    recipe = Recipe(settings=settings, against=str(hours[nobs // 2].date()), inputs=("other",))
    result = run(table, recipe, track=track)
    build_report(result)
    tables.parts.shown(result.analysis)
    period_table.by_period(result.analysis, recipe.blocks)
    _ = result.changing(against="volatility").compared
    _ = result.changing(model=ModelSpec(ar=2), standardize=True).verdict
    _ = run(table, Recipe.of({"column": "other", "draws": settings.draws}), track=track).messages
    _ = result.changing(find_model=True).model


def main() -> int:
    longest: dict[str, float] = defaultdict(float)
    labels = ["Between steps"]
    last, in_the_search = time.perf_counter(), count()

    def note(_: float = 0) -> None:
        nonlocal last
        now = time.perf_counter()
        longest[labels[-1]] = max(longest[labels[-1]], now - last)
        last = now
        # The last step takes minutes, and is left as a visitor would leave it.
        if labels[-1] == "Searching for a model" and next(in_the_search) > 10:
            raise CancelledError

    @contextmanager
    def track(label: str) -> Iterator[Progress]:
        note()
        labels.append(label)
        yield note
        note()
        labels.pop()

    with worker_processes(), suppress(CancelledError):
        every_step(NOBS, track, Settings(draws=199))
    slowest = sorted(longest, key=longest.__getitem__, reverse=True)
    print(markdown_table(["Step", "Seconds"], [[s, f"{longest[s]:.1f}"] for s in slowest]))
    text = (
        f"On {NOBS:,} hourly values, the longest wait between two checkpoints in or between "
        f"{len(longest) - 1} steps is {longest[slowest[0]]:.1f} seconds."
    )
    publish("performance.md", "stopping", text)
    return int(not passes(f"At most {MOST_SECONDS} seconds", longest[slowest[0]] <= MOST_SECONDS))


if __name__ == "__main__":
    sys.exit(main())
