"""Start a dashboard on loopback and drive it in Chromium. The benchmarks use this too."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path
from types import SimpleNamespace

from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[2]
PAGES = ("", "bands", "p_values", "model", "sub_periods", "screen", "classroom")
# The headless shell comes first because it draws no window of its own, and so is quicker.
_BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, map(shutil.which, _BROWSERS)), None)
# A page looks idle until a busy server begins the run that it asked for. 0x5a starts that request.
_WATCH = """const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (data) {
    if (data[0] === 0x5a) {
        window.unanswered = true;
        this.addEventListener('message', () => { window.unanswered = false; }, {once: true});
    }
    send.call(this, data);
};"""
_IDLE = """() => window.unanswered !== true
    && document.querySelector('[data-test-script-state="notRunning"]')
    && document.querySelector('h1, .mfb-box')
    && !document.querySelector('[data-stale="true"], [data-testid="stSkeleton"]')
    && [...document.querySelectorAll('[data-testid="stPlotlyChart"]')]
        .every(chart => chart.querySelector('.main-svg'))"""

_FIRST_SCREEN = """() => {
    const main = document.querySelector('[data-testid="stMain"]');
    const chart = main.querySelector('.js-plotly-plot')?.getBoundingClientRect();
    const shown = which => [...main.querySelectorAll(which)].filter(e => e.checkVisibility());
    const top = element => element.getBoundingClientRect().top;
    const prose = shown('h1, p, li, .mfb-box:not(:has(h1))').filter(
        e => top(e) < (chart?.top ?? innerHeight) - 5 && !e.closest('a, button, label, summary'));
    const controls = '[data-testid$="Button"], [data-testid$="Input"], [data-testid$="box"], '
        + '[data-testid="stButtonGroup"], [data-testid="stMultiSelect"], summary';
    return {
        words: prose.map(e => e.innerText).join(' ').match(/[\\p{L}\\d]\\S*/gu)?.length ?? 0,
        controls: shown(controls).filter(
            e => top(e) < innerHeight && !e.parentElement.closest(controls)).length,
        bottom: chart?.bottom ?? null,
    };
}"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def running(command, ready_url, cwd=ROOT, env=None, **options):
    """Run a server until the block ends. Yields its process and a way to read its log."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "log")
        with path.open("w") as log:
            process = subprocess.Popen(
                command, cwd=cwd, env=os.environ | (env or {}), stdout=log, stderr=log, **options
            )
        try:
            deadline = time.monotonic() + 60
            while not _answers(ready_url):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"{command} did not start:\n{path.read_text()}")
                time.sleep(0.1)
            yield SimpleNamespace(process=process, log=path.read_text)
        finally:
            process.kill()
            process.wait()


def _answers(url):
    try:
        return urllib.request.urlopen(url, timeout=2).status == 200
    except OSError:
        return False


@contextmanager
def dashboard(
    command=(sys.executable, "-m", "mfb_app"), port=None, base="", host="127.0.0.1", **options
):
    port = port or free_port()
    url = f"http://{host}:{port}{base}"
    arguments = [*command, "app", "--host", host, "--port", str(port), "--no-browser"]
    with running(arguments, f"{url}/_stcore/health", **options) as server:
        server.url = url
        yield server


@contextmanager
def chromium(*flags):
    with sync_playwright() as playwright:
        # Only loopback resolves, so nothing that a page asks for can leave the machine.
        offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=[offline, *flags])
        yield browser
        browser.close()


class Visitor:
    """One person's browser, with its own cookies and session."""

    def __init__(self, browser, width=1366, height=900, **options):
        self.context = browser.new_context(viewport={"width": width, "height": height}, **options)
        self.context.add_init_script(_WATCH)
        self.page = self.context.new_page()
        self.requests = []
        self.page.on("request", lambda request: self.requests.append(request.url))

    def open(self, url):
        self.page.goto(url)
        return self.settle()

    def settle(self):
        """Wait until the script has finished and stays so."""
        for _ in range(2):
            self.page.wait_for_timeout(200)
            self.page.wait_for_function(_IDLE, timeout=60_000, polling=50)
        return self

    def go(self, label):
        self.page.get_by_test_id("stPageLink").get_by_text(label, exact=True).click()
        self.page.wait_for_function("label => document.title.startsWith(label)", arg=label)
        return self.settle()

    def click(self, text):
        self.page.get_by_text(text, exact=True).first.click()
        return self.settle()

    def choose(self, label, option):
        field = self.page.get_by_role("combobox", name=label).first
        wanted = self.page.get_by_role("option", name=option, exact=True)
        # A scroll that ends after the click closes the list again.
        for _ in range(10):
            if not wanted.count():
                field.blur()
                field.click()
            with suppress(PlaywrightTimeout):
                wanted.click(timeout=3000)
                return self.settle()
        raise AssertionError(f"{label} does not offer {option}")

    def type(self, label, text):
        field = self.page.locator(f':is(input, textarea)[aria-label="{label}"]')
        field.fill(text)
        field.blur()
        return self.settle()

    def upload(self, name, data):
        if not self.page.locator("input[type=file]").count():
            self.click("File")
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
        with self.page.expect_response(lambda response: "upload_file" in response.url):
            self.page.locator("input[type=file]").set_input_files(file)
        return self.settle()

    def download(self, label):
        with self.page.expect_download(timeout=60_000) as started:
            self.page.get_by_role("button", name=label).first.click()
        return Path(started.value.path()).read_bytes()

    def boxes(self, kind):
        return " ".join(self.page.locator(f".mfb-box.{kind}").all_inner_texts())

    def first_screen(self):
        """The words above the first chart, the page's controls in view, and that chart's bottom."""
        return self.page.evaluate(_FIRST_SCREEN)

    def table(self, index=0):
        """A table on the page, as a list of rows by heading."""
        header, *rows = (
            self.page.locator(".mfb-table")
            .nth(index)
            .evaluate(
                "table => [...table.rows].map(row => [...row.cells].map(cell => cell.textContent))"
            )
        )
        return [dict(zip(header, row, strict=True)) for row in rows]

    def traces(self, index=0):
        """The chart's traces as plotly drew them, with their arrays decoded."""
        return (
            self.page.locator(".js-plotly-plot")
            .nth(index)
            .evaluate(
                """chart => chart._fullData.map(trace => ({name: trace.name,
                y: Array.from(trace.y ?? []), base: Array.from(trace.base ?? [])}))"""
            )
        )
