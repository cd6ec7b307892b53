"""One click builds the report, with progress, and saves it."""

import streamlit as st

from mfb_app.analysis.whole_series import Analysis
from mfb_app.report import build_report
from mfb_app.ui import display, state
from mfb_app.ui.period_choices import stored_blocks, stored_windows

# A download button cannot show progress, so one appears when the file is ready, and is pressed.
_PRESS = """<script>(function press(tries) {
  const button = document.querySelector('.st-key-white-noise-report-html button');
  if (button) button.click(); else if (tries) setTimeout(press, 100, tries - 1);
})(50)</script>"""


def report_button(analysis: Analysis) -> None:
    tip = "One HTML file with the verdict, findings, charts, tables and settings."
    if st.button("Download the report", help=tip, icon=":material/download:"):
        with display.progress_here(analysis.memory_needed + (32 << 20))(
            "Building the report"
        ) as progress:
            page = build_report(
                analysis, stored_windows(), stored_blocks(), progress, state.get("compare_with")
            )
        tip = "Press this if the download did not start."
        display.download("Save it again", lambda: page, "white-noise-report.html", tip)
        st.html(_PRESS, unsafe_allow_javascript=True)
