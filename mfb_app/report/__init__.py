"""A self-contained HTML file with everything about a series."""

from mfb_app.report.document import build_report

__all__ = ["build_report"]
