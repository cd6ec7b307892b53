"""The table of the parts, whose rows can be chosen; and the parts drawn one above another."""

from functools import partial

import streamlit as st

from mfb_app import findings, tables, wording
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import DataError
from mfb_app.exports import formats
from mfb_app.findings import rows
from mfb_app.findings.finding import Finding
from mfb_app.ui import display, state

# Streamlit hears nothing of a click in HTML, so the row presses a hidden button of its own.
_ROWS_PRESS_BUTTONS = """<script>
window.mfbRows ??= (document.addEventListener('click', event => {
  const row = event.target.closest('tr[data-row]');
  if (row) document.querySelector(`.st-key-row-${Number(row.dataset.row)} button`)?.click();
}), true);
</script>"""


def chosen(analysis: Analysis) -> Finding | None:
    """One that this series does not have is named at the top of the page, and let go of."""
    if (number := state.get("part")) is None:
        return None
    try:
        return rows.chosen(analysis, number)
    except DataError as error:
        state.notify(str(error))
        state.reset("part")
        return None


def _choose(number: int) -> None:
    """A second click on a row lets go of it."""
    state.put(part=None if number == state.get("part") else number, band=None)


def table(analysis: Analysis) -> None:
    every = rows.of(analysis)
    _choosable([row for row in every if not row.is_slight or row.number == state.get("part")])
    with st.container(key="rows"):
        st.html(_ROWS_PRESS_BUTTONS, unsafe_allow_javascript=True)
        for number in (row.number for row in every if row.number):
            st.button(f"Show part {number}", f"row-{number}", on_click=partial(_choose, number))


def _choosable(shown: list[rows.Row]) -> None:
    cells = [(row.number, row.cells) for row in shown]
    st.html(formats.html_choosable_table(cells, state.get("part")))


def panel(finding: Finding) -> None:
    display.box(finding.sentence, "pattern")
    st.button("Clear the part", on_click=partial(state.reset, "part"))


def below(analysis: Analysis) -> None:
    told = analysis.told
    if told.decomposition().parts:
        display.chart(wording.parts.stacked(analysis), wording.parts.STACKED, told.series)
        display.text(wording.parts.of_the_remainder(analysis))
        display.download(
            "Download the parts", lambda: formats.to_csv(tables.parts.exact(analysis)), "parts.csv",
            "As CSV. The columns add up to the values.",
        )  # fmt: skip
    if findings.of(analysis):
        display.text(wording.noise.worth(analysis))
        display.folded("Every part, and its sentence", partial(_in_full, analysis))


def _in_full(analysis: Analysis) -> None:
    if any(row.is_slight for row in rows.of(analysis)):
        _choosable(rows.of(analysis))
    display.bullets([finding.sentence for finding in findings.of(analysis)])
    st.caption("A part without a p-value of its own is a description, chosen by looking.")
