"""Run Streamlit's server in this process."""

from collections.abc import Mapping
from pathlib import Path

from streamlit.web import cli

import mfb_app.ui.frame  # noqa: F401  (loaded now, so that the first visitor does not wait)


def run(script: Path, options: Mapping[str, object]) -> None:
    flags = [f"--{name}={value}" for name, value in options.items()]
    cli.main(["run", str(script), *flags], prog_name="streamlit")
