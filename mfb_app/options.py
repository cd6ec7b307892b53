"""One declaration a setting, from which its control, its flag and its link parameter follow."""

import json
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, fields
from datetime import date
from typing import Any


@dataclass(frozen=True)
class Option:
    default: Any
    label: str = ""
    tip: str = ""
    #: What a control and a link offer. A mapping gives each its label.
    options: Collection[Any] = ()
    bounds: tuple[Any, Any] = (None, None)
    #: bool, int, float, str, date, or tuple for several names. By default, that of its values.
    kind: Any = None
    #: For argparse, where the flag differs from the control. "name" renames it.
    flag: Mapping[str, Any] = field(default_factory=dict)
    #: Where on its page the control stands.
    group: str = ""
    #: For a model's term: from its value and the period to its place in a sentence.
    words: Callable[[Any, int | None], str] | None = None
    #: From a link's text to a value, where its kind alone cannot tell.
    reader: Callable[[str], Any] | None = None

    def __post_init__(self) -> None:
        examples = (
            value for value in (self.default, *self.options, *self.bounds) if value is not None
        )
        object.__setattr__(self, "kind", self.kind or type(next(examples, "")))

    def parse(self, text: str) -> Any:
        """From a link's text to a value. It raises ValueError or KeyError for a bad one."""
        if self.reader:
            return self.reader(text)
        if self.options or self.kind is bool:
            known = {as_text(value): value for value in self.options or (True, False)}
            # A count that starts at none can be switched on too.
            return ({"false": 0, "true": 1} | known if "0" in known else known)[text]
        if self.kind is tuple:
            # A JSON list, since a name may hold any mark; or one bare name.
            names = json.loads(text) if text.startswith("[") else [text]
            if not all(isinstance(name, str) for name in names):
                raise ValueError(text)
            return tuple(names)
        value = self.kind(text)
        if self.bounds[0] is not None and not self.bounds[0] <= value <= self.bounds[1]:
            raise ValueError(text)
        return value

    def from_json(self, value: Any) -> Any:
        """It raises ValueError or KeyError for a value of another kind.

        A number's size is not checked, since a flag takes more than a control offers.
        """
        kinds = {float: (int, float), date: (str, int, float), tuple: (list,)}
        if type(value) not in kinds.get(self.kind, (self.kind,)):
            raise ValueError(value)
        if self.kind in (bool, int, float):
            return value
        return self.parse(value if isinstance(value, str) else json.dumps(value))


def option(default: Any, *described: Any, **more: Any) -> Any:
    """A field of a dataclass that is an `Option`."""
    return field(default=default, metadata={"option": Option(default, *described, **more)})


def options_of(owner: Any) -> dict[str, Option]:
    return {each.name: each.metadata["option"] for each in fields(owner)}


def as_code(choices: Any, always: Collection[str] = ()) -> str:
    """The call that makes this dataclass, without the fields that are at their default."""
    arguments = []
    for each in fields(choices):
        value = getattr(choices, each.name)
        if value != each.default or each.name in always:
            arguments.append(f"{each.name}={(str(value) if isinstance(value, date) else value)!r}")
    return f"{type(choices).__name__}({', '.join(arguments)})"


def as_text(value: object) -> str:
    if isinstance(value, tuple):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.12g}" if isinstance(value, float) else str(value)
