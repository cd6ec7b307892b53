"""Read a column as numbers, in one format for the whole column."""

from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mfb_app.data.notes import Note, counted, quoted
from mfb_app.data.reading.columns import Column, as_floats, as_mask, matches, normalised, suited_to
from mfb_core.util import Floats, Mask

MISSING = (
    r"|[-–—.:?*]+|n\.?[/ ]?[ad]\.?|k\.a\.|nan|nat|null|none|nil|missing|<na>|\\n|#[\pL/].*"
    r"|n/a n/a|: [a-z]{1,3}"
)
#: A spreadsheet's formula that failed, which is a fault and no plain gap.
ERROR = r"#[\w/ÄÖÜ¡¿]+[!?]|Err:\d+"
# Statistical offices mark a value as provisional, estimated and so on.
_FLAG = r"(?-i: [bcdefnprsuz]{1,3}| ?[(\[][A-Za-z]{1,2}[)\]]| ?\*{1,2}|#)"
_CURRENCY = (
    r"(?:[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|GBX|CHF|JPY|CNY|CAD|AUD|INR|SEK|Rs\.?|kr\.?|zł|Kč|円|元)"
)
_MULTIPLES = {"k": 1e3, "m": 1e6, "b": 1e9, "t": 1e12}
_LIMIT = r"(?:[<>≤≥]=? ?)"
# What follows a number and may be its unit, as in 72.4 kg, 18°C or 5 mg/L.
_UNIT = r"^[^\pL]*\d ?(?P<unit>[\pL°][\pL°/. ]{0,14}\d?)$"
#: Anything that is a number in some format.
NUMBER = (
    rf"{_LIMIT}?(?:[-+−–(] ?)?(?:{_CURRENCY} ?)?[-+−–(]?"
    r"(?:\d(?:[\d.,'’ ]*[\d.,])?|[.,]\d+)(?:e[-+−]?\d+)?"
    rf"[kmbt]?\)?(?: ?(?:%|{_CURRENCY}))?[-)]?{_FLAG}?"
)


def _format(decimal: str, group: str) -> str:
    # The groups of two are India's lakhs and crores.
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{group}' ]\d\d)*(?:[{group}' ]\d{{3}})+)"
    return rf"[-+]?(?:{whole}(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:e[-+]?\d+)?"


_FORMATS = {"point": _format(".", ","), "comma": _format(",", ".")}


@dataclass(frozen=True, eq=False)
class Numbers:
    #: NaN where a cell is missing or stray.
    values: Floats
    #: Cells that are neither a number nor a known mark for a missing one.
    stray: Mask
    notes: tuple[Note, ...] = ()
    #: Cells that gave only a limit, as <1 does.
    limits: Mask | None = None


def holds_numbers(column: Column) -> bool:
    """Whether most cells that hold anything hold a number. True for an empty column."""
    if not column.is_text:
        return bool(pa.types.is_floating(column.cells.type))
    # Arrow's own parser is far quicker than a pattern, which counts in a table of many columns.
    with suppress(pa.ArrowInvalid):
        pc.cast(column.sample.cells, pa.float64())
        return True
    cells = normalised(_without_unit(column.sample.cells)[0])
    return bool(2 * matches(cells, NUMBER).sum() >= (~matches(cells, MISSING)).sum())


def decimal_evidence(columns: Iterable[Column]) -> str | None:
    """The decimal mark that these columns show beyond doubt, if they show one."""
    for column in columns:
        if column.is_text:
            cells = _undecorated(_without_unit(_text_cells(column.sample))[0])[0]
            if mark := _clear_mark(*(matches(cells, pattern) for pattern in _FORMATS.values())):
                return mark
    return None


def parse_numbers(
    column: Column,
    decimal: str | None = None,
    evidence: Callable[[], str | None] = lambda: None,
) -> Numbers:
    """``decimal`` forces a mark. ``evidence`` gives the file's, if the column leaves it open."""
    notes: list[Note] = []
    limits = None
    if column.is_text:
        cells = _text_cells(column)
        if (values := _plain_numbers(cells, decimal)) is None:
            cells, unit = _without_unit(cells)
            if unit:
                notes.append(Note(f"The unit {quoted(unit)} was taken off the numbers."))
            bare = pc.replace_substring_regex(cells, f"^{_LIMIT}", "")
            values = _formatted_numbers(bare, decimal, evidence, notes)
            limits = _within_limits(cells, values, notes)
        stray = ~np.isfinite(values)
        unread = cells.filter(stray)
        stray[stray] = ~matches(unread, MISSING) | matches(unread, ERROR)
        if column.exact is not None:
            values = np.where(np.isnan(column.exact), values, column.exact)
    else:
        values = as_floats(column.cells)
        stray = np.isinf(values)
    values[np.isinf(values)] = np.nan
    return Numbers(values, stray, tuple(notes), limits)


def _without_unit(cells: Any) -> tuple[Any, str]:
    """The cells without the word that follows most of their numbers, and that word."""
    sample = normalised(cells[:: len(cells) // 400 + 1])
    sample = sample.filter(~matches(sample, MISSING))
    odd = sample.filter(~matches(sample, NUMBER))
    if not len(odd):
        return cells, ""
    units = Counter(
        pc.struct_field(pc.extract_regex(odd, suited_to(odd, _UNIT)), "unit")
        .drop_null()
        .to_pylist()
    )
    for unit, count in units.most_common(1):
        # Bare numbers may be among them, but another unit stays, and is named as stray text.
        if 2 * count > len(odd) and 10 * count > len(sample):
            return pc.replace_substring_regex(normalised(cells), rf"(?i) ?\Q{unit}\E$", ""), unit
    return cells, ""


def _within_limits(cells: Any, values: Floats, notes: list[Note]) -> Mask:
    """Halve the values below a limit, in place, as is usual for a detection limit."""
    limits = matches(cells, f"{_LIMIT}.*") & ~np.isnan(values)
    if limits.any():
        values[limits & matches(cells, "[<≤].*") & (values > 0)] /= 2
        first = int(limits.argmax())
        text = (
            f"{counted(int(limits.sum()), 'cell')} gave only a limit. A value below one was taken "
            f"as half of it, and one above as the limit: {quoted(cells[first])} as "
            f"{values[first]:g}."
        )
        notes.append(Note(text))
    return limits


def _text_cells(column: Column) -> Any:
    if column.exact is None:
        return column.cells
    return pc.if_else(np.isnan(column.exact), column.cells, "")


def _plain_numbers(cells: Any, decimal: str | None) -> Floats | None:
    """The quick way, for cells such as 1.25 whose point cannot be a thousands mark."""
    if decimal == "comma":
        return None
    first = cells[:1000]
    dotted = first.filter(pc.match_substring(first, "."))
    if not decimal and len(dotted) and matches(dotted, _FORMATS["comma"]).all():
        return None
    try:
        return as_floats(pc.if_else(pc.equal(cells, ""), None, cells))
    except pa.ArrowInvalid:
        return None


def _undecorated(cells: Any) -> tuple[Any, Floats]:
    """The cells without currency, percent, brackets or suffix, and what to multiply each by."""
    cells = normalised(cells)
    factor = np.ones(len(cells))
    fancy = ~matches(cells, r"[-+]?[\d.,]*(?:e[-+]?\d+)?")
    fancy[fancy] = matches(cells.filter(fancy), NUMBER)
    if not fancy.any():
        return cells, factor
    text = pc.replace_substring_regex(cells.filter(fancy), f"{_FLAG}$", "")
    text = pc.replace_substring_regex(text, f"(?i) ?(?:{_CURRENCY}|%) ?", "")
    text = pc.replace_substring(pc.replace_substring_regex(text, "[−–]", "-"), "’", "'")
    scale = np.where(matches(text, r"\([^-]*\)|[^-]*-|- .*"), -1.0, 1.0)
    text = pc.replace_substring_regex(text, r"^\( ?([^-]*)\)$|^([^-]*)-$|^[-+] ", r"\1\2")
    for suffix, multiple in _MULTIPLES.items():
        scale[as_mask(pc.ends_with(text, suffix, ignore_case=True))] *= multiple
    factor[fancy] = scale
    return pc.replace_with_mask(cells, fancy, pc.utf8_rtrim(text, "kmbtKMBT")), factor


def _clear_mark(point: Mask, comma: Mask) -> str | None:
    if point.sum() == comma.sum():
        return None
    return "point" if point.sum() > comma.sum() else "comma"


def _formatted_numbers(
    original: Any, decimal: str | None, evidence: Callable[[], str | None], notes: list[Note]
) -> Floats:
    cells, factor = _undecorated(original)
    valid = {mark: matches(cells, pattern) for mark, pattern in _FORMATS.items()}
    mark = decimal or _clear_mark(*valid.values())
    if mark is None:
        marked = valid["point"] & matches(cells, r".*[.,].*")
        mark = evidence() if marked.any() else "point"
        if mark is None:
            mark = _guess_mark(cells, marked, valid["point"], notes)
    if mark == "comma":
        notes.append(Note("Numbers were read with a decimal comma."))
    cells = pc.if_else(valid[mark], cells, None)
    for group in ("," if mark == "point" else ".", "'", " "):
        cells = pc.replace_substring(cells, group, "")
    if (flagged := matches(original, rf".*\d{_FLAG}") & valid[mark]).any():
        example = quoted(original[int(flagged.argmax())])
        numbers = counted(int(flagged.sum()), "number")
        notes.append(Note(f"The status flag was taken off {numbers}, as in {example}."))
    if as_mask(pc.match_substring(original, "%")).any():
        notes.append(Note("Percentages were kept in percent: 1.5% is read as 1.5."))
    return as_floats(pc.replace_substring(cells, ",", ".")) * factor


def _guess_mark(cells: Any, marked: Mask, valid: Mask, notes: list[Note]) -> str:
    """Every mark has three digits after it, as in 1,234 or 1.234."""
    example = cells[int(marked.argmax())].as_py()
    # 987 beside 1.012 suggests thousands, since a writer of decimals would give them to both.
    thousands = "," in example or matches(cells.filter(valid & ~marked), r"-?\d{3}").any()
    reading = example.replace(",", "").replace(".", "") if thousands else example
    text = (
        f"The numbers are ambiguous: the mark in {quoted(example)} could be a decimal or a "
        f"thousands mark. It was read as {reading}. If that is wrong, set the decimal mark."
    )
    # Where every value has the mark, the two readings differ by a factor that no test sees.
    notes.append(Note(text, warning=bool(thousands or (valid & ~marked).any())))
    return "comma" if thousands and "." in example else "point"
