"""Every choice of an analysis, and no data."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from mfb_app.analysis.blocks import BlockChoices
from mfb_app.analysis.model_terms import TERMS, parse_model
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.windows import WindowChoices
from mfb_app.data import DataError, ReadOptions, Selection
from mfb_app.options import Option, options_of
from mfb_core import ModelSpec

FIND_MODEL = Option(
    False, "Find a model", "Search differences, AR, MA and seasonal terms, and what was found."
)
STEADY = Option(
    False, "Even out volatility",
    "Divide by recent volatility, so that calm and wild stretches count alike.",
)  # fmt: skip
AGAINST = Option(
    "", "Compare against", "A date, for before and after it; or another column.",
    flag={"metavar": "COLUMN_OR_DATE"},
)  # fmt: skip

#: For each part of a recipe: from the name of a choice in a link, a flag or `explain` to its field.
_NAMES: dict[Any, dict[str, str]] = {
    **{
        part: {name: name for name in options_of(part)}
        for part in (ReadOptions, Selection, Settings)
    },
    WindowChoices: {name: name for name in ("window", "step", "test", "variant")}
    | {"window_scale": "scale"},
    BlockChoices: {"blocks": "kind", "breaks": "breaks", "variant": "variant"},
}
#: The names that `Recipe.of` takes.
CHOICES = (
    *dict.fromkeys(name for names in _NAMES.values() for name in names),
    *TERMS,
    "find_model",
    "steady",
    "against",
)


@dataclass(frozen=True)
class Recipe:
    """Every choice of an analysis, in the order in which `run` applies them.

    Attributes
    ----------
    reading : ReadOptions
        How to read a file.
    selection : Selection
        Which series to take from it, and how to transform it.
    model : ModelSpec, optional
        If given, its residuals are tested.
    find_model : bool
        Search for the model instead. The search keeps the regressors of ``model``.
    standardize : bool
        Last, divide by the conditional volatility.
    settings : Settings
        For every test.
    against : str, optional
        Another column to compare with, or a date for before and after.
    windows : WindowChoices
        For the rolling windows.
    blocks : BlockChoices
        For the calendar blocks.
    """

    reading: ReadOptions = field(default_factory=ReadOptions)
    selection: Selection = field(default_factory=Selection)
    model: ModelSpec | None = None
    find_model: bool = False
    standardize: bool = False
    settings: Settings = field(default_factory=Settings)
    against: str | None = None
    windows: WindowChoices = field(default_factory=WindowChoices)
    blocks: BlockChoices = field(default_factory=BlockChoices)

    def __post_init__(self) -> None:
        if self.find_model and self.model and replace(self.model, regressors=()) != ModelSpec():
            raise DataError(
                "The search for a model chooses the terms itself, apart from regressors. Leave it "
                "out, or the terms."
            )

    @classmethod
    def of(cls, choices: Mapping[str, Any]) -> "Recipe":
        """From choices by their names in a link. None stands for the default."""
        if unknown := sorted(set(choices) - set(CHOICES)):
            raise DataError(
                f"There is no choice {unknown[0]!r}. Choose from: {', '.join(CHOICES)}."
            )
        given = {name: value for name, value in choices.items() if value is not None}

        def part(kind: Any) -> Any:
            return kind(**{own: given[name] for name, own in _NAMES[kind].items() if name in given})

        model = parse_model({name: given[name] for name in TERMS if name in given})
        return cls(
            reading=part(ReadOptions),
            selection=part(Selection),
            model=None if model == ModelSpec() else model,
            find_model=given.get("find_model", False),
            standardize=given.get("steady", False),
            settings=part(Settings),
            against=str(given.get("against", "")).strip() or None,
            windows=part(WindowChoices),
            blocks=part(BlockChoices),
        )
