"""Tables that pdflatex compiles with no package, whatever their text and width."""

import re
import unicodedata
from itertools import groupby

_MARKS = {
    **{mark: "\\" + mark for mark in "&%$#_{}"},
    **{mark: "{" + mark + "}" for mark in "[]*"},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": "$<$", ">": "$>$", "|": "$|$", '"': "''", "\n": " ", "×": r"$\times$", "÷": r"$\div$",
    "±": r"$\pm$", "†": r"\dag{}", "∞": r"$\infty$", "−": "$-$", "–": "--", "—": "---", "’": "'",
    "≤": r"$\leq$", "≥": r"$\geq$", "°": r"$^\circ$", "€": r"\texteuro{}", "£": r"\pounds{}",
    "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "æ": r"\ae{}", "Æ": r"\AE{}", "ł": r"\l{}",
    "Ł": r"\L{}", "ı": r"\i{}", "∆": r"$\Delta$",
}  # fmt: skip
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_MARKS |= {
    letter: f"$\\{name}$"
    for letter, name in zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK.split(), strict=True)
}
# In points, at \footnotesize: the text width of article, and the space between two columns.
_TEXT_WIDTH, _GAP = 340, 8
_WIDEST = 120
_MOST_FIGURES, _GROUPS_A_PAGE = 11, 9


def escaped(text: str) -> str:
    """A letter that the standard fonts lack is given by its code, as in [U+4EF7]."""

    def letter(char: str) -> str:
        if char in _MARKS or (char.isascii() and char.isprintable()):
            return _MARKS.get(char, char)
        base, *accents = list(unicodedata.normalize("NFKD", char))
        if (base != char or accents) and base.isascii() and all(a in _ACCENTS for a in accents):
            return (
                "".join(f"\\{_ACCENTS[a]}{{" for a in accents) + letter(base) + "}" * len(accents)
            )
        return _MARKS[base] if base in _MARKS else f"{{[}}U+{ord(char):04X}{{]}}"

    return "".join(map(letter, unicodedata.normalize("NFC", text))).replace("$<$=", r"$\leq$")


def _width(text: str) -> float:
    """An upper estimate, in points."""
    wide = {
        char: 7.5 if char in "%<>=mw" or char.isupper() else 4.4 for char in text if char.isascii()
    }
    return sum(
        2.9 if char in " .,:il" else wide.get(char, 40 if len(escaped(char)) > 11 else 8)
        for char in text
    )


def tabulars(columns: list[list[str]]) -> str:
    """Each column starts with its heading. Those that do not fit go on in a further tabular."""
    widths = [max(map(_width, column)) for column in columns]
    groups, room = [[0]], _TEXT_WIDTH - min(widths[0], _WIDEST)
    for at, width in enumerate(widths[1:], 1):
        used = sum(min(widths[other], _WIDEST) + _GAP for other in groups[-1][1:])
        if len(groups[-1]) > 1 and used + min(width, _WIDEST) + _GAP > room:
            groups.append([0])
        groups[-1].append(at)

    def cell(text: str, at: int) -> str:
        if widths[at] <= _WIDEST:
            return escaped(text)
        # A long name may have no space to break at.
        pieces = (
            r"\allowbreak{}".join(
                map(escaped, re.findall(".{1,2}", word) if _width(word) > _WIDEST else [word])
            )
            for word in text.split()
        )
        return r"\raggedright " + " ".join(pieces)

    def tabular(group: list[int]) -> str:
        kinds = "".join("l" if widths[at] <= _WIDEST else f"p{{{_WIDEST}pt}}" for at in group)
        header, *body = (
            " & ".join(cell(columns[at][row], at) for at in group) + r" \tabularnewline"
            for row in range(len(columns[0]))
        )
        lines = [rf"\noindent\begin{{tabular}}{{@{{}}{kinds}@{{}}}}", r"\hline", header, r"\hline"]
        return "\n".join([*lines, *body, r"\hline", r"\end{tabular}\par"])

    opening = rf"{{\footnotesize\setlength{{\tabcolsep}}{{{_GAP // 2}pt}}"
    return "\n".join([opening, "\n\\medskip\n".join(map(tabular, groups)), "}\n"])


def grouped_table(header: list[str], rows: list[list[str]], caption: str) -> str:
    """Floats with a caption. A row's first cell names its group, and its second the row itself."""
    groups = [list(own) for _, own in groupby(rows, key=lambda row: row[0])]
    figures = range(2, len(header))
    # With too many columns, the second half go on in further floats.
    half = len(figures) // 2
    parts = [figures] if len(figures) <= _MOST_FIGURES else [figures[:half], figures[half:]]
    floats = [
        (groups[first : first + _GROUPS_A_PAGE], [1, *part])
        for part in parts
        for first in range(0, len(groups), _GROUPS_A_PAGE)
    ]
    return "".join(
        _float(header, own, columns, "Continued." if number else caption)
        for number, (own, columns) in enumerate(floats)
    )


def _float(
    header: list[str], groups: list[list[list[str]]], columns: list[int], caption: str
) -> str:
    def line(cells: list[str]) -> str:
        return " & ".join(_marked_figure(cells[at]) for at in columns) + r" \\"

    lines = [
        r"\begin{table}[htbp]\centering",
        rf"\caption{{{escaped(caption)}}}\medskip",
        r"\scriptsize\setlength{\tabcolsep}{0.8pt}",
        rf"\begin{{tabular*}}{{\linewidth}}{{@{{\extracolsep{{\fill}}}}{'l' * len(columns)}@{{}}}}",
        rf"\hline {line(header)}",
    ]
    for group in groups:
        name = rf"\textbf{{{escaped(group[0][0])}}}"
        lines += [
            rf"\hline \multicolumn{{{len(columns)}}}{{@{{}}l}}{{{name}}} \\",
            *map(line, group),
        ]
    return "\n".join([*lines, r"\hline\end{tabular*}\end{table}", ""])


def _marked_figure(text: str) -> str:
    figure = text.rstrip("*†")
    marks = text[len(figure) :].replace("†", r"\dagger")
    # The leading zeros together would cost a column's width.
    figure = escaped(re.sub(r"^(<?)0\.", r"\1.", figure)).replace("$<$", r"{\tiny$<$}")
    return f"{figure}$^{{{marks}}}$" if marks else figure
