"""What R prints for a vector or a monthly series, as plain rows."""

import re

from mfb_app.data.vocabulary import part_of_year

_POSITION_MARK = re.compile(rb"(?m)^[ \t]*\[\d+\](?= )")
# Output that was copied from a console is never long.
_LONGEST = 2_000_000


def without_r_layout(data: bytes) -> tuple[bytes, bool]:
    """The text, and whether it had position marks, which say that the lines continue each other."""
    if len(data) > _LONGEST:
        return data, False
    if re.search(rb"(?m)^[ \t]*\[1\] ", data):
        # The prompt and a series' start and end hold numbers too.
        lines = (line if _POSITION_MARK.match(line) else b"" for line in data.split(b"\n"))
        return _POSITION_MARK.sub(b"", b"\n".join(lines)), True
    return _calendar_rows(data.decode(errors="replace").split("\n")) or data, False


def _calendar_rows(lines: list[str]) -> bytes | None:
    """R leaves the months before the start blank, and prints a wide table in two blocks."""
    names: list[str] = []
    header: dict[int, str] = {}
    years: dict[str, dict[str, str]] = {}
    above = 0
    for number, line in enumerate(lines):
        cells = {match.end(): match[0] for match in re.finditer(r"\S+", line)}
        words = list(cells.values())
        if line.startswith(" ") and words and all(map(part_of_year, words)):
            above = above if names else number
            header = cells
            names += [word for word in words if word not in names]
        elif header and words and re.fullmatch(r"\d{1,4}", words[0]):
            # Values are right-aligned under their names.
            ends = list(cells)[1:]
            if len(ends) < len(header) and not set(ends) <= set(header):
                return None
            places = header if len(ends) == len(header) else ends
            if len(ends) > len(header):
                return None
            row = years.setdefault(words[0], {})
            row |= {header[end]: value for end, value in zip(places, words[1:], strict=True)}
    if not years or len(names) not in (4, 12):
        return None
    rows = [[year, *(row.get(name, "") for name in names)] for year, row in years.items()]
    return ("\n" * above + "\n".join(map("\t".join, [["Year", *names], *rows]))).encode()
