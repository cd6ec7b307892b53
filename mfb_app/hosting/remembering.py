"""Slow results that are computed once, with their progress shown and a way to stop them."""

from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Concatenate, Generic, ParamSpec, Protocol, Self, TypeVar

from mfb_app.hosting.memo import Memo, Result, fingerprint
from mfb_core.util import Progress, stoppable

#: Given a few words on some work, a context that yields the callback for its progress.
Tracker = Callable[[str], AbstractContextManager[Progress]]


def untracked(_: str) -> AbstractContextManager[Progress]:
    return nullcontext()


class HasMemo(Protocol):
    """What a result is remembered for: an analysis."""

    @property
    def memo(self) -> Memo: ...

    @property
    def track(self) -> Tracker: ...

    @property
    def identity(self) -> Hashable:
        """All that its results depend on."""

    def at_any_level(self) -> Self:
        """The same, without its significance level."""


Owner = TypeVar("Owner", bound=HasMemo)
Given = ParamSpec("Given")


@dataclass(frozen=True)
class Remembered(Generic[Owner, Given, Result]):
    """A function of an analysis, whose results go into its memo.

    The key is derived from all that the function is given, so no part of it can be forgotten.
    """

    compute: Callable[Concatenate[Owner, Progress, Given], Result]
    label: str
    #: Whether the result serves at every level. The function is then not told the real one.
    any_level: bool

    def __call__(self, owner: Owner, /, *given: Given.args, **named: Given.kwargs) -> Result:
        def tracked() -> Result:
            with owner.track(self.label) as shown, stoppable(shown) as progress:
                return self.compute(self._as_seen(owner), progress, *given, **named)

        return owner.memo.get(self.key(owner, *given, *named.items()), tracked)

    def key(self, owner: Owner, *given: object) -> Hashable:
        return self.compute, self._as_seen(owner).identity, fingerprint(given)

    def _as_seen(self, owner: Owner) -> Owner:
        return owner.at_any_level() if self.any_level else owner


def remembered(
    label: str, *, any_level: bool = False
) -> Callable[
    [Callable[Concatenate[Owner, Progress, Given], Result]], Remembered[Owner, Given, Result]
]:
    return lambda compute: Remembered(compute, label, any_level)
