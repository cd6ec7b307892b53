"""An analysis that is kept: its choices, and how they are applied again."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from mfb_app.analysis.model_terms import TERMS
from mfb_app.data import DataError, ReadOptions, Table
from mfb_app.data.notes import quoted
from mfb_app.data.preparing.pipeline import select
from mfb_app.data.sources.saved import SavedFile, faults_as_damage, packed
from mfb_app.options import options_of
from mfb_app.recipe.choices import CHOICES, USES, Recipe
from mfb_app.recipe.result import Result, table_of
from mfb_core import InputError, ModelSpec

#: By the name that a saved file has for it: the last part of each page's address.
PAGES = {"overview": ""} | {
    page: page for page in ("bands", "p_values", "model", "sub_periods", "screen")
}
DETECTED = ("column", "per", "how", "transform")


@dataclass(frozen=True)
class SavedChoices:
    #: By their names in a link, without those that are at their default.
    choices: Mapping[str, Any]
    #: What those that were left automatic came to.
    detected: Mapping[str, Any] = field(default_factory=dict)
    #: Where it was saved from.
    page: str = ""

    @classmethod
    def of(cls, result: Result) -> "SavedChoices":
        """With the model that a search found, so that opening it does not search again."""
        choices = result.recipe.as_choices()
        if choices.pop("find_model", False) and result.model:
            choices |= Recipe(model=result.model).as_choices()
        if result.model:
            choices["mean_alone" if result.model.is_empty else "residuals"] = True
        settled = vars(result.series.origin.settled)
        detected = {name: settled[name] for name in DETECTED if name not in choices}
        return cls(choices, {name: value for name, value in detected.items() if value})

    @classmethod
    def of_a_screen(cls, recipe: Recipe, errors: bool, column: str | None) -> "SavedChoices":
        uses = {"screen_errors": errors, "screen_column": column}
        return cls(recipe.as_choices() | {n: v for n, v in uses.items() if v}, page="screen")

    @classmethod
    def read(cls, saved: SavedFile) -> "SavedChoices":
        choices, detected = (_checked(saved.record, part) for part in ("choices", "detected"))
        with faults_as_damage("page"):
            page = PAGES[saved.record["page"]]
        reading = Recipe(reading=saved.reading(saved.shown)).as_choices()
        with faults_as_damage("choices"):
            as_recipe(choices)
        return cls(choices | reading, detected, page)

    def packed(self, tables: Mapping[str, Table], shown: str) -> bytes:
        """The .mfb file. Each table has its own reading options with it."""
        choices = {
            name: str(value) if isinstance(value, date) else value
            for name, value in self.choices.items()
            if name not in options_of(ReadOptions)
        }
        page = next(name for name, address in PAGES.items() if address == self.page)
        return packed(tables, shown, {"page": page, "choices": choices, "detected": self.detected})

    @property
    def has_unused_model(self) -> bool:
        """Whether it holds a model that the page which it was saved from did not apply."""
        is_applied = self.choices.get("residuals") or self.page == "model"
        return not is_applied and bool(self.choices.keys() & TERMS.keys())

    def for_table(self, table: Table) -> dict[str, Any]:
        """With any automatic choice fixed, if it would now come out otherwise than it did."""
        choices, then = dict(self.choices), dict(self.detected)
        if column := choices.get("column") or then.get("column"):
            try:
                column = table.locate(column)[0]
            except DataError:
                # What was detected for a column that is gone says nothing of another.
                return choices | {"column": column}
            then |= {"column": column} if "column" in then else {}
        now = _detected_in(table, choices)
        for name in DETECTED:
            if name in then and then[name] != now.get(name):
                choices[name] = then[name]
                now = _detected_in(table, choices)
        return choices


def _detected_in(table: Table, choices: Mapping[str, Any]) -> dict[str, Any]:
    try:
        return vars(select(table, as_recipe(choices).selection).origin.settled)
    except InputError:
        return {}


def as_recipe(choices: Mapping[str, Any]) -> Recipe:
    recipe = Recipe.of({name: value for name, value in choices.items() if name not in USES})
    is_mean_alone = choices.get("mean_alone") and not (recipe.model or recipe.find_model)
    return replace(recipe, model=ModelSpec()) if is_mean_alone else recipe


def _checked(record: Mapping[str, Any], part: str) -> dict[str, Any]:
    known = CHOICES | USES
    with faults_as_damage(part):
        choices = dict(record[part].items())
    if unknown := [name for name in choices if name not in known]:
        raise DataError(
            f"The saved analysis has a choice {quoted(unknown[0])} that this version of "
            "mfb-dashboard lacks. Upgrade it to open the file."
        )
    for name, value in choices.items():
        with faults_as_damage(name):
            choices[name] = known[name].from_json(value)
    return choices


def saved(result: Result) -> bytes:
    """The .mfb file of one series."""
    table = table_of(result.series)
    return SavedChoices.of(result).packed({table.source: table}, table.source)


def saved_screen(
    tables: Mapping[str, Table | InputError],
    recipe: Recipe,
    errors: bool,
    column: str | None = None,
) -> bytes:
    """The .mfb file of a screen. What could not be loaded is no part of it."""
    loaded = {name: table for name, table in tables.items() if isinstance(table, Table)}
    return SavedChoices.of_a_screen(recipe, errors, column).packed(loaded, next(iter(loaded)))
