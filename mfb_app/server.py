"""Start the dashboard from a checkout or from an installed package."""

from importlib import import_module
from pathlib import Path

from mfb_app.config import limits, tickers_enabled


def entry_script() -> Path:
    package = Path(__file__).parent
    installed = package / "dashboard" / "app.py"
    return installed if installed.exists() else package.parent / "app.py"


def serve(host: str, port: int | None, browser: bool) -> None:
    tickers_enabled()  # a mistyped setting should stop the start, not the first visitor
    flags = {
        "server.address": host,
        "server.port": port,
        "server.maxUploadSize": limits().max_file_mb,
        "server.headless": None if browser else "true",
    }
    # Loaded now, the first visitor does not wait for it.
    launcher = import_module("mfb_app.ui.launch")
    launcher.run(
        entry_script(), {name: value for name, value in flags.items() if value is not None}
    )
