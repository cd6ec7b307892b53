"""One recipe on many series: which of them are not white noise?"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import mfb_core as mfb
from mfb_app.analysis.adjustment import adjusted_verdicts
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.verdicts import diagnosed
from mfb_app.data import Table
from mfb_app.data.preparing.selection import PLAIN_TRANSFORMS, SELECTION
from mfb_app.data.preparing.totals import NOUNS
from mfb_app.hosting.memo import Memo
from mfb_app.hosting.offloading import decomposition_of
from mfb_app.hosting.remembering import Tracker, untracked
from mfb_app.phrases import listed
from mfb_app.recipe.choices import Recipe
from mfb_app.screening.candidates import Candidate
from mfb_app.screening.first_pass import first_pass
from mfb_app.screening.rows import FULL_DRAWS_UP_TO, Screened, series_of, with_bias_tested
from mfb_core.util import Progress, in_parallel, workers
from mfb_core.wavelets import filter_length


def memory_needed(candidates: Sequence[Candidate], settings: Settings) -> int:
    """Each verdict keeps its series, and a series a core is at work."""
    tables = {id(c.table): c.table for c in candidates if isinstance(c.table, Table)}.values()
    lengths = [len(table.rows) for table in tables]
    counts = (1 if table.is_long else len(table.screened) for table in tables)
    kept = sum(32 * length * count for length, count in zip(lengths, counts, strict=True))
    lags = filter_length(settings.max_scale, settings.wavelet)
    return kept + workers() * (200 * max(lengths, default=0) + 100 * settings.draws * lags)


def screen(
    candidates: Sequence[Candidate],
    recipe: Recipe,
    track: Tracker = untracked,
    memo: Memo | None = None,
    with_findings: bool = True,
) -> list[Screened]:
    """A row for each candidate, in order. Each takes the place of the recipe's column.

    A small screen shares its verdicts with the other pages, through ``memo``.
    """
    settings = recipe.settings
    with track("Testing each series") as progress:
        rows = first_pass(candidates, recipe, memo, progress)

    def again(at: int, **options: Any) -> mfb.Diagnosis:
        series = series_of(rows[at])
        return diagnosed(series.values, settings, **series.for_verdict, **options)

    verdicts = [row.verdict for row in rows]
    stopped_early = []
    if len(candidates) > FULL_DRAWS_UP_TO:
        stopped_early = [at for at, v in enumerate(verdicts) if v and v.draws < settings.draws]
    with track("Giving the strongest candidates more draws") as progress:
        verdicts, adjusted = adjusted_verdicts(
            verdicts, again, mfb.benjamini_hochberg, settings, progress, stopped_early
        )

    for at, (verdict, candidate) in enumerate(zip(verdicts, candidates, strict=True)):
        if verdict and isinstance(candidate.table, Table):
            pvalue = float(adjusted[at])
            rows[at] = replace(
                rows[at], table=candidate.table, verdict=verdict, adjusted_pvalue=pvalue,
                rejected=pvalue <= settings.level,
            )  # fmt: skip
    described = [row for row in rows if row.rejected and with_findings]
    with track("Looking for patterns") as progress:
        found = dict(zip(described, in_parallel(_with_findings, described, progress), strict=True))
    return with_bias_tested([found.get(row, row) for row in rows], settings.level)


def _with_findings(row: Screened, progress: Progress) -> Screened:
    assert row.verdict
    series = series_of(row)
    row = replace(row, found=decomposition_of(row.verdict, series.calendar, progress))
    if row.levels and series.is_told_by_its_levels and (levels := series.origin.levels):
        calendar = levels.on_grid().calendar
        return replace(row, found_in_levels=decomposition_of(row.levels, calendar, progress))
    return row


def for_a_screen(recipe: Recipe) -> Recipe:
    """The choices that can hold for many series. A model and a name are one series' own."""
    selection = replace(recipe.selection, name="")
    return Recipe(selection=selection, standardize=recipe.standardize, settings=recipe.settings)


def carried_over(screened: Recipe, own: Recipe, has_model: bool) -> str:
    """Which choices of the open series a screen applies to all, and which it does not."""
    applied, chosen = _choices_in_words(screened), _choices_in_words(own)
    left = [words for name, words in chosen.items() if applied.get(name) != words]
    if has_model:
        left.append("the model")
    sentences = []
    if applied:
        sentences.append(f"Each series is tested {listed(list(applied.values()), 9)}.")
    if left:
        sentences.append(f"Not carried over from the other pages: {'; '.join(left)}.")
    return " ".join(sentences)


def _choices_in_words(recipe: Recipe) -> dict[str, str]:
    selection = recipe.selection
    words = {
        "minus": f"minus {selection.minus}",
        "start": f"from {selection.start}",
        "end": f"to {selection.end}",
        "per": "row by row" if selection.per == "none" else f"by {selection.per}",
        "how": f"as each period's {NOUNS.get(selection.how or '')}",
        "rate": f"at {selection.rate or 0:g} values a second" if selection.rate else "with no rate",
        "per_working_day": "per working day",
        "gaps": "with gaps closed up" if selection.gaps == "close" else "with gaps counted as 0",
        "transform": f"as {PLAIN_TRANSFORMS.get(selection.transform or '')}",
        "afterwards": "squared" if selection.afterwards == "squared" else "in absolute value",
        "leave_out_dominant": "without dominant values",
        "horizon": f"from lag {selection.horizon} on",
    }
    made = {n: text for n, text in words.items() if getattr(selection, n) != SELECTION[n].default}
    if recipe.standardize:
        made["steady"] = "with volatility evened out"
    return made
