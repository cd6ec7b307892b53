"""Every choice of an analysis, and no data."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from mfb_app.analysis.blocks import BlockChoices
from mfb_app.analysis.model_terms import TERMS, parse_model, typed_terms
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.windows import WindowChoices
from mfb_app.data import DataError, ReadOptions, Selection
from mfb_app.options import Option, options_of
from mfb_app.recipe.view import View
from mfb_core import ModelSpec

FIND_MODEL = Option(
    False, "Find a model", "Search differences, AR, MA and seasonal terms, and what was found."
)
STEADY = Option(
    False, "Even out volatility",
    "Divide by recent volatility, so that calm and wild stretches count alike.",
)  # fmt: skip
AGAINST = Option(
    "", "Compare against", "A date, for before and after it; two with \"to\" between them, for "
    "that stretch and the rest; another column; or volatility, for calm and volatile times.",
    flag={"metavar": "COLUMN_OR_DATE"},
)  # fmt: skip

INPUTS = Option(
    (), "Inputs", "Other columns that may foretell this series, or its errors, at some lag.",
    flag={"metavar": "A,B"},
)  # fmt: skip

#: For each part of a recipe: from the name of a choice in a link, a flag or `explain` to its field.
_NAMES: dict[Any, dict[str, str]] = {
    **{
        part: {name: name for name in options_of(part)}
        for part in (ReadOptions, Selection, Settings, View)
    },
    BlockChoices: {"blocks": "kind", "breaks": "breaks", "variant": "variant"},
    WindowChoices: {name: name for name in ("window", "step", "test", "variant")}
    | {"window_scale": "scale"},
}
#: What `Recipe.of` takes, by name.
CHOICES: dict[str, Option] = {
    **{name: options_of(part)[own] for part in _NAMES for name, own in _NAMES[part].items()},
    **TERMS,
    "find_model": FIND_MODEL,
    "steady": STEADY,
    "against": AGAINST,
    "inputs": INPUTS,
}
#: Choices that say how a recipe is used, and so are no part of it.
USES = {
    "residuals": Option(False, "Use the model's residuals", "Every page then tests those."),
    # A model with no terms has no other trace among the choices.
    "mean_alone": Option(False),
    "screen_errors": Option(
        False, "Test the forecasts' errors", "Actuals minus forecasts, each against its own.",
        flag={"name": "--errors"},
    ),
    "screen_column": Option(
        None, "Actuals", "The column that the forecasts are of. By default, the one that they lie "
        "nearest to. Without the errors, the column to take from each id or file.",
        flag={"name": "--column", "metavar": "NAME"},
    ),
}  # fmt: skip
OF_A_SCREEN = ("screen_errors", "screen_column")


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
    view : View
        What the pages show, such as the scale of the band chart.
    inputs : tuple of str
        Other columns, with which the tested series is correlated lag by lag.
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
    view: View = field(default_factory=View)
    inputs: tuple[str, ...] = ()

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
            view=part(View),
            inputs=(inputs,)
            if isinstance(inputs := given.get("inputs", ()), str)
            else tuple(inputs),
        )

    def as_choices(self) -> dict[str, Any]:
        """Those that are not at their default, by their names in a link. `of` undoes it."""
        choices: dict[str, Any] = {"find_model": self.find_model, "steady": self.standardize}
        choices |= {"against": self.against, "inputs": self.inputs}
        choices |= typed_terms(self.model or ModelSpec())
        parts = self.reading, self.selection, self.settings, self.blocks, self.windows, self.view
        for part in parts:
            choices |= {name: getattr(part, own) for name, own in _NAMES[type(part)].items()}
        return {
            name: option.kind(choices[name]) if option.kind in (bool, int, float) else choices[name]
            for name, option in CHOICES.items()
            if choices[name] not in (None, option.default)
        }
