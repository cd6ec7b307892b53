"""Tables as CSV, LaTeX and HTML. In each, the user's text stays text."""

import html
import re
from collections.abc import Mapping, Sequence

import pandas as pd

from mfb_app.exports import latex
from mfb_app.wording.answer import Answer

#: For the pages and the report alike, so in greys that suit a light and a dark ground.
CSS = """
.mfb-scroll { overflow-x: auto; }
.mfb-scroll-hint { display: none; margin: 0; font-size: .8em; text-align: right; }
@media screen and (max-width: 736px) { .mfb-scroll-hint { display: block; }
  .mfb-table tr > :first-child { position: sticky; left: 0; z-index: 1; background: Canvas;
    box-shadow: inset -1px 0 #8886; white-space: normal; min-width: 6em; max-width: 40vw; } }
.mfb-table { border-collapse: collapse; font-variant-numeric: tabular-nums; width: 100%; }
.mfb-table th, .mfb-table td { padding: .3em .55em; text-align: left; white-space: nowrap;
  border-bottom: 1px solid #8884; }
.mfb-table .wide { white-space: normal; min-width: 18em; }
.mfb-table .starred { font-weight: 700; }
.mfb-table .doubted { opacity: .75; font-style: italic; }
.mfb-table .muted { background: #8882; font-style: italic; }
.mfb-table .muted td { opacity: .8; font-weight: 400; }
.mfb-table.listing { font-size: .92em; line-height: 1.3; }
.mfb-table.listing td { white-space: normal; vertical-align: top; overflow-wrap: break-word; }
.mfb-table.listing tr > :first-child { position: static; background: none; box-shadow: none; }
.mfb-table.listing td:nth-child(2) { min-width: 5em; }
.mfb-table.listing button { all: unset; font-weight: 600; }
.mfb-table.listing button:focus-visible { outline: 2px solid #2187c6; }
.mfb-table.listing tr[data-row] { cursor: pointer; }
.mfb-table.listing tr[data-row]:hover { background: #8882; }
.mfb-table.listing tr.chosen { background: #009e7326; }
.mfb-table.dense { font-size: .85em; }
.mfb-table.dense th, .mfb-table.dense td { padding: .3em .35em; }
.mfb-box { border-left: 5px solid #2187c6; background: #2187c61a; padding: .7em 1em;
  border-radius: 4px; overflow-wrap: anywhere; }
.mfb-box.finding { font-size: 1.08em; padding: .55em 1em .65em; }
.mfb-box.finding h1 { display: flex; align-items: center; gap: .4em; font-size: 1.75em;
  line-height: 1.2; margin: 0 0 .1em; padding: 0; }
.mfb-box.finding p { margin: 0; }
.mfb-icon { flex: none; box-sizing: border-box; width: 1.4em; height: 1.4em; font-size: .7em;
  display: grid; place-items: center; line-height: 1; border: 3px solid #2187c6;
  border-radius: 50%; }
.mfb-box.found { border-color: #d55e00; background: #d55e001f; }
.mfb-box.found .mfb-icon { border: 0; border-radius: 20%; background: #b04d00; color: white; }
.mfb-box.plain { border-color: #8a8f98; background: #8a8f981a; }
.mfb-box.pattern { border-color: #009e73; background: #009e7314; }
.mfb-box.warning { border-color: #e69f00; background: #e69f0022; }
.mfb-box.error { border-color: #d55e00; background: #d55e0022; }
.mfb-text { overflow-wrap: anywhere; margin: 0; }
.mfb-notes { overflow-wrap: anywhere; padding-left: 1.2em; margin: 0; }
"""


def to_csv(frame: pd.DataFrame) -> bytes:
    """All digits. The byte-order mark tells Excel that the text is UTF-8."""

    def defused(cell: object) -> object:
        # Spreadsheets run a cell that starts like a formula.
        risky = isinstance(cell, str) and re.match(r"\s*[=+\-@]|[\t\r]", cell)
        return f"'{cell}" if risky else cell

    safe = frame.copy()
    for name in safe.select_dtypes(["object", "str"]):
        safe[name] = safe[name].map(defused)
    return safe.rename(columns=defused).to_csv(index=False).encode("utf-8-sig")


def to_latex(frame: pd.DataFrame) -> str:
    """Plain tabulars, which need no package and fit the text width of ``article``."""

    def text(cell: object) -> str:
        if pd.isna([cell]).all():
            return ""
        return f"{cell:.4g}" if isinstance(cell, float) else str(cell)

    columns = [[text(name), *map(text, cells)] for name, cells in frame.items()]
    return latex.tabulars([column for column in columns if any(column[1:])] or columns)


def to_captioned_csv(frame: pd.DataFrame, caption: str) -> bytes:
    """The caption is a last row."""
    return to_csv(pd.concat([frame, pd.DataFrame({frame.columns[0]: [caption]})]))


def to_captioned_latex(frame: pd.DataFrame, caption: str) -> str:
    return latex.grouped_table(list(frame.columns), frame.to_numpy().tolist(), caption)


def html_table(frame: pd.DataFrame, muted: Sequence[bool] = ()) -> str:
    def cell(value: object) -> str:
        text = str(value)
        kinds = {
            "doubted": text.endswith(" †"),
            "starred": text.endswith(" *"),
            "wide": len(text) > 40,
        }
        kind = next((name for name, applies in kinds.items() if applies), "")
        return f'<td class="{kind}">{html.escape(text)}</td>'

    header = "".join(f'<th scope="col">{html.escape(str(name))}</th>' for name in frame.columns)
    body = "".join(
        f'<tr class="{"muted" if muted and muted[at] else ""}">{"".join(map(cell, row))}</tr>'
        for at, row in enumerate(frame.itertuples(index=False))
    )
    dense = " dense" if frame.shape[1] > 10 else ""
    hint = '<p class="mfb-scroll-hint">Scroll sideways for more →</p>' if frame.shape[1] > 3 else ""
    return (
        f'{hint}<div class="mfb-scroll" tabindex="0"><table class="mfb-table{dense}">'
        f"<thead><tr>{header}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def html_choosable_table(
    rows: Sequence[tuple[int | None, Mapping[str, str]]], chosen: int | None
) -> str:
    """A row that has a number can be clicked, and its first cell is a button for the keyboard."""
    lines = []
    for number, cells in rows:
        first, *others = map(html.escape, cells.values())
        opening = "<tr>"
        if number:
            opening = f'<tr data-row="{number}" class="{"chosen" if number == chosen else ""}">'
            first = f'<button aria-pressed="{str(number == chosen).lower()}">{first}</button>'
        lines.append(f"{opening}{''.join(f'<td>{cell}</td>' for cell in (first, *others))}</tr>")
    header = "".join(f'<th scope="col">{html.escape(name)}</th>' for name in rows[0][1])
    return (
        f'<table class="mfb-table listing"><thead><tr>{header}</tr></thead>'
        f"<tbody>{''.join(lines)}</tbody></table>"
    )


def html_listing(frame: pd.DataFrame) -> str:
    """A few rows of words, which wrap where a table of figures would scroll."""
    rows = [
        (None, {str(name): str(cell) for name, cell in row.items()}) for _, row in frame.iterrows()
    ]
    return html_choosable_table(rows, None) if rows else ""


def html_box(text: str, kind: str = "info") -> str:
    """``kind`` is "pattern", "info", "warning" or "error"."""
    label = {"warning": "<b>Check:</b> ", "error": "<b>Problem:</b> "}.get(kind, "")
    role = "alert" if label else "status"
    return f'<div class="mfb-box {kind}" role="{role}">{label}{html.escape(text)}</div>'


def html_answer(answer: Answer, reminder: str = "") -> str:
    """What was found and what was not differ in icon and colour, as well as in words."""
    kind, sign = {True: ("found", "!"), False: ("clear", "–"), None: ("plain", "")}[answer.found]
    icon = f'<span class="mfb-icon" aria-hidden="true">{sign}</span>' if sign else ""
    return (
        f'<div class="mfb-box finding {kind}" role="status"><h1>{icon}<span>'
        f"{html.escape(answer.headline)}</span></h1><p>{html.escape(answer.sentence)}"
        + (f" <b>{html.escape(reminder)}</b>" if reminder else "")
        + "</p></div>"
    )


def html_text(text: str) -> str:
    return f'<p class="mfb-text">{html.escape(text)}</p>'


def html_list(items: Sequence[str]) -> str:
    return f'<ul class="mfb-notes">{"".join(f"<li>{html.escape(i)}</li>" for i in items)}</ul>'
