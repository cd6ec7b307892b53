"""The controls of the sub-periods page, whose choices the report follows too."""

from functools import partial

import streamlit as st

import mfb_core as mfb
from mfb_app.analysis import blocks, windows
from mfb_app.analysis.comparing import VOLATILITY
from mfb_app.analysis.whole_series import Analysis
from mfb_app.ui import controls, current, state, stored_recipe
from mfb_app.wording.comparison import CHOOSE_FIRST
from mfb_core.wavelets import WAVELET_TESTS


def window_controls(analysis: Analysis) -> windows.WindowChoices:
    with st.container(horizontal=True):
        window = controls.draw("window", automatic=windows.default_window(analysis.nobs), step=10)
        controls.draw("step", automatic=windows.default_step(window))
        if controls.draw("test") in WAVELET_TESTS:
            controls.draw("variant")
            top = max(1, mfb.largest_scale(window, analysis.settings.wavelet))
            automatic = min(windows.default_scale(analysis, window), top)
            controls.draw("window_scale", options=range(1, top + 1), automatic=automatic)
    return stored_recipe.without_model().windows


def block_controls(analysis: Analysis) -> blocks.BlockChoices:
    series = analysis.series
    with st.container(horizontal=True):
        kinds = {kind: blocks.KINDS[kind] for kind in blocks.available_kinds(series)}
        if controls.draw("blocks", options=kinds, automatic=blocks.default_kind(series)) == "own":
            middle = series.labels([analysis.nobs // 2])[0][:10]
            controls.draw("breaks", placeholder=f"Such as {middle}")
    return stored_recipe.without_model().blocks


def comparison_controls(analysis: Analysis) -> None:
    """Two controls for one setting. Neither proposes a date."""
    series, against = analysis.original.series, state.get("compare_with")
    table = current.active().table
    columns = [name for name in table.names_beside(series.column) if name != series.minus]
    column = table.short_name(against, series.column) if against else None
    column = column if column in columns else None
    example = "An observation's number" if series.dates is None else "YYYY-MM-DD"
    if series.is_in_seconds:
        example = "A number of seconds"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(
            "Before and after", help=CHOOSE_FIRST,
            placeholder=f'{example}, or two with "to" between them for a stretch',
            **controls.bound("compare_with", "" if column or against == VOLATILITY else against),
        )  # fmt: skip
        if columns:
            st.selectbox(
                "Or against the column", columns, None, placeholder="None",
                **controls.bound("compare_with", column, twin="column"),
            )  # fmt: skip
        if against != VOLATILITY and VOLATILITY not in map(str.casefold, columns):
            choose = partial(state.put, compare_with=VOLATILITY)
            tip = "Is it more predictable when it is calm? Split by the volatility known before."
            st.button("Calm against volatile", on_click=choose, help=tip)
        if against:
            st.button("Clear", on_click=partial(state.reset, "compare_with"))
