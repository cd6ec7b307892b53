"""The sidebar: where the data come from, which series to take, and how to test it."""

from contextlib import suppress
from datetime import date

import numpy as np
import streamlit as st

from mfb_app.analysis.model_terms import TERMS
from mfb_app.analysis.settings import Settings
from mfb_app.config import tickers_enabled
from mfb_app.data import DataError, Selection, Series, Table
from mfb_app.data.preparing.pipeline import select
from mfb_app.data.preparing.selection import MARKET_LABELS, SELECTION, TRANSFORM_LABELS
from mfb_app.data.sources.ticker import TERMS_OF_USE
from mfb_app.hosting import memory
from mfb_app.ui import controls, current, file_source, state
from mfb_app.ui.display import box, folded
from mfb_app.ui.preferences import COLUMN_BOUND, SETTINGS


def source_controls() -> None:
    tables = current.loaded_tables()
    sources = ["Example", "File", "Paste", *["Ticker"] * tickers_enabled()]
    sources += [name for name in tables.by_source if name not in sources]
    source = controls.draw("source", "segmented_control", options=sources, wrap=True)
    if source in tables.by_source:
        current.use(tables.by_source[source])
    if source == "Example":
        current.use(current.example(controls.draw("example")))
    elif source == "File":
        file_source.upload()
    elif source == "Paste":
        file_source.paste()
    elif source == "Ticker":
        _ticker()
    if source != "Example":
        st.text(f"Loaded: {current.active().table.source}")


def ticker_period() -> tuple[date, date, str]:
    span = date(1900, 1, 1), date.today()
    return (
        controls.draw("from", bounds=span, automatic=current.default_start()),
        controls.draw("to", bounds=span, automatic=date.today()),
        controls.draw("interval"),
    )


def _ticker() -> None:
    symbol = controls.draw("ticker", placeholder="AAPL")
    period = ticker_period()
    if st.button("Fetch", type="primary"):
        try:
            current.use(current.ticker(symbol, *period))
        except DataError as error:
            box(str(error), "error")
    st.caption(TERMS_OF_USE)


def _column_controls(table: Table) -> str:
    """In a long table, the measurement and the id are two choices of one setting."""
    known, clears = table.catalogue, COLUMN_BOUND
    if chosen := state.get("column"):
        with suppress(DataError):
            state.put(column=table.locate(chosen)[0])
    if len(known.measurements) < 2:
        return str(
            controls.draw("column", clears=clears, options=table.names, automatic=table.default)
        )
    column, place = table.locate(controls.settle("column", table.names.__contains__, table.default))
    measurements = {known.name_of(place.id, name): name for name in known.measurements}
    controls.draw("column", clears=clears, options=measurements, automatic=column)
    ids = {known.name_of(id, place.column.name): id for id in known.ids}
    controls.draw("column", clears=clears, options=ids, automatic=column, twin="Of", help="The id.")
    return column


def series_controls(table: Table) -> Series | DataError:
    """The chosen series, or why it cannot be tested. The controls are drawn either way."""
    column = _column_controls(table)
    span = _date_span(table.holder(table.locate(column)[1]))
    controls.settle("start", lambda day: bool(span and day <= span[1]))
    controls.settle("end", lambda day: bool(span and day >= span[0]))
    controls.settle("minus", table.names.__contains__)
    outcome = _prepared(table)
    series = outcome if isinstance(outcome, Series) else None
    labels = MARKET_LABELS if series and series.unit.market else TRANSFORM_LABELS
    controls.draw("transform", options=labels, automatic=series.transform if series else "none")
    if span or state.get("per"):
        controls.draw("per", clears=["how", *TERMS], automatic=(series and series.per) or "none")
    if (series and series.per) or state.get("how"):
        controls.draw("how", automatic=(series and series.how) or "mean")

    def later_steps() -> None:
        for name, day in zip(("start", "end"), span or (), strict=False):
            controls.draw(name, bounds=span, automatic=day)
        if others := [name for name in table.names if name != column]:
            controls.draw("minus", clears=["transform"], options=others, placeholder="Nothing")
        for name in ("gaps", "afterwards", "leave_out_dominant", "steady", "name"):
            controls.draw(name)

    folded("Dates, gaps and later steps", later_steps)
    return outcome


def _date_span(table: Table) -> tuple[date, date] | None:
    if table.dates is None or np.isnat(table.dates.local).all():
        return None
    ends = np.array([np.nanmin(table.dates.local), np.nanmax(table.dates.local)])
    first, last = ends.astype("M8[D]").tolist()
    return first, last


def _prepared(table: Table) -> Series | DataError:
    choices = {name: value for name in SELECTION if (value := state.get(name)) is not None}
    key = table, choices
    if st.session_state.get("prepared_for") != key:
        try:
            with st.spinner("Preparing the series"), memory.reserved(100 * len(table.rows)):
                st.session_state["prepared"] = select(table, Selection(**choices))
        except DataError as error:
            st.session_state["prepared"] = DataError(str(error))
        st.session_state["prepared_for"] = key
    outcome: Series | DataError = st.session_state["prepared"]
    return outcome


def settings_controls() -> Settings:
    folded("Test settings", lambda: [controls.draw(name) for name in SETTINGS])
    return Settings(**{name: state.get(name) for name in SETTINGS})
