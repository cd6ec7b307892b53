"""What a screening says."""

from collections.abc import Sequence

import mfb_core as mfb
from mfb_app.analysis.screening import Screened
from mfb_app.analysis.settings import Settings
from mfb_app.phrases import listed
from mfb_app.wording.answer import Answer


def answer(rows: Sequence[Screened], settings: Settings) -> Answer:
    tested, rejected = sum(row.verdict is not None for row in rows), sum(r.rejected for r in rows)
    headline = (
        f"{rejected:,} of {tested:,} series {'is' if rejected == 1 else 'are'} not white noise"
    )
    if not rejected:
        headline = f"No pattern found in {tested:,} series"
    return Answer(headline, sentence(rows, settings), bool(rejected))


def sentence(rows: Sequence[Screened], settings: Settings) -> str:
    tested = sum(row.verdict is not None for row in rows)
    if not tested:
        return f"None of the {len(rows):,} series could be tested. {rows[0].name}: {rows[0].error}"
    failed = f"; {len(rows) - tested:,} could not be tested" if tested < len(rows) else ""
    return (
        f"White noise is rejected for {sum(row.rejected for row in rows):,} of {tested:,} series, "
        f"with the expected share of false discoveries held to {settings.percent}{failed}."
    )


def warnings(row: Screened) -> list[str]:
    texts = [note.text for note in row.notes if note.warning]
    if row.dominant:
        texts.append(f"Most of the variance lies in {listed([*row.dominant])}.")
    return texts


def reminder(row: Screened, count: int) -> str:
    """For a series that was opened from a screen of ``count``."""
    adjusted = mfb.format_pvalue(row.adjusted_pvalue or 1)
    outcome = "is rejected there too" if row.rejected else "is not rejected there"
    return (
        f"You picked this series from a screen of {count:,}. Allowing for that, its adjusted "
        f"p-value is {adjusted}, and white noise {outcome}. This page tests it as if it were the "
        "only one."
    )
