"""Self-contained HTML files: one with everything about a series, and one of a screen."""

from mfb_app.report.document import build_report
from mfb_app.report.screen import build_screen_report

__all__ = ["build_report", "build_screen_report"]
