"""Text, tables and progress for a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import pandas as pd

from mfb_core.util import Progress


def aligned(frame: pd.DataFrame) -> str:
    rows = [list(frame.columns), *frame.to_numpy().tolist()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def paragraphs(*parts: str) -> str:
    """Without the control codes that a file's names could hold."""
    text = "\n\n".join(filter(None, parts))
    return "\n".join("".join(filter(str.isprintable, line)) for line in text.split("\n"))


@contextmanager
def track(label: str) -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield None
        return
    try:
        yield lambda share: print(f"\r{label}: {share:4.0%}", end="", file=sys.stderr, flush=True)
    finally:
        print(f"\r{' ' * (len(label) + 6)}\r", end="", file=sys.stderr)
