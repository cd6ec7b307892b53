"""The `mfb` command."""

from mfb_app.cli.commands import main

__all__ = ["main"]
