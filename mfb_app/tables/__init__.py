"""Results as tables: ``exact`` has every digit, for export, and ``shown`` is for reading."""

from mfb_app.tables import (
    bands,
    findings,
    lessons,
    model,
    noise,
    paper,
    parts,
    periods,
    single_tests,
)

__all__ = [
    "bands",
    "findings",
    "lessons",
    "model",
    "noise",
    "paper",
    "parts",
    "periods",
    "single_tests",
]
