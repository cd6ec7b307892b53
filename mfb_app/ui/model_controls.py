"""The terms of the Model page."""

import streamlit as st

from mfb_app.analysis.model_terms import Model, period_of
from mfb_app.data import Series
from mfb_app.ui import controls, current, frame

_TRENDS = {0: "None", 1: "Straight line", 2: "Quadratic", 3: "Cubic"}


def model_controls(series: Series) -> Model:
    past, season, clock = st.columns(3, border=True)
    with past:
        st.markdown("**The series' own past**")
        controls.number("ar", "AR terms", "Autoregressive: a weight on each of the last values.")
        controls.number("ma", "MA terms", "Moving average: a weight on each of the last surprises.")
        controls.text("ar_lags", "More AR lags", "Single lags, such as 9.", placeholder="None")
        others = [name for name in current.active().table.names if name != series.column]
        tip = "If the series is returns or differences, a column of levels is transformed too."
        controls.several("regressors", "Other columns", tip, others)
    with season:
        st.markdown("**A season**")
        tip = "In observations: 12 for monthly data."
        controls.number("period", "Period", tip, automatic=period_of(Model(), series))
        controls.number("seasonal_ar", "Seasonal AR terms", "Weights on values whole periods back.")
        controls.number(
            "seasonal_ma", "Seasonal MA terms", "Weights on surprises whole periods back."
        )
        tip = "Subtract the value one period back."
        controls.switch("seasonal_difference", "Seasonal difference", tip, widget="checkbox")
        tip = "A mean for each position in the period."
        controls.switch("seasonal_means", "Seasonal means", tip, widget="checkbox")
    with clock:
        st.markdown("**Time**")
        controls.select("trend", "Trend", "A polynomial in time.", _TRENDS)
        tip = "By the dates, a mean for each month of the year, each day of the week, and so on."
        controls.several(
            "calendar_means", "Means through the", tip, [s.name for s in series.seasons]
        )
        controls.text(
            "cycles", "Cycles", "Periods in observations, such as 52.18.", placeholder="None"
        )
        tip = (
            "Where a new level starts: dates, or observations' numbers. Separate them with commas."
        )
        controls.text("shifts", "Shifts", tip, placeholder="None")
    return frame.stored_model()
