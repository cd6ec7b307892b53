"""Choices that were made for one table, applied to another, such as next week's export."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from mfb_app.analysis.model_terms import TERMS
from mfb_app.data import Note, ReadOptions, Table
from mfb_app.data.notes import quoted
from mfb_app.data.preparing.pipeline import BiasAlone
from mfb_app.data.preparing.selection import SELECTION
from mfb_app.data.reading.typed_dates import date_items
from mfb_app.hosting.memo import Memo
from mfb_app.options import as_text, options_of
from mfb_app.recipe.choices import CHOICES
from mfb_app.recipe.result import run
from mfb_app.recipe.saving import as_recipe
from mfb_core import InputError

Choices = dict[str, Any]
READING = tuple(options_of(ReadOptions))
#: Those that data can refuse, each after any that it depends on.
_REFUSABLE = (
    *dict.fromkeys(["column", "minus", "rate", "start", "end", "per", "how", *SELECTION]),
    *TERMS,
    "steady",
    "against",
    "inputs",
    "stretch",
)


def read_with(
    read: Callable[[ReadOptions], Table], saved: Mapping[str, Any], given: Mapping[str, Any]
) -> tuple[Table, list[Note]]:
    """With as many of the ``saved`` reading options as work, and all that are ``given`` now."""
    tables: list[Table] = []

    def attempt(options: Choices) -> None:
        tables[:] = [read(ReadOptions(**options))]

    wanted = {name: saved[name] for name in READING if name in saved and name not in given}
    fixed = {name: given[name] for name in READING if name in given}
    notes = _fitting(attempt, wanted, fixed)[1]
    return tables[0], notes


def carried_to(
    table: Table, saved: Mapping[str, Any], given: Mapping[str, Any], memo: Memo | None = None
) -> tuple[Choices, list[Note]]:
    """The ``saved`` choices that fit, with those ``given`` now; and a note for each other one."""
    memo = Memo() if memo is None else memo

    def attempt(choices: Choices) -> None:
        # A search takes too long to try, and fits any series.
        result = run(table, as_recipe(choices | {"find_model": False}), memo=memo)
        _ = result.analysis, result.compared, result.inputs, result.stretch

    every = {name: value for name, value in {**saved, **given}.items() if name not in READING}
    wanted = {name: every[name] for name in _REFUSABLE if name in saved and name not in given}
    choices, notes = _fitting(attempt, wanted, {n: every[n] for n in every if n not in wanted})
    if "end" in choices and "end" not in given:
        notes.append(
            Note(f"The saved analysis stops at {as_text(choices['end'])}, and so does this.")
        )
    return choices, notes


def _fitting(
    attempt: Callable[[Choices], None], wanted: Choices, fixed: Choices
) -> tuple[Choices, list[Note]]:
    """If not all work together, each is added in turn. ``attempt`` raises what does not fit."""
    if _refusal(attempt, fixed | wanted) is None:
        return fixed | wanted, []
    kept, notes, works = dict(fixed), [], _refusal(attempt, fixed) is None
    for name, value in wanted.items():
        for item, joined in _items(name, value, kept):
            if (reason := _refusal(attempt, kept | {name: joined})) is None:
                kept[name], works = joined, True
                continue
            what = CHOICES[name].label
            if not isinstance(item, bool):
                what += f" = {quoted(as_text(item))}"
            text = f"The saved choice {what} does not fit these data, and was left out. {reason}"
            notes.append(Note(text, warning=True))
    if not works:
        attempt(kept)
    return kept, notes


def _refusal(attempt: Callable[[Choices], None], choices: Choices) -> str | None:
    try:
        attempt(choices)
    except BiasAlone:
        return None
    except InputError as error:
        return str(error)
    return None


def _items(name: str, value: Any, kept: Choices) -> Iterator[tuple[Any, Any]]:
    """Each of several regressors or shifts stands alone. With it comes all that is kept so far."""
    if name == "shifts":
        for shift in date_items(value):
            yield shift, ", ".join(filter(None, [kept.get(name), shift]))
    elif isinstance(value, tuple):
        for item in value:
            yield item, (*kept.get(name, ()), item)
    else:
        yield value, value
