"""A recipe, run on data. This is the one place that puts the steps of an analysis in order."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import mfb_core as mfb
from mfb_app import wording
from mfb_app.analysis import comparing, every_test, later_steps, pointing
from mfb_app.analysis.inputs import Inputs, against_inputs
from mfb_app.analysis.model_terms import with_period
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import DataError, ReadOptions, Selection, Series, Table, read_table
from mfb_app.data.preparing.pipeline import select
from mfb_app.hosting.memo import Memo
from mfb_app.hosting.remembering import Tracker, untracked
from mfb_app.recipe.choices import Recipe


class Message(NamedTuple):
    """A sentence that goes with a result.

    Attributes
    ----------
    kind : str
        "warning" if the result may be wrong unless it is checked; "step" for a model or
        standardisation; "notice" and "note" for what was done to the data, the first of which
        shapes the series; and "remark" for a side check.
    text : str
        Plain text, never markup.
    """

    kind: str
    text: str


def _notes(analysis: Analysis) -> list[Message]:
    notices = wording.verdict.notices(analysis)
    notes = wording.verdict.notes(analysis)
    return [Message("notice" if text in notices else "note", text) for text in notes]


def _all_of_kind(kind: str, texts: Callable[[Analysis], list[str]]) -> Any:
    return lambda analysis: [Message(kind, text) for text in texts(analysis)]


_MESSAGES: dict[tuple[str, ...], Callable[[Analysis], list[Message]]] = {
    ("warning",): _all_of_kind("warning", wording.verdict.warnings),
    ("step",): _all_of_kind("step", wording.model.steps),
    ("notice", "note"): _notes,
    ("remark",): _all_of_kind("remark", wording.verdict.remarks),
}


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What a recipe gives. Each part is computed when it is first asked for. `run` makes one.

    Attributes
    ----------
    series : Series
        As it was selected, before any model.
    recipe : Recipe
        The choices as they were given. ``settled`` has each automatic one filled in.
    memo : Memo
        The store of what has been computed.
    track : callable
        Gives the callback for the progress of each piece of work.
    """

    series: Series
    recipe: Recipe
    memo: Memo = field(default_factory=Memo)
    track: Tracker = untracked

    def __repr__(self) -> str:
        return wording.verdict.sentence(self.analysis)

    @cached_property
    def original(self) -> Analysis:
        """Of the series before the model and standardisation."""
        return Analysis(self.series, self.recipe.settings, self.memo, self.track)

    @cached_property
    def model(self) -> mfb.ModelSpec | None:
        """The one that was given, or that the search chose."""
        if not self.recipe.find_model:
            return self.recipe.model
        regressors = self.recipe.model.regressors if self.recipe.model else ()
        return later_steps.searched(self.original, regressors)[0][0]

    @cached_property
    def residuals(self) -> Analysis:
        """Of what the model leaves, or of the series itself where there is none."""
        return later_steps.residuals(self.original, self.model) if self.model else self.original

    @cached_property
    def analysis(self) -> Analysis:
        """Of the values that are tested in the end."""
        if self.recipe.standardize:
            return later_steps.standardized(self.residuals)
        return self.residuals

    @cached_property
    def compared(self) -> comparing.Compared | None:
        """The comparison, with what its two sides are."""
        against = self.recipe.against
        return comparing.compared(self.analysis, against) if against else None

    @property
    def inputs(self) -> Inputs | None:
        """The tested series against the recipe's ``inputs``. Its ``result`` has the numbers."""
        return self.against_inputs(self.recipe.inputs)

    def against_inputs(self, names: tuple[str, ...]) -> Inputs | None:
        """The same for these columns."""
        return against_inputs(self.analysis, names) if names else None

    @property
    def verdict(self) -> mfb.Diagnosis:
        """The one p-value to quote, with the patterns."""
        return self.analysis.verdict()

    @property
    def scales(self) -> mfb.WhiteNoiseResult:
        """The MFB scales together."""
        return self.analysis.scales_verdict()

    @property
    def scale(self) -> int:
        """Of the band chart: the one that was chosen if it fits, or else the most telling."""
        chosen = self.recipe.view.scale
        return chosen if chosen and chosen <= self.analysis.max_scale else self.analysis.shown_scale

    @cached_property
    def stretch(self) -> pointing.Stretch | None:
        """The one that is pointed at, with an analysis of its own."""
        text = self.recipe.view.stretch
        return pointing.stretch_of(self.analysis, text) if text.strip() else None

    @cached_property
    def component(self) -> pointing.Component | None:
        """The part of the series in the band that is pointed at."""
        band = self.recipe.view.band
        return None if band is None else pointing.component_of(self.analysis, self.scale, band)

    @property
    def tests(self) -> list[mfb.TestResult]:
        """Every single test."""
        return [row.result for row in every_test.unchecked_rows(self.analysis)]

    @property
    def comparison(self) -> mfb.Comparison | None:
        """The numbers of the comparison that the recipe asks for."""
        return self.compared.result if self.compared else None

    @property
    def messages(self) -> list[Message]:
        """All that is said beside the verdict, the warnings first."""
        return [message for make in _MESSAGES.values() for message in make(self.analysis)]

    def texts(self, *kinds: str) -> list[str]:
        """The messages of these kinds, with no work for the others."""
        makers = (make for made, make in _MESSAGES.items() if set(made) & set(kinds))
        return [text for make in makers for kind, text in make(self.analysis) if kind in kinds]

    @property
    def settled(self) -> Recipe:
        """The recipe with no choice left to detection or to a search."""
        selection, model = self.series.origin.settled, self.residuals.model
        if model and (model.has_seasonal_orders or model.seasonal_means):
            model = with_period(model, self.series)
        return replace(self.recipe, selection=selection, model=model, find_model=False)

    @property
    def memory_needed(self) -> int:
        """About the most bytes that one piece of its work takes."""
        needed = self.original.memory_needed
        if self.recipe.find_model:
            return needed + later_steps.memory_needed(self.original, None)
        if self.recipe.model:
            return needed + later_steps.memory_needed(self.original, self.recipe.model)
        return needed

    def changing(self, **fields: Any) -> "Result":
        """The result of the recipe with these fields changed. What was computed is kept."""
        return run(self.series, replace(self.recipe, **fields), memo=self.memo, track=self.track)


def run(
    data: Table | Series | str | Path,
    recipe: Recipe | None = None,
    *,
    memo: Memo | None = None,
    track: Tracker = untracked,
) -> Result:
    """Apply a recipe to data, as the dashboard and the command line do.

    Parameters
    ----------
    data : Table, Series or path
        A path is read with the recipe's ``reading``. A `Series` is taken as it is, unless the
        recipe has another selection, which is then made from its table.
    recipe : Recipe, optional
        By default, every choice is automatic.
    memo : Memo, optional
        A store of results to share with other runs.
    track : callable, optional
        From a few words on some work to a context that yields the callback for its progress.

    Returns
    -------
    Result
        With ``verdict``, ``scales``, ``tests``, ``comparison`` and ``messages``.

    Examples
    --------
    >>> import mfb_core as mfb
    >>> from mfb_app.data import load_example
    >>> from mfb_app.recipe import Recipe, run
    >>> nile, shift = load_example("nile"), mfb.ModelSpec(shifts=["1899-01-01"])
    >>> run(nile).verdict.rejected, run(nile, Recipe(model=shift)).verdict.rejected
    (True, False)
    """
    recipe = recipe or Recipe()
    if isinstance(data, str | Path):
        data = read_table(data, recipe.reading)
    if not isinstance(data, Series):
        series = select(data, recipe.selection)
    elif recipe.selection in (Selection(), data.origin.asked):
        series = data
    else:
        series = select(table_of(data), recipe.selection)
    reading = series.origin.table.options if series.origin.table else ReadOptions()
    if recipe.reading not in (ReadOptions(), reading):
        raise DataError(
            "The recipe has other reading options than this table was read with. Pass the file's "
            "path, or read it with the recipe's options."
        )
    recipe = replace(recipe, reading=reading, selection=series.origin.asked)
    return Result(series, recipe, Memo() if memo is None else memo, track)


def table_of(series: Series) -> Table:
    """The table from which other choices can take the series again."""
    table = series.origin.table
    if (
        table is None
        or select(table, series.origin.asked).on_grid().digest != series.on_grid().digest
    ):
        raise DataError(
            "This series was built or changed by hand, so it cannot be prepared again with other "
            "choices. Leave them out, or pass its table."
        )
    return table
