"""From a file, and any choices given with it, to tables and the recipe to run on them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from mfb_app.analysis.model_terms import TERMS
from mfb_app.data import Note, ReadOptions, Table
from mfb_app.data.sources.files.formats import is_saved_analysis
from mfb_app.data.sources.files.reader import file_content, read_content
from mfb_app.data.sources.saved import SavedFile
from mfb_app.hosting.remembering import Tracker, untracked
from mfb_app.recipe.carrying import READING, carried_to, read_with
from mfb_app.recipe.choices import Recipe
from mfb_app.recipe.result import Result, run
from mfb_app.recipe.saving import SavedChoices, as_recipe


@dataclass(frozen=True)
class Opened:
    table: Table
    #: By their names in a link.
    choices: Mapping[str, Any]
    #: What became of the saved choices.
    notes: list[Note] = field(default_factory=list)
    #: The file that the table and the choices both came from.
    saved: SavedFile | None = None

    @property
    def recipe(self) -> Recipe:
        """The table has been read already."""
        return replace(as_recipe(self.choices), reading=ReadOptions())

    def result(self, track: Tracker = untracked) -> Result:
        result = run(self.table, self.recipe, track=track)
        return replace(result, series=result.series.noting(*self.notes))


def from_file(
    content: bytes, path: str | Path, given: Mapping[str, Any], recipe: str | Path | None = None
) -> Opened:
    """A table or a saved analysis. The choices saved at ``recipe`` take the place of its own."""
    if is_saved_analysis(content, str(path)):
        saved = SavedFile(content, str(path))
        if recipe is None:
            return reopened(saved, given)
        return _applied(saved_choices(recipe), lambda options: saved.table(None, options), given)
    read = partial(read_content, content, path)
    if recipe is None:
        return Opened(read(as_recipe(given).reading), given)
    return _applied(saved_choices(recipe), read, given)


def from_table(table: Table, given: Mapping[str, Any], recipe: str | Path | None = None) -> Opened:
    """One that needs no reading."""
    if recipe is None:
        return Opened(table, given)
    saved = saved_choices(recipe)
    choices = {name: value for name, value in saved.choices.items() if name not in READING}
    return _applied(replace(saved, choices=choices), lambda _: table, given)


def saved_choices(path: str | Path) -> SavedChoices:
    return SavedChoices.read(SavedFile(file_content(path), str(path)))


def reopened(saved: SavedFile, given: Mapping[str, Any]) -> Opened:
    """A saved analysis on its own data. What is ``given`` takes the place of what was saved."""
    kept, notes = _to_apply(SavedChoices.read(saved), given)
    reading = {name: value for name, value in {**kept.choices, **given}.items() if name in READING}
    table = saved.table(options=ReadOptions(**reading))
    return Opened(table, kept.for_table(table) | dict(given), notes, saved)


def _applied(
    saved: SavedChoices, read: Callable[[ReadOptions], Table], given: Mapping[str, Any]
) -> Opened:
    kept, notes = _to_apply(saved, given)
    opened = applied(kept, read, given)
    return replace(opened, notes=[*opened.notes, *notes])


def applied(
    saved: SavedChoices, read: Callable[[ReadOptions], Table], given: Mapping[str, Any]
) -> Opened:
    """Saved choices on other data. The pages and the command line both do it here."""
    table, unread = read_with(read, saved.choices, given)
    choices, misfits = carried_to(table, saved.for_table(table), given)
    return Opened(table, choices, [*unread, *misfits])


def _to_apply(saved: SavedChoices, given: Mapping[str, Any]) -> tuple[SavedChoices, list[Note]]:
    choices, notes = dict(saved.choices), []
    if saved.has_unused_model:
        choices = {name: value for name, value in choices.items() if name not in TERMS}
        notes.append(Note("The analysis was saved with its model switched off, so none is fitted."))
    if given.get("find_model"):
        choices = {n: value for n, value in choices.items() if n not in TERMS or n == "regressors"}
    # What was detected for one series says nothing of another.
    detected = {} if given.keys() & {"column", "minus", "per"} else saved.detected
    return SavedChoices(choices, detected, saved.page), notes
