"""One click builds a file, with progress, and saves it."""

from collections.abc import Callable
from uuid import uuid4

import streamlit as st

from mfb_app.ui import display
from mfb_core.util import Progress

# A download button cannot show progress, so one appears when the file is ready, and is pressed.
# The browser runs a script only when it changes, so each press has its own mark.
_PRESS = """<script>/* MARK */ (function press(tries) {
  const button = document.querySelector('.st-key-MARK button');
  if (button) button.click(); else if (tries) setTimeout(press, 100, tries - 1);
})(50)</script>"""


def built_download(label: str, build: Callable[[], str | bytes], file_name: str, tip: str) -> None:
    """``build`` runs on the page, where it can show its progress."""
    if st.button(label, help=tip, icon=":material/download:"):
        content = build()
        tip, mark = "Press this if the download did not start.", f"built-{uuid4().hex}"
        display.download("Save it again", lambda: content, file_name, tip, mark)
        st.html(_PRESS.replace("MARK", mark), unsafe_allow_javascript=True)


def report_button(build: Callable[[Progress], str], needed: int, tip: str) -> None:
    """``needed`` is the bytes that its work takes."""

    def tracked() -> str:
        with display.progress_here(needed + (32 << 20))("Building the report") as progress:
            return build(progress)

    built_download("Download the report", tracked, "white-noise-report.html", tip)
