"""Run Streamlit's server in this process."""

import gc
import importlib
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware
from streamlit.web.cli import main_run

from mfb_app.charts.series import series_chart
from mfb_app.data import load_example, prepare
from mfb_app.hosting.offloading import wait_for_workers, worker_processes
from mfb_app.ui.gate import Gate


def run(script: Path, options: Mapping[str, object]) -> None:
    # Streamlit looks for its settings beside the program that was started.
    sys.argv = [str(script)]
    app = st.App(script, middleware=[Middleware(Gate)], lifespan=_lifespan)
    app.run(config=_from_environment(script) | dict(options))


def _from_environment(script: Path) -> dict[str, object]:
    """The STREAMLIT_ variables, which only Streamlit's own command line reads."""
    given = main_run.make_context("run", [str(script)]).params
    return {
        name.replace("_", "."): value
        for name, value in given.items()
        if "_" in name and value not in (None, ())
    }


def _warm_up() -> None:
    """The imports and a first chart are slow, and no visitor should wait for them."""
    for module in ("mfb_app.report", "scipy.signal"):
        importlib.import_module(module)
    series_chart(prepare(load_example("wti"))).figure("").to_json()
    wait_for_workers()
    # The collector need not go through the libraries each time.
    gc.freeze()


@asynccontextmanager
async def _lifespan(_: object) -> AsyncIterator[None]:
    def show() -> None:
        base = st.get_option("server.baseUrlPath").strip("/")
        webbrowser.open(f"http://localhost:{st.get_option('server.port')}/{base}")

    # Here, since a server that is told to stop ends the process without returning.
    with worker_processes():
        _warm_up()
        if not st.get_option("server.headless"):
            # A moment later, when the server has settled on a port and listens.
            threading.Timer(0.5, show).start()
        yield
