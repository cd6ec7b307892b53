"""Findings as records."""

from collections.abc import Sequence

from mfb_app.data import Series
from mfb_app.wording.findings import sentence
from mfb_core import Pattern


def records(patterns: Sequence[Pattern], series: Series) -> list[dict[str, object]]:
    return [
        {
            "kind": pattern.kind,
            "length": pattern.length,
            "coefficient": pattern.coefficient,
            "share": pattern.share,
            "sentence": sentence(pattern, series),
        }
        for pattern in patterns
    ]
