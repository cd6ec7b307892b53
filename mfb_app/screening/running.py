"""One recipe on many series: which of them are not white noise?"""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from typing import Any

import mfb_core as mfb
from mfb_app.analysis.adjustment import adjusted_verdicts
from mfb_app.analysis.extremes import dominance_in
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.verdicts import diagnosed, fitting_scale
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import Series, Table
from mfb_app.data.preparing.pipeline import BiasAlone
from mfb_app.data.preparing.selection import PLAIN_TRANSFORMS, SELECTION
from mfb_app.data.preparing.totals import NOUNS
from mfb_app.hosting.memo import Memo
from mfb_app.hosting.offloading import decomposition_of, has_workers
from mfb_app.hosting.remembering import Tracker, untracked
from mfb_app.phrases import listed
from mfb_app.recipe.choices import Recipe
from mfb_app.recipe.result import run
from mfb_app.screening.accuracy import accuracy_of
from mfb_app.screening.candidates import Candidate
from mfb_app.screening.rows import FULL_DRAWS_UP_TO, End, Screened, series_of, with_bias_tested
from mfb_core.hypothesis import telling_scale
from mfb_core.util import Progress, in_parallel, workers
from mfb_core.wavelets import filter_length

_MATCHES_TO_STOP = 10
_SHORT = 200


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
    stop_after = _MATCHES_TO_STOP if len(candidates) > FULL_DRAWS_UP_TO else None

    def verdict_of(series: Series, progress: Progress, aside: bool = False) -> mfb.Diagnosis:
        if stop_after and aside:
            # Levels with a unit root are rejected by the fewest draws as surely as by the most.
            fewest = replace(settings, draws=settings.least_draws)
            return diagnosed(series.values, fewest, **series.for_verdict, progress=progress)
        if stop_after or memo is None:
            options = {**series.for_verdict, "stop_after": stop_after, "progress": progress}
            return diagnosed(series.values, settings, **options)
        return Analysis(series, settings, memo, lambda _: nullcontext(progress)).verdict()

    def first_pass(candidate: Candidate, progress: Progress) -> Screened:
        if not isinstance(candidate.table, Table):
            return Screened(candidate.name, str(candidate.table))
        load = partial(_tested_series, candidate.table, candidate, recipe)
        try:
            return _screened(candidate.name, load, settings, partial(verdict_of, progress=progress))
        except BiasAlone as short:
            errors = short.errors
            return Screened(
                candidate.name, short.reason, candidate.table, column=errors.column,
                minus=errors.minus, notes=errors.notes, end=End.of(errors),
                accuracy=accuracy_of(errors, settings.level),
            )  # fmt: skip
        except mfb.InputError as error:
            return Screened(candidate.name, str(error))

    with track("Testing each series") as progress:
        each = _in_turn if are_short(candidates) and not has_workers() else in_parallel
        rows = each(first_pass, candidates, progress)

    def again(at: int, **options: Any) -> mfb.Diagnosis:
        series = series_of(rows[at])
        return diagnosed(series.values, settings, **series.for_verdict, **options)

    verdicts = [row.verdict for row in rows]
    stopped_early = [
        at for at, v in enumerate(verdicts) if v and stop_after and v.draws < settings.draws
    ]
    with track("Giving the strongest candidates more draws") as progress:
        verdicts, adjusted = adjusted_verdicts(
            verdicts, again, mfb.benjamini_hochberg, settings, progress, stopped_early
        )

    def finished(at: int, progress: Progress) -> Screened:
        verdict, pvalue, table = verdicts[at], float(adjusted[at]), candidates[at].table
        if verdict is None or not isinstance(table, Table):
            return rows[at]
        row = replace(rows[at], table=table, verdict=verdict, adjusted_pvalue=pvalue)
        if not (with_findings and pvalue <= settings.level):
            return replace(row, rejected=pvalue <= settings.level)
        series = series_of(row)
        row = replace(
            row, rejected=True, found=decomposition_of(verdict, series.calendar, progress)
        )
        if row.levels and series.is_told_by_its_levels and (levels := series.origin.levels):
            calendar = levels.on_grid().calendar
            return replace(row, found_in_levels=decomposition_of(row.levels, calendar, progress))
        return row

    with track("Looking for patterns") as progress:
        return with_bias_tested(in_parallel(finished, range(len(rows)), progress), settings.level)


def are_short(candidates: Sequence[Candidate]) -> bool:
    """Whether the work is mostly Python's own, which costs more to share out than to do."""

    def length(table: Table) -> int:
        return len(table.rows) // (len(table.screened) if table.is_long else 1)

    tables = (one.table for one in candidates if isinstance(one.table, Table))
    return len(candidates) > FULL_DRAWS_UP_TO and max(map(length, tables), default=0) <= _SHORT


def _in_turn(
    work: Callable[[Candidate, Progress], Screened],
    candidates: Sequence[Candidate],
    progress: Progress,
) -> list[Screened]:
    rows: list[Screened] = []
    for candidate in candidates:
        if progress:
            progress(len(rows) / len(candidates))
        rows.append(work(candidate, None))
    return rows


def _tested_series(table: Table, candidate: Candidate, recipe: Recipe) -> Series:
    minus = candidate.minus or recipe.selection.minus
    selection = replace(recipe.selection, column=candidate.column, minus=minus)
    return run(table, replace(recipe, selection=selection)).analysis.series


def for_a_screen(recipe: Recipe) -> Recipe:
    """The choices that can hold for many series. A model and a name are one series' own."""
    selection = replace(recipe.selection, name="")
    return Recipe(selection=selection, standardize=recipe.standardize, settings=recipe.settings)


def _screened(
    name: str,
    load: Callable[[], Series],
    settings: Settings,
    verdict_of: Callable[..., mfb.Diagnosis],
) -> Screened:
    series = load()
    values, verdict = series.values, verdict_of(series)
    few = dominance_in(series, verdict.rejected, lambda rest, _: verdict_of(rest))
    dominant = few.values.positions.tolist() if few else []
    top = fitting_scale(series.count, settings)
    levels = None if series.unit.has_later_steps else series.origin.levels
    return Screened(
        name, series=load, column=series.column, transform=series.transform, notes=series.notes,
        transform_name=series.unit.transform_name, minus=series.minus,
        accuracy=accuracy_of(series, settings.level),
        dominant=tuple(map(series.where, dominant)), few=few, verdict=verdict, end=End.of(series),
        scale=telling_scale(values, top, settings.wavelet, settings.demean),
        levels=verdict_of(levels.on_grid(), aside=True) if levels else None,
    )  # fmt: skip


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
