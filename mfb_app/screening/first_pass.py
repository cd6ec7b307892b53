"""Each series of a screen by itself: its verdict, before any allowance for how many there are."""

from collections.abc import Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from functools import partial

import mfb_core as mfb
from mfb_app.analysis.extremes import dominance_in
from mfb_app.analysis.verdicts import diagnosed, diagnosed_together, fitting_scale
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import Series, Table
from mfb_app.data.preparing.pipeline import BiasAlone
from mfb_app.hosting.memo import Memo
from mfb_app.hosting.offloading import has_workers
from mfb_app.recipe.choices import Recipe
from mfb_app.recipe.result import run
from mfb_app.screening.accuracy import accuracy_of
from mfb_app.screening.candidates import Candidate
from mfb_app.screening.rows import FULL_DRAWS_UP_TO, End, Screened
from mfb_core.hypothesis import telling_scale
from mfb_core.util import Progress, in_parallel

_MATCHES_TO_STOP = 10
_SHORT = 200
# The values in one job for a worker.
_BATCH = 12_000


def first_pass(
    candidates: Sequence[Candidate], recipe: Recipe, memo: Memo | None, progress: Progress
) -> list[Screened]:
    """In a large screen, a series stops drawing once it is far from rejection."""
    stops_early = len(candidates) > FULL_DRAWS_UP_TO
    work = _Pass(recipe, memo, _MATCHES_TO_STOP if stops_early else None).rows
    size = max(1, _BATCH // max(_longest(candidates), _SHORT)) if stops_early else 1
    batches = [candidates[start : start + size] for start in range(0, len(candidates), size)]
    if has_workers() or not are_short(candidates):
        return [row for rows in in_parallel(work, batches, progress) for row in rows]
    done: list[Screened] = []
    for batch in batches:
        if progress:
            progress(len(done) / len(candidates))
        done += work(batch, None)
    return done


def are_short(candidates: Sequence[Candidate]) -> bool:
    """Whether the work is mostly Python's own, which costs more to share out than to do."""
    return len(candidates) > FULL_DRAWS_UP_TO and _longest(candidates) <= _SHORT


def _longest(candidates: Sequence[Candidate]) -> int:
    def length(table: Table) -> int:
        return len(table.rows) // (len(table.screened) if table.is_long else 1)

    tables = (one.table for one in candidates if isinstance(one.table, Table))
    return max(map(length, tables), default=0)


@dataclass(frozen=True)
class _Pass:
    recipe: Recipe
    #: Through which a small screen shares its verdicts with the other pages.
    memo: Memo | None
    stop_after: int | None

    def rows(self, batch: Sequence[Candidate], progress: Progress) -> list[Screened]:
        taken = [self._taken(candidate) for candidate in batch]
        many = [one for one in taken if isinstance(one, Series)]
        verdicts: dict[Series, mfb.Diagnosis] = {}
        # If one is refused, each is tried by itself, and gets its own message.
        with suppress(mfb.InputError):
            if self.stop_after and len(many) > 1:
                found = diagnosed_together(many, self.recipe.settings, self.stop_after, progress)
                verdicts = dict(zip(many, found, strict=True))
        rows = []
        for candidate, one in zip(batch, taken, strict=True):
            try:
                if isinstance(one, Series):
                    verdict = verdicts.get(one) or self._verdict(one, progress)
                    one = self._row(candidate, one, verdict, progress)
            except mfb.InputError as error:
                one = Screened(candidate.name, str(error))
            rows.append(one)
        return rows

    def _taken(self, candidate: Candidate) -> Series | Screened:
        """Its series, or else the row that says why it can have no verdict."""
        if not isinstance(candidate.table, Table):
            return Screened(candidate.name, str(candidate.table))
        try:
            return _tested_series(candidate, self.recipe)
        except BiasAlone as short:
            errors = short.errors
            return Screened(
                candidate.name, short.reason, candidate.table, column=errors.column,
                minus=errors.minus, notes=errors.notes, end=End.of(errors),
                accuracy=accuracy_of(errors, self.recipe.settings.level),
            )  # fmt: skip
        except mfb.InputError as error:
            return Screened(candidate.name, str(error))

    def _verdict(self, series: Series, progress: Progress) -> mfb.Diagnosis:
        settings = self.recipe.settings
        if self.stop_after or self.memo is None:
            options = {**series.for_verdict, "stop_after": self.stop_after, "progress": progress}
            return diagnosed(series.values, settings, **options)
        return Analysis(series, settings, self.memo, lambda _: nullcontext(progress)).verdict()

    def _of_levels(self, series: Series, progress: Progress) -> mfb.Diagnosis | None:
        if series.unit.has_later_steps or not series.origin.levels:
            return None
        levels, settings = series.origin.levels.on_grid(), self.recipe.settings
        if not self.stop_after:
            return self._verdict(levels, progress)
        # Levels with a unit root are rejected by the fewest draws as surely as by the most.
        fewest = replace(settings, draws=settings.least_draws)
        return diagnosed(levels.values, fewest, **levels.for_verdict, progress=progress)

    def _row(
        self, candidate: Candidate, series: Series, verdict: mfb.Diagnosis, progress: Progress
    ) -> Screened:
        settings = self.recipe.settings
        few = dominance_in(series, verdict.rejected, lambda rest, _: self._verdict(rest, progress))
        top = fitting_scale(series.count, settings)
        return Screened(
            candidate.name, series=partial(_tested_series, candidate, self.recipe),
            column=series.column, minus=series.minus, transform=series.transform,
            transform_name=series.unit.transform_name, notes=series.notes, end=End.of(series),
            verdict=verdict, levels=self._of_levels(series, progress),
            scale=telling_scale(series.values, top, settings.wavelet, settings.demean),
            accuracy=accuracy_of(series, settings.level), few=few,
            dominant=tuple(map(series.where, few.values.positions.tolist())) if few else (),
        )  # fmt: skip


def _tested_series(candidate: Candidate, recipe: Recipe) -> Series:
    assert isinstance(candidate.table, Table)
    minus = candidate.minus or recipe.selection.minus
    selection = replace(recipe.selection, column=candidate.column, minus=minus)
    return run(candidate.table, replace(recipe, selection=selection)).analysis.series
