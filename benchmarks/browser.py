"""Waits as a user meets them in Chromium, each on a server that has not yet done that work."""

import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import mfb_core as mfb
from benchmarks.against_release import RELEASE, release_folder
from benchmarks.publish import markdown_table, passes, publish
from tests.browser.driver import ROOT, Visitor, chromium, dashboard, free_port, running

RUNS = 3
_CONTENT = """() => [...document.querySelectorAll('.js-plotly-plot, .mfb-table')]
    .map(shown => shown.textContent).join()"""
# The page has the text, nothing is stale or pending, and its charts and tables have changed.
_REDRAWN = f"""([before, text]) => {{
    const now = ({_CONTENT})();
    return now && now !== before && document.body.textContent.includes(text)
        && !document.querySelector('[data-testid=stSkeleton], [data-stale=true] .js-plotly-plot')
        && [...document.querySelectorAll('[data-testid="stPlotlyChart"]')]
            .every(chart => chart.querySelector('.ytick'));
}}"""
_MOST_POINTS = """() => Math.max(...[...document.querySelectorAll('.js-plotly-plot')]
    .flatMap(chart => chart._fullData.map(trace => trace.x?.length ?? 0)))"""


def wait(visitor: Any, action: Callable[[], object], text: str = "") -> float:
    before = visitor.page.evaluate(_CONTENT)
    start = time.perf_counter()
    action()
    visitor.page.wait_for_function(_REDRAWN, arg=[before, text], polling=20, timeout=30_000)
    seconds = time.perf_counter() - start
    visitor.settle()
    return seconds


def walk(visitor: Any, url: str, big: Path) -> Iterator[tuple[str, float, float]]:
    """Yield what was done, its seconds and its target."""
    page = visitor.page

    def go(label: str, text: str) -> tuple[str, float, float]:
        link = page.get_by_test_id("stPageLink").get_by_text(label, exact=True)
        return f"Go to {label}", wait(visitor, link.click, text), 1

    def choose(label: str, option: str) -> float:
        page.get_by_role("combobox", name=label).click()
        page.wait_for_timeout(300)
        return wait(visitor, page.get_by_role("option", name=option, exact=True).click)

    def press(name: str, text: str = "") -> float:
        return wait(visitor, page.get_by_role("radio", name=name, exact=True).click, text)

    yield "First result, with `make run` or `mfb app`", wait(visitor, partial(page.goto, url)), 3
    yield go("Bands", "White noise gives each band")
    yield "Bands: another scale", press("5"), 1
    yield go("P-values", "False alarms")
    yield go("Sub-periods", "scan p")
    field = page.locator('input[aria-label="Length"]')
    field.fill("500")
    yield "Sub-periods: another window length", wait(visitor, partial(field.press, "Enter")), 1
    yield "Sub-periods: calendar blocks", press("Calendar blocks", "Holm"), 1
    yield go("Screen", "series, with")
    yield go("Classroom", "packets")
    yield "Classroom: another lesson", press("2 · Shape a spectrum", "MFB p-value"), 1
    for lesson in ("4 · False alarms", "5 · Power"):
        visitor.click(lesson)
        run = page.get_by_role("button", name="Run the simulation").first.click
        yield f"Classroom: run {lesson[4:].lower()}", wait(visitor, run, " error"), 5
    yield go("Overview", "Variance by cycle length")
    yield "Overview: another transform", choose("Transform", "Differences"), 1
    upload = partial(visitor.click("File").page.locator("input[type=file]").set_input_files, big)
    yield "Upload a million rows", wait(visitor, upload, "999,999 values"), 10


def plain_start(browser: Any, folder: Path) -> float:
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    command = [sys.executable, "-m", "streamlit", "run", "app.py", f"--server.port={port}"]
    with running([*command, "--server.headless=true"], f"{url}/_stcore/health", cwd=folder):
        visitor = Visitor(browser)
        seconds = wait(visitor, partial(visitor.page.goto, url))
        visitor.context.close()
    return seconds


def main() -> None:
    y = mfb.simulate("N3", 1_000_000)[:, 0]
    times = pd.date_range("2020", periods=len(y), freq="min", name="Date")
    # For each action and its target: the waits here, and those in the release.
    waits: dict[tuple[str, float], tuple[list[float], list[float]]] = defaultdict(lambda: ([], []))
    points = 0
    with release_folder() as old, chromium() as browser:
        big = old / "big.csv"
        pd.Series(100 * np.exp(y.cumsum() / 1000), times, name="Close").round(6).to_csv(big)
        for _, (side, folder) in product(range(RUNS), enumerate((ROOT, old))):
            first = plain_start(browser, folder)
            waits["First result, with plain `streamlit run`", 3][side].append(first)
            with dashboard(cwd=folder) as server:
                visitor = Visitor(browser)
                for name, seconds, target in walk(visitor, server.url, big):
                    waits[name, target][side].append(seconds)
                    if folder == ROOT and visitor.page.locator(".js-plotly-plot").count():
                        points = max(points, visitor.page.evaluate(_MOST_POINTS))
                visitor.context.close()
    rows = []
    for (name, target), sides in waits.items():
        now, before = map(statistics.median, sides)
        passes(f"{name}: {target} s", now <= target)
        rows.append([name, f"{now:.1f}", f"{before:.1f}", f"{now / before:.1f}"])
    table = markdown_table(["Action", "Seconds", f"Release {RELEASE}", "Ratio"], rows)
    publish("performance.md", "browser", f"{table}\n\nThe longest trace had {points:,} points.")


if __name__ == "__main__":
    main()
