"""Results in plain sentences, for the pages, the report and the command line alike."""

from mfb_app.wording import (
    bands,
    comparison,
    inputs,
    mean,
    model,
    noise,
    parts,
    periods,
    pictures,
    pointing,
    reading,
    single_tests,
    timing,
    verdict,
)

__all__ = [
    "bands",
    "comparison",
    "inputs",
    "mean",
    "model",
    "noise",
    "parts",
    "periods",
    "pictures",
    "pointing",
    "reading",
    "single_tests",
    "timing",
    "verdict",
]
