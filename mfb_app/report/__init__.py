"""One HTML file with the whole analysis, which opens offline and prints."""

from mfb_app.report.document import build_report

__all__ = ["build_report"]
