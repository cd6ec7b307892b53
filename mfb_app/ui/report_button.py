"""One click builds the report, with progress, and saves it."""

import streamlit as st

from mfb_app.recipe import Result
from mfb_app.report import build_report
from mfb_app.ui import display

# A download button cannot show progress, so one appears when the file is ready, and is pressed.
_PRESS = """<script>(function press(tries) {
  const button = document.querySelector('.st-key-white-noise-report-html button');
  if (button) button.click(); else if (tries) setTimeout(press, 100, tries - 1);
})(50)</script>"""


def report_button(result: Result) -> None:
    tip = "One HTML file with the verdict, findings, charts, tables and settings."
    if st.button("Download the report", help=tip, icon=":material/download:"):
        track = display.progress_here(result.memory_needed + (32 << 20))
        with track("Building the report") as progress:
            page = build_report(result, progress)
        tip = "Press this if the download did not start."
        display.download("Save it again", lambda: page, "white-noise-report.html", tip)
        st.html(_PRESS, unsafe_allow_javascript=True)
