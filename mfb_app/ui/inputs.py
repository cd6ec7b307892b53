"""The tested series against other columns, as a part that opens."""

from functools import partial

import streamlit as st

from mfb_app import wording
from mfb_app.charts.inputs import inputs_chart
from mfb_app.recipe import Result
from mfb_app.ui import controls, current, display, state
from mfb_core import InputError


def against_other_columns(result: Result) -> None:
    if others := list(current.active().table.names_beside(result.series.column)):
        is_chosen = bool(state.get("inputs"))
        display.folded("Against other columns", partial(_show, result, others), is_chosen)


def _show(result: Result, others: list[str]) -> None:
    chosen = tuple(controls.draw("inputs", options=others))
    try:
        inputs = result.against_inputs(chosen)
    except InputError as error:
        display.box(str(error), "error")
        return
    if inputs:
        answer = wording.inputs.answer(inputs)
        display.box(f"{answer.headline}. {answer.sentence}")
        display.chart(inputs_chart(inputs), wording.inputs.TITLE, inputs.series)
        st.caption(wording.inputs.READING)
