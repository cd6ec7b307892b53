"""What a page leads with."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Answer:
    #: At most eight words.
    headline: str
    #: One plain sentence, which names the series.
    sentence: str
    #: Whether something was found. None for a page that tests nothing.
    found: bool | None = None
