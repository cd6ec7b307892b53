"""What changed between an earlier screen and this one. Both are run on their own data."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from mfb_app.hosting.remembering import Tracker, untracked
from mfb_app.recipe import Recipe
from mfb_app.screening import running
from mfb_app.screening.candidates import Candidate
from mfb_app.screening.rows import End, Latest, Screened, series_of
from mfb_core.model import surprise
from mfb_core.util import Floats

# A flag has really come or gone if the p-value moved by the first factor, and the run without the
# flag is so many times the level away from one.
_MOVED, _CLEAR_OF_THE_LINE = 10, 4
# A month can be a tenth shorter than the usual step.
_DUE = 0.85


def since(
    earlier: Sequence[Candidate],
    rows: Sequence[Screened],
    recipe: Recipe,
    track: Tracker = untracked,
) -> list[Screened]:
    """``rows``, with their changes and newest values; and then a row for each that is gone."""
    before = {row.name: row for row in running.screen(earlier, recipe, track, with_findings=False)}
    ends_then, ends_now = _last_times(before.values()), _last_times(rows)
    compared: list[Screened] = []
    with track("Comparing with the earlier screen") as progress:
        for row in rows:
            if progress:
                progress(len(compared) / len(rows))
            if (old := before.get(row.name)) is None:
                compared.append(replace(row, change="new"))
                continue
            row = replace(row, latest=_latest(old, row))
            has_stopped = _has_stopped(old, row, ends_then, ends_now)
            change = "stopped" if has_stopped else _of_the_flags(old, row, recipe.settings.level)
            compared.append(replace(row, change=change))
    names = {row.name for row in rows}
    text = "It was in the earlier screen, and is not in these data."
    return [*compared, *(Screened(n, text, change="gone") for n in before if n not in names)]


def _last_times(rows: Iterable[Screened]) -> dict[bool, float]:
    """The latest of all, among the dated and among the undated."""
    ends: dict[bool, float] = {}
    for end in (row.end for row in rows if row.end):
        ends[end.is_dated] = max(ends.get(end.is_dated, -np.inf), end.last)
    return ends


def _has_stopped(
    old: Screened, row: Screened, ends_then: dict[bool, float], ends_now: dict[bool, float]
) -> bool:
    """Whether it was up to date then, and has no new value though one is due."""
    if not (old.end and row.end) or row.end.last > old.end.last:
        return False
    then, now = (ends.get(row.end.is_dated, np.nan) for ends in (ends_then, ends_now))
    was_up_to_date = then - old.end.last < _DUE * old.end.step
    return bool(was_up_to_date and now - row.end.last >= _DUE * row.end.step)


def _latest(old: Screened, row: Screened) -> Latest | None:
    if not (old.end and row.end and row.series) or row.end.last <= old.end.last:
        return None
    series = series_of(row)
    first_new = int(np.searchsorted(End.times_of(series), old.end.last, "right"))
    if (found := surprise(series.values, first_new, series.seasons)) is None:
        return None
    count = int(np.count_nonzero(~np.isnan(series.values[first_new:])))
    return Latest(found, series.when(found.position)[0], count, series.quantity)


def _of_the_flags(old: Screened, row: Screened, level: float) -> str | None:
    """Of a pattern or a bias. Under another transform the two runs answer different questions."""
    if old.is_flagged == row.is_flagged or (old.verdict and old.transform != row.transform):
        return None
    flagged, other = (row, old) if row.is_flagged else (old, row)
    # A huge miss swamps the evidence, and clears nothing.
    if other is row and (row.few or (row.latest and row.latest.surprise.unusual)):
        return None
    (pvalues, adjusted), (other_pvalues, other_adjusted) = _evidence(flagged), _evidence(other)
    moved = (other_pvalues >= _MOVED * pvalues) & (other_adjusted > _CLEAR_OF_THE_LINE * level)
    if not moved[adjusted <= level].all():
        return None
    return "flagged" if flagged is row else "cleared"


def _evidence(row: Screened) -> tuple[Floats, Floats]:
    """The p-values of a pattern and of a bias, and the same adjusted. NaN where there is none."""
    own = row.verdict and row.verdict.pvalue, row.accuracy and row.accuracy.bias.pvalue
    return np.array(own, float), np.array([row.adjusted_pvalue, row.adjusted_bias_pvalue], float)
