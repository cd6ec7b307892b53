"""What one value of a series is, and what one step of it is."""

from dataclasses import dataclass, field

from mfb_app.data.preparing.selection import PLAIN_TRANSFORMS, TRANSFORMS
from mfb_app.data.preparing.spacing import Spacing


@dataclass(frozen=True)
class Unit:
    """The steps are listed in the order in which they are taken."""

    spacing: Spacing = field(default_factory=Spacing)
    #: Whether the column holds prices.
    market: bool = False
    transform: str = "none"
    afterwards: str = "none"
    #: Whether the values are what a model left.
    residuals: bool = False
    #: Whether they were divided by their conditional volatility.
    standardized: bool = False

    @property
    def transform_name(self) -> str:
        return (TRANSFORMS if self.market else PLAIN_TRANSFORMS)[self.transform]

    @property
    def has_later_steps(self) -> bool:
        return self.residuals or self.standardized

    @property
    def later_steps(self) -> str:
        """Their words, the latest first."""
        words = ["steadied"] if self.standardized else []
        if self.residuals:
            words.append("residuals of the")
        return " ".join(words)

    @property
    def name(self) -> str:
        """As in "squared differences"."""
        name = "values" if self.transform == "none" else self.transform_name
        if self.afterwards != "none":
            name = f"{self.afterwards} {name}"
        return f"{self.later_steps} {name}".strip().removesuffix(" of the values")

    @property
    def changes(self) -> str:
        """What to call the values, if they are a level's own changes. Otherwise empty."""
        if self.transform == "none" or self.afterwards != "none" or self.has_later_steps:
            return ""
        if self.transform == "difference":
            return "changes"
        return "returns" if self.market else "growth"

    @property
    def in_percent(self) -> bool:
        """Whether sizes are percentage points of return."""
        keeps_its_unit = self.afterwards != "squared" and not self.standardized
        return keeps_its_unit and self.transform.endswith("return")
