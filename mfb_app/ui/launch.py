"""Run Streamlit's server in this process."""

import gc
from collections.abc import Mapping
from pathlib import Path

from streamlit.web import cli

import mfb_app.report
import mfb_app.ui.frame  # noqa: F401
from mfb_app.charts.series import series_chart
from mfb_app.data import load_example, prepare


def run(script: Path, options: Mapping[str, object]) -> None:
    # The imports and a first chart are slow, and the first visitor should not wait for them.
    series_chart(prepare(load_example("wti"))).to_json()
    # Streamlit collects garbage after every page. It need not go through the libraries each time.
    gc.freeze()
    flags = [f"--{name}={value}" for name, value in options.items()]
    cli.main(["run", str(script), *flags], prog_name="streamlit")
