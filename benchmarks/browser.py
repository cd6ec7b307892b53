"""Waits as a user meets them in Chromium, each on a server that has not yet done that work."""

import os
import statistics
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import mfb_core as mfb
from benchmarks.publish import markdown_table, publish
from tests.browser.driver import Visitor, chromium, dashboard

RUNS = int(os.environ.get("RUNS", 11))
_CONTENT = """() => [...document.querySelectorAll('.js-plotly-plot, .mfb-table')]
    .filter(part => part.checkVisibility()).map(shown => shown.textContent).join()"""
# Notes the time whenever the charts or tables have changed, the page has the text, and nothing
# is stale or pending. The last note counts: a page may send its charts one by one.
_STOPWATCH = f"""([shown, text]) => setInterval(() => {{
    const now = ({_CONTENT})();
    if (now && now !== shown && document.body.textContent.includes(text)
        && !document.querySelector('[data-testid=stSkeleton], [data-stale=true] .js-plotly-plot')
        && [...document.querySelectorAll('[data-testid="stPlotlyChart"]')]
            .every(chart => chart.querySelector('.ytick')))
        [shown, window.redrawnAt] = [now, Date.now() / 1000];
}}, 20)"""


def wait(visitor: Any, action: Callable[[], object], text: str = "") -> float:
    page = visitor.page
    before = page.evaluate(_CONTENT)
    page.evaluate("window.redrawnAt = null")
    start = time.time()
    action()
    stopwatch = page.evaluate(_STOPWATCH, [before, text])
    page.wait_for_function("window.redrawnAt", polling=100, timeout=30_000)
    visitor.settle()
    page.evaluate("id => clearInterval(id)", stopwatch)
    return float(page.evaluate("window.redrawnAt")) - start


def walk(visitor: Any, url: str, big: Path) -> Iterator[tuple[str, float]]:
    """Yield what was done, and its seconds."""
    page = visitor.page

    def go(label: str, text: str) -> tuple[str, float]:
        link = page.get_by_test_id("stPageLink").get_by_text(label, exact=True)
        return f"Go to {label}", wait(visitor, link.click, text)

    def choose(label: str, option: str) -> float:
        page.get_by_role("combobox", name=label).click()
        page.wait_for_timeout(300)
        return wait(visitor, page.get_by_role("option", name=option, exact=True).click)

    def press(name: str, text: str = "") -> float:
        return wait(visitor, page.get_by_role("radio", name=name, exact=True).click, text)

    yield "First result", wait(visitor, partial(page.goto, url), "Volatility clusters")
    yield go("Bands", "The bands through time")
    yield "Bands: another scale", press("5")
    yield go("P-values", "can be relied on")
    yield go("Sub-periods", "Rolling p-values")
    field = page.locator('input[aria-label="Length"]')
    field.fill("500")
    yield "Sub-periods: another window length", wait(visitor, partial(field.press, "Enter"))
    yield "Sub-periods: calendar blocks", press("Calendar blocks", "Every test, by block")
    yield go("Classroom", "Its correlogram")
    yield "Classroom: another lesson", press("4 · Spectra", "MFB p-value")
    yield go("Overview", "Variance by cycle length")
    yield "Overview: another transform", choose("Transform", "Differences")
    yield "Overview: another example", choose("Example", "US economy, ten series")
    yield go("Screen", "series, with")
    visitor.go("Overview")
    upload = partial(visitor.click("File").page.locator("input[type=file]").set_input_files, big)
    yield "Upload a million rows", wait(visitor, upload, "returns of Close")


def main() -> None:
    y = mfb.simulate("N3", 1_000_000)[:, 0]
    times = pd.date_range("2020", periods=len(y), freq="min", name="Date")
    waits = defaultdict(list)
    with tempfile.TemporaryDirectory() as spare, chromium() as browser:
        big = Path(spare, "big.csv")
        pd.Series(100 * np.exp(y.cumsum() / 1000), times, name="Close").round(6).to_csv(big)
        for _ in range(RUNS):
            with dashboard() as server:
                visitor = Visitor(browser)
                for name, seconds in walk(visitor, server.url, big):
                    waits[name].append(seconds)
                visitor.context.close()
    rows = [[name, f"{statistics.median(runs):.1f}"] for name, runs in waits.items()]
    publish("performance.md", "browser", markdown_table(["Action", "Seconds"], rows))


if __name__ == "__main__":
    main()
