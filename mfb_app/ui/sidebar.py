"""The sidebar: where the data come from, which series to take, and how to test it."""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np
import streamlit as st

from mfb_app.analysis.settings import Settings
from mfb_app.config import tickers_enabled
from mfb_app.data import EXAMPLES, DataError, Series, Table, prepare
from mfb_app.data.ticker import TERMS
from mfb_app.data.transforms import TRANSFORMS
from mfb_app.hosting import memory
from mfb_app.ui import controls, current, file_source, state
from mfb_app.ui.display import box
from mfb_app.ui.preferences import MODEL, SETTINGS


def source_controls() -> None:
    tables = current.loaded_tables()
    sources = ["Example", "File", "Paste", *["Ticker"] * tickers_enabled()]
    sources += [name for name in tables.by_source if name not in sources]
    tip = "The series on the page stays until another one has loaded."
    source = controls.select("source", "Data", tip, sources, widget="segmented_control", wrap=True)
    if source in tables.by_source:
        current.use(tables.by_source[source])
    if source == "Example":
        titles = {name: example.title for name, example in EXAMPLES.items()}
        current.use(current.example(controls.select("example", "Example", "Public data.", titles)))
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
        controls.day(
            "from", "First date", "The first day to fetch.", *span, current.default_start()
        ),
        controls.day("to", "Last date", "This day is included.", *span, date.today()),
        controls.select("interval", "Interval", "The time from one price to the next."),
    )


def _ticker() -> None:
    tip = "As Yahoo Finance writes it, such as AAPL, ^GSPC or EURUSD=X."
    symbol = controls.text("ticker", "Symbol", tip, placeholder="AAPL")
    period = ticker_period()
    if st.button("Fetch", type="primary"):
        try:
            current.use(current.ticker(symbol, *period))
        except DataError as error:
            box(str(error), "error")
    st.caption(TERMS)


def series_controls(table: Table) -> Series | DataError:
    """The chosen series, or why it cannot be tested. The controls are drawn either way."""
    column = controls.select(
        "column", "Column", "The series to test.", table.names, automatic=table.default,
        clears=["transform", "name", "leave_out_dominant", *MODEL, "residuals"],
    )  # fmt: skip
    span = _date_span(table.locate(column)[1].holder(table))
    _settle_dates(span)
    outcome = _prepared(table, state.get("column"))
    controls.select(
        "transform",
        "Transform",
        "Prices are tested through their returns. Returns and residuals need no transform.",
        {name: text.capitalize() for name, text in TRANSFORMS.items()},
        automatic=outcome.transform if isinstance(outcome, Series) else "none",
    )
    with st.expander("Dates, name and later steps"):
        if span:
            controls.day("start", "From", "The first date to use.", *span, span[0])
            controls.day("end", "To", "The last date to use, included.", *span, span[1])
        tip = "Squared or absolute returns show whether volatility can be predicted."
        labels = {"none": "Nothing", "squared": "Square", "absolute": "Take absolute values"}
        controls.select("afterwards", "After the transform", tip, labels)
        tip = "The few values, if any, that hold much of the variance. The page names them."
        controls.switch("leave_out_dominant", "Leave out dominant values", tip)
        tip = "Divide by recent volatility, so that calm and wild stretches count alike."
        controls.switch("steady", "Even out volatility", tip)
        title = controls.text("name", "Name", "For sentences, charts and the report.").strip()
    return replace(outcome, title=title) if title and isinstance(outcome, Series) else outcome


def _date_span(table: Table) -> tuple[date, date] | None:
    if table.dates is None or np.isnat(table.dates.local).all():
        return None
    ends = np.array([np.nanmin(table.dates.local), np.nanmax(table.dates.local)])
    first, last = ends.astype("M8[D]").tolist()
    return first, last


def _settle_dates(span: tuple[date, date] | None) -> None:
    controls.settle("start", lambda day: bool(span and day <= span[1]))
    controls.settle("end", lambda day: bool(span and day >= span[0]))


def _prepared(table: Table, column: str | None) -> Series | DataError:
    choices: dict[str, Any] = {
        name: state.get(name) for name in ("afterwards", "start", "end", "leave_out_dominant")
    }
    choices["transform"] = state.get("transform") or "auto"
    key = table, column, choices
    if st.session_state.get("prepared_for") != key:
        try:
            with st.spinner("Preparing the series"), memory.reserved(100 * len(table.rows)):
                st.session_state["prepared"] = prepare(table, column, **choices)
        except DataError as error:
            st.session_state["prepared"] = DataError(str(error))
        st.session_state["prepared_for"] = key
    outcome: Series | DataError = st.session_state["prepared"]
    return outcome


def settings_controls() -> Settings:
    with st.expander("Test settings"):
        levels = {level: f"{level:.0%}" for level in SETTINGS["level"].options}
        tip = "The share of white-noise series that you accept to see rejected."
        controls.select("level", "Significance level", tip, levels)
        controls.select("wavelet", "Wavelet", "Longer filters part the bands more sharply.")
        tip = "Scale m has 2^m bands. Higher scales see longer lags, but dilute short ones."
        controls.select("max_scale", "Largest scale", tip)
        tip = "More copies give finer p-values, and take longer."
        controls.select("draws", "White-noise copies", tip)
        controls.number("seed", "Seed", "The same seed gives the same copies and p-values.")
        tip = "For residuals from another program's ARMA(p, q), give p + q. Only Ljung-Box uses it."
        controls.number("model_df", "Fitted coefficients", tip)
        controls.number("bandwidth", "Newey-West bandwidth", "For the triangle and e variants.")
        tip = "Switch it off only if the true mean is known to be zero, as the paper assumes."
        controls.switch("demean", "Subtract the mean", tip)
    return Settings(**{name: state.get(name) for name in SETTINGS})
