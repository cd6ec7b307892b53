"""Text, tables and progress for a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import pandas as pd

from mfb_core.util import Progress

_WIDEST = 60


def aligned(frame: pd.DataFrame) -> str:
    """A very long cell is kept whole, and its row goes on in its columns on the next line."""
    rows = [list(frame.columns), *frame.to_numpy().tolist()]
    widths = [
        max((len(cell) for cell in column if len(cell) <= _WIDEST), default=0)
        for column in zip(*rows, strict=True)
    ]
    return "\n".join(_line(row, widths) for row in rows)


def _line(row: list[str], widths: list[int]) -> str:
    text, indent = "", 0
    for cell, width in zip(row, widths, strict=True):
        indent += width + 2
        text += f"{cell}\n{' ' * indent}" if len(cell) > width else cell.ljust(width + 2)
    return text.rstrip()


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
