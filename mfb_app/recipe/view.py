"""What the pages show of an analysis. None of it changes the verdict."""

from dataclasses import dataclass

from mfb_app.options import option
from mfb_core import VARIANTS
from mfb_core.wavelets import MAX_SCALE


@dataclass(frozen=True)
class View:
    #: None for the most telling one.
    scale: int | None = option(
        None, "Scale", "Scale m cuts the frequencies into 2^m bands.", range(1, MAX_SCALE + 1)
    )
    band: int | None = option(
        None, "Band", "Shows that band's part of the series through time. The slowest is band 0.",
        bounds=(0, 2**MAX_SCALE - 1),
    )  # fmt: skip
    part: int | None = option(
        None, "Part", "Shows that row of the table on the series and in the bands. The first is 1.",
        bounds=(1, 99),
    )  # fmt: skip
    stretch: str = option(
        "", "Stretch", 'Its first and last dates, seconds or observations, with "to" between them.'
    )
    shown_variant: str = option(
        "robust", "Variant", "Robust is built to keep its false-alarm rate. The other three are "
        "the paper's.", VARIANTS,
    )  # fmt: skip
    view: str = option(
        "windows", "View", "Windows overlap and slide. Blocks cut the series into periods.",
        {"windows": "Rolling windows", "blocks": "Calendar blocks", "compare": "Compare"},
    )  # fmt: skip
