"""The visitor's settings, as a recipe."""

from dataclasses import replace
from typing import Any

from mfb_app.analysis import later_steps
from mfb_app.analysis.model_terms import TERMS, parse_model, typed_terms
from mfb_app.data import DataError, ReadOptions
from mfb_app.options import options_of
from mfb_app.recipe import Recipe, Result
from mfb_app.recipe.choices import CHOICES
from mfb_app.ui import state
from mfb_core import ModelSpec

# A table is read before any page runs, and a search is an action that leaves its terms here.
_APART = (*options_of(ReadOptions), *TERMS, "find_model", "against")


def without_model() -> Recipe:
    choices = state.chosen(name for name in CHOICES if name not in _APART)
    return Recipe.of(choices | {"against": state.get("compare_with")})


def model() -> ModelSpec:
    """It raises DataError while a term holds text that cannot be read."""
    return parse_model(state.chosen(TERMS))


def has_model() -> bool:
    try:
        return not model().is_empty
    except DataError:
        return True


def for_a_search(recipe: Recipe) -> Recipe:
    return replace(recipe, model=ModelSpec(regressors=state.get("regressors")), find_model=True)


def take_found_model(search: Result) -> None:
    """Put it in the controls. A model of the user's own is kept, to be brought back."""
    models = later_steps.searched(search.original, state.get("regressors"))
    found = (*state.get("found_models"), *(_own_terms(typed_terms(other)) for other, _ in models))
    if _own_terms(state.chosen(TERMS)) not in (*found, _own_terms(typed_terms(ModelSpec()))):
        clear_model()
    state.put(**typed_terms(models[0][0]), found_models=found)


def _own_terms(terms: dict[str, Any]) -> dict[str, Any]:
    """Those that a search chooses."""
    return {name: value for name, value in terms.items() if name != "regressors"}


def clear_model() -> None:
    if has_model():
        state.put(earlier_model=state.chosen(TERMS))
    state.reset(*TERMS)


def bring_model_back() -> None:
    state.put(**state.take("earlier_model").get("earlier_model") or {})
