"""The sidebar: where the data come from, which series to take, and how to test it."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date
from typing import Any

import numpy as np
import streamlit as st

from mfb_app.config import has_team_folder, tickers_enabled
from mfb_app.data import DataError, Selection, Series, Table
from mfb_app.data.preparing.pipeline import select
from mfb_app.data.preparing.selection import MARKET_LABELS, SELECTION, TRANSFORM_LABELS
from mfb_app.data.reading.typed_dates import Moment, as_day
from mfb_app.data.sources.ticker import TERMS_OF_USE
from mfb_app.hosting import memory
from mfb_app.ui import controls, current, file_source, saved_source, state, team_source
from mfb_app.ui.display import box, folded, literal
from mfb_app.ui.kept_choices import column_name
from mfb_app.ui.preferences import SETTINGS


def source_controls() -> None:
    tables = current.loaded_tables()
    sources = ["Example", "File", "Paste"]
    if tickers_enabled():
        sources.append("Ticker")
    if has_team_folder():
        sources.append(team_source.SOURCE)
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
    elif source == team_source.SOURCE:
        team_source.draw()
    elif source == saved_source.SOURCE:
        file_source.upload(beside_a_saved_analysis=True)
        saved_source.controls()
    if source != "Example" and not tables.awaited:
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
            current.failed_to_load("The ticker")
    st.caption(TERMS_OF_USE)


def settle_series(table: Table) -> str:
    """Bring the stored choices into the table's own terms, and give the column."""
    if chosen := state.get("column"):
        with suppress(DataError):
            state.put(column=table.locate(chosen)[0])
    controls.settle("column", table.names.__contains__)
    column = column_name(table, state.chosen(("column", "minus")))
    if minus := state.get("minus"):
        state.put(column=column, minus=table.short_name(minus, column))
        controls.settle("minus", table.names_beside(column).__contains__)
    for setting in ("regressors", "inputs"):
        state.put(**{setting: tuple(table.short_name(name, column) for name in state.get(setting))})
    controls.settle("inputs", lambda names: all(n in table.names_beside(column) for n in names))
    span = _date_span(table, column)
    for name in ("start", "end"):
        # Among dates, a link's 2008 is a year.
        if span and not state.get("rate") and state.get(name) in range(1000, 3000):
            state.put(**{name: as_day(state.get(name), is_end=name == "end")})
    controls.settle(
        "start", lambda moment: _may_lie_within(moment, span, lambda day: day <= span[1])
    )
    controls.settle("end", lambda moment: _may_lie_within(moment, span, lambda day: day >= span[0]))
    return column


def _may_lie_within(
    moment: Moment, span: tuple[date, ...], reaches: Callable[[date], bool]
) -> bool:
    """A number is checked when the series is cut, which knows its seconds."""
    return isinstance(moment, float) or bool(span and reaches(as_day(moment) or span[0]))


def _range_controls(series: Series | None, span: tuple[date, ...]) -> None:
    stored = [state.get("start"), state.get("end")]
    by_number = not span or state.get("rate") or (series and series.is_in_seconds)
    if any(isinstance(moment, date | str) for moment in stored) or not (by_number or any(stored)):
        for name, day in zip(("start", "end"), span, strict=False):
            controls.draw(name, bounds=span, automatic=day)
        return
    unit = "second" if series and series.is_in_seconds else "observation"
    for name in ("start", "end"):
        controls.number(name, f"{SELECTION[name].label} {unit}", placeholder=f"The {name}")


def _column_controls(table: Table, column: str) -> None:
    """In a long table, the measurement and the id are two choices of one setting."""
    known, place = table.catalogue, table.locate(column)[1]
    offered: Any = table.names
    if len(known.measurements) > 1:
        offered = {known.name_of(place.id, name): name for name in known.measurements}
    if table.guess and not state.get("column"):
        # Left empty, since choosing what is chosen already would change nothing.
        controls.draw("column", options=offered, placeholder=f"{place.column.name} (a guess)")
    else:
        controls.draw("column", options=offered, automatic=column)
    if len(known.measurements) > 1:
        ids = {known.name_of(id, place.column.name): id for id in known.ids}
        label = f"Which {literal(known.id_title)}" if known.id_title else "Which series"
        controls.draw("column", options=ids, automatic=column, twin="Of", label=label, help=None)


def series_controls(table: Table) -> Series | DataError:
    """The chosen series, or why it cannot be tested. The controls are drawn either way."""
    column = settle_series(table)
    _column_controls(table, column)
    span, outcome = _date_span(table, column), _prepared(table)
    series = outcome if isinstance(outcome, Series) else None
    labels = MARKET_LABELS if series and series.unit.market else TRANSFORM_LABELS
    controls.draw("transform", options=labels, automatic=series.transform if series else "none")
    period = (series and series.per) or "none"
    if state.get("per") is None:
        current.kept().automatic_period[column] = period
    if span or state.get("per"):
        controls.draw("per", automatic=period)
    if (series and series.per) or state.get("how"):
        controls.draw("how", automatic=(series and series.how) or "mean")

    def later_steps() -> None:
        _range_controls(series, span)
        if not span or state.get("rate") is not None or not series or series.spacing.seconds < 60:
            rate = series and series.spacing.rate
            controls.number("rate", placeholder=f"{rate:g}" if rate else "None")
        if others := list(table.names_beside(column)):
            controls.draw("minus", options=others, placeholder="Nothing")
        controls.draw("horizon", placeholder=str(series.horizon if series else 1))
        if state.get("per_working_day") or (series and series.spacing.unit == "month"):
            controls.draw("per_working_day")
        for name in ("gaps", "afterwards", "leave_out_dominant", "steady", "name"):
            controls.draw(name)

    folded("Dates, gaps and later steps", later_steps)
    return outcome


def _date_span(table: Table, column: str) -> tuple[date, ...]:
    """The first day and the last. Empty without dates."""
    table = table.holder(table.locate(column)[1])
    if table.dates is None or np.isnat(table.dates.local).all():
        return ()
    ends = np.array([np.nanmin(table.dates.local), np.nanmax(table.dates.local)])
    first, last = ends.astype("M8[D]").tolist()
    return first, last


def _prepared(table: Table) -> Series | DataError:
    choices = state.chosen(SELECTION)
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


def settings_controls() -> None:
    def draw() -> None:
        # A saved analysis can have a level or a number of copies that only a flag can set.
        level, draws = state.get("level"), state.get("draws")
        levels = sorted({*SETTINGS["level"].options, level})
        offered: dict[str, Any] = {
            "level": {each: f"{100 * each:g}%" for each in levels},
            "draws": sorted({*SETTINGS["draws"].options, draws}),
        }
        for name, option in SETTINGS.items():
            controls.draw(name, options=offered.get(name, option.options))
        controls.draw("picture", "segmented_control")

    folded("Test settings", draw)
