"""Pointing at a stretch or a band: the charts' clicks, their plain controls, and what they show."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from mfb_app import tables, wording
from mfb_app.analysis import pointing
from mfb_app.charts.bands import band_at
from mfb_app.charts.style import position_at
from mfb_app.data import DataError, Series
from mfb_app.exports import formats
from mfb_app.recipe import Result
from mfb_app.ui import controls, display, frame, state

Pointed = Mapping[str, Any]


def choose_stretch(series: Series, start: int, stop: int) -> None:
    state.put(stretch=pointing.typed(series, start, stop))


def on_drag(series: Series) -> Callable[[Pointed], None]:
    def dragged(box: Pointed) -> None:
        first, last = sorted(position_at(series, x) for x in box["x"])
        choose_stretch(series, first, last + 1)

    return dragged


def on_bar(scale: int) -> Callable[[Pointed], None]:
    """A second click on a bar lets go of it."""

    def clicked(point: Pointed) -> None:
        band = band_at(point["x"], scale)
        state.put(scale=scale, band=None if band == state.get("band") else band, part=None)

    return clicked


def stretch_of(result: Result) -> pointing.Stretch | None:
    """One that cannot be tested is named at the top of the page, and let go of."""
    try:
        return result.stretch
    except DataError as error:
        state.notify(str(error))
        state.reset("stretch")
        return None


def component_of(result: Result) -> pointing.Component | None:
    try:
        return result.component
    except DataError as error:
        state.notify(str(error))
        state.reset("band")
        return None


def stretch_control(series: Series) -> None:
    nobs = len(series.values)
    controls.draw("stretch", placeholder=f"Such as {pointing.typed(series, nobs // 4, nobs // 2)}")


def band_control(series: Series, scale: int) -> None:
    names = {band: wording.pointing.band_name(scale, band, series) for band in range(2**scale)}
    controls.draw("band", options=names, placeholder="None")


def stretch_panel(pointed: pointing.Stretch) -> None:
    display.box(
        wording.pointing.stretch_sentence(pointed), "pattern" if pointed.part.rejected else "info"
    )
    st.caption(wording.pointing.CHOSEN_BY_EYE)
    with st.container(horizontal=True):
        if st.button("Compare it with the rest"):
            state.put(view="compare", compare_with=state.get("stretch"))
            frame.go_to("sub_periods")
        st.button("Clear the stretch", on_click=partial(state.reset, "stretch"))


def component_panel(component: pointing.Component, series: Series) -> None:
    display.box(wording.pointing.component_sentence(component, series))
    with st.container(horizontal=True):
        display.download(
            "Download this part",
            lambda: formats.to_csv(tables.bands.exact_component(component, series)),
            f"band-{component.band}.csv",
            "As CSV, beside the values.",
        )
        st.button("Clear the band", on_click=partial(state.reset, "band"))


def beside_whole(result: Result, pointed: pointing.Stretch) -> None:
    drawn = wording.pointing.beside_whole(pointed, result.scale)
    display.chart(drawn, wording.pointing.BESIDE_WHOLE, pointed.part.series, subtitle=False)
