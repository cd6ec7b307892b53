"""Why does this work, and when do the usual tests fail?"""

from datetime import date

import streamlit as st

from mfb_app.config import tickers_enabled
from mfb_app.ui import controls, current, display, frame, state
from mfb_app.ui.lessons import blind_spot, false_alarms, packets, power, spectrum

LESSONS = {
    "packets": packets,
    "spectrum": spectrum,
    "blind-spot": blind_spot,
    "false-alarms": false_alarms,
    "power": power,
}


def classroom() -> None:
    lead = st.container()
    lesson = LESSONS[
        controls.draw("lesson", "segmented_control", wrap=True, label_visibility="collapsed")
    ]
    with lead:
        display.answer(lesson.ANSWER)
    lesson.lesson()
    st.write(lesson.TEXT)
    st.divider()
    st.write("On real data, the paper asks when the S&P 500 of 2006-2015 was predictable.")
    tip = "Fetches ^GSPC from Yahoo Finance." if tickers_enabled() else "Tickers are off here."
    if st.button("Open the paper's S&P 500 study", help=tip, disabled=not tickers_enabled()):
        start, end = date(2006, 1, 1), date(2015, 12, 31)
        current.use(current.ticker("^GSPC", start, end, "daily"))
        state.put(**{"ticker": "^GSPC", "from": start, "to": end, "interval": "daily"})
        state.put(view="blocks", blocks="2y", variant="g")
        st.session_state["came for the table"] = True
        frame.go_to("sub_periods")


frame.page("classroom", classroom)
