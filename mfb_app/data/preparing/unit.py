"""What one value of a series is, and what one step of it is."""

import re
from dataclasses import dataclass, field

from mfb_app.data.preparing.selection import PLAIN_TRANSFORMS, TRANSFORMS
from mfb_app.data.preparing.spacing import Spacing

_SYMBOLS = (
    "g mg m/s m/s2 m/s^2 m/s² mm/s km/h mm cm m km µm um V mV µV uV kV A mA N kN Nm Pa hPa kPa MPa "
    "bar mbar psi dB dBm °C °F K W kW MW Wh kWh MWh GWh Hz rpm ppm ppb kg ms l/s rad/s deg"
)
_BY_LOWER_CASE = {symbol.lower(): symbol for symbol in reversed(_SYMBOLS.split())}


def unit_symbol(name: str) -> str:
    """The unit that a column's name ends with, as in "accel_g" or "Force (N)". Or nothing."""
    if match := re.search(r"[(\[]\s*([^()\[\]]+?)\s*[)\]]$|, *(°[CF])$", name):
        written = match[1] or match[2]
        return written if written in _SYMBOLS.split() else _BY_LOWER_CASE.get(written.lower(), "")
    # One letter after an underscore is more often a label, as in sensor_A.
    suffix = name.rpartition("_")[2] if "_" in name else ""
    if len(suffix) > 1 or (suffix == "g" and re.search("acc|vib", name, re.IGNORECASE)):
        return _BY_LOWER_CASE.get(suffix.lower(), "")
    return suffix if suffix == "V" else ""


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
    #: What the column is measured in, where its name says.
    symbol: str = ""
    #: Whether the column holds directions, which wrap around at 360.
    is_angle: bool = False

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

    @property
    def tested_symbol(self) -> str:
        """The symbol, if the tested values are still in that unit."""
        is_kept = self.transform in ("none", "difference") and self.afterwards != "squared"
        return self.symbol if is_kept and not self.standardized else ""
