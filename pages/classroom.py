"""What is white noise, why does this work, and when do the usual tests fail?"""

from datetime import date

import streamlit as st

from mfb_app.config import tickers_enabled
from mfb_app.ui import controls, current, display, frame, state
from mfb_app.ui.lessons import blind_spot, false_alarms, guess, noise, packets, power, spectrum

LESSONS = {
    "noise": noise,
    "guess": guess,
    "packets": packets,
    "spectrum": spectrum,
    "blind-spot": blind_spot,
    "false-alarms": false_alarms,
    "power": power,
}


def classroom() -> None:
    lesson = LESSONS[state.get("lesson")]
    display.answer(lesson.answer())
    controls.draw("lesson", "segmented_control", wrap=True, label_visibility="collapsed")
    # The words come first, so that a simulation that is stopped leaves a whole page.
    pictures = st.container()
    st.write(lesson.text())
    st.divider()
    on_real_data()
    with pictures:
        lesson.lesson()


def on_real_data() -> None:
    st.write("On real data, the paper asks when the S&P 500 of 2006-2015 was predictable.")
    start, end = date(2006, 1, 1), date(2015, 12, 31)
    if tickers_enabled():
        if not st.button(
            "Open the paper's S&P 500 study", help="Fetches ^GSPC from Yahoo Finance."
        ):
            return
        current.use(current.ticker("^GSPC", start, end, "daily"))
        state.put(**{"ticker": "^GSPC", "from": start, "to": end, "interval": "daily"})
    else:
        if not st.button("Ask the same of oil prices", help="This server fetches no tickers."):
            return
        current.use(current.example("wti"))
        state.put(example="wti", start=start, end=end)
    state.put(view="blocks", blocks="2y", variant="g")
    st.session_state["came for the table"] = True
    frame.go_to("sub_periods")


frame.page("classroom", classroom)
