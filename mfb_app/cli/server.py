"""Start the dashboard from a checkout or from an installed package."""

from pathlib import Path

from mfb_app.config import limits, team_folder, tickers_enabled


def entry_script() -> Path:
    package = Path(__file__).parents[1]
    installed = package / "dashboard" / "app.py"
    return installed if installed.exists() else package.parent / "app.py"


def serve(host: str, port: int | None, browser: bool) -> None:
    from mfb_app.ui.launch import run  # the other commands need no Streamlit

    # A mistyped setting should stop the start, not the first visitor.
    tickers_enabled()
    team_folder()
    flags = {
        "server.address": host,
        "server.port": port,
        "server.maxUploadSize": limits().max_file_mb,
        "server.headless": None if browser else True,
    }
    run(entry_script(), {name: value for name, value in flags.items() if value is not None})
