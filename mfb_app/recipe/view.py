"""What the pages show of an analysis. None of it changes the verdict."""

from dataclasses import dataclass

from mfb_app.options import option
from mfb_core.wavelets import MAX_SCALE


@dataclass(frozen=True)
class View:
    #: None for the most telling one.
    scale: int | None = option(
        None, "Scale", "Scale m cuts the frequencies into 2^m bands.", range(1, MAX_SCALE + 1)
    )
    view: str = option(
        "windows", "View", "Windows overlap and slide. Blocks cut the series into periods.",
        {"windows": "Rolling windows", "blocks": "Calendar blocks", "compare": "Compare"},
    )  # fmt: skip
