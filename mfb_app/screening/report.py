"""The report of a screen. Its first page stands alone."""

from collections.abc import Sequence
from dataclasses import asdict

import pandas as pd

import mfb_core as mfb
from mfb_app import phrases
from mfb_app.analysis.settings import Settings
from mfb_app.report.templates import template
from mfb_app.screening import change_words
from mfb_app.screening import rows as screen_rows
from mfb_app.screening import table as screen_table
from mfb_app.screening import words as screen_words
from mfb_app.screening.heat_map import screen_map
from mfb_app.screening.rows import Screened

# As many as fit on the first page.
_LEADING = 20
_TECHNICAL = ("p-value", "Adjusted p", "Values", "Untransformed values", "Problem or warning")


def build_screen_report(
    screened: Sequence[Screened],
    settings: Settings,
    choices: str,
    warnings: Sequence[str] = (),
    earlier: str = "",
) -> str:
    """``choices`` says in words how each series was taken. ``earlier`` names a screen before it."""
    rows = screen_rows.strongest_first(screen_rows.present(screened))
    every_row = screen_table.shown(rows, settings)
    flagged = every_row[[bool(row.biased or row.rejected or row.few) for row in rows]]
    sources = list(dict.fromkeys(row.table.source for row in rows if row.table))
    first = next((screen_rows.series_of(row) for row in rows if row.verdict), None)
    example = f", such as {first.title}{phrases.whole_span(first)}" if first else ""
    used = asdict(settings) | {"version": f"mfb-dashboard {mfb.__version__}"}
    return template("screen.html").render(
        screen_words=screen_words,
        screen_map=screen_map,
        title=f"Screen of {phrases.listed(sources, 3)}",
        rows=rows,
        since=earlier and change_words.answer(screened, earlier),
        changes=change_words.table(screened),
        changes_reading=change_words.READING,
        settings=settings,
        warnings=warnings,
        choices=choices,
        of_errors=screen_rows.has_errors(rows),
        flagged=_without_empty_columns(flagged.drop(columns=list(_TECHNICAL), errors="ignore")),
        leading=_LEADING,
        by_horizon=screen_table.by_horizon(rows),
        every_row=_without_empty_columns(every_row),
        span=f"{len(rows):,} series{example}.",
        heat=screen_rows.band_rows(rows, settings),
        used=pd.DataFrame({"Setting": list(used), "Value": list(used.values())}),
    )


def _without_empty_columns(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.loc[:, (frame != "").any()]
