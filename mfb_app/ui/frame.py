"""What every page shares: access, navigation, the sidebar, the address and error handling."""

import logging
from collections.abc import Callable

import streamlit as st

import mfb_core as mfb
from mfb_app.analysis.memo import Memo
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import DataError
from mfb_app.exports import CSS
from mfb_app.ui import access, controls, current, sidebar, state
from mfb_app.ui.display import box, progress_here
from mfb_app.ui.preferences import BY_PAGE, SELECTION, SETTINGS
from mfb_app.ui.privacy import keep_data_on_this_machine

#: By the last part of its address: each page's script, name and question.
PAGES = {
    "": ("app.py", "Overview", "Is my series white noise?"),
    "bands": ("pages/bands.py", "Bands", "Which cycles stand out?"),
    "p_values": ("pages/p_values.py", "P-values", "What does each test say?"),
    "sub_periods": ("pages/sub_periods.py", "Sub-periods", "When was it predictable?"),
    "screen": ("pages/screen.py", "Screen", "Which series are not white noise?"),
    "classroom": ("pages/classroom.py", "Classroom", "Why does this work?"),
}
_PAGE_CSS = """
[data-testid="stMainBlockContainer"] { padding-top: 4.2rem; max-width: 82rem; }
[data-testid="stCaptionContainer"] { opacity: .85; font-size: .95rem; }
@media (max-width: 736px) { .mfb-table { font-size: .8em; } }
@media (min-width: 737px) {
  [data-testid="stMainBlockContainer"] { padding-left: 2.5rem; padding-right: 2.5rem; } }
"""
# Results on the bundled examples are public, so a class that opens one computes it once.
_EXAMPLE_MEMO = Memo(max_entries=256, max_bytes=64 << 20)
_log = logging.getLogger(__name__)

keep_data_on_this_machine()


def page(name: str, body: Callable[[], None]) -> None:
    """Run a page. Each one calls this itself, since a direct link runs no other script."""
    _, title, question = PAGES[name]
    # An icon from Streamlit's set would be fetched from another site.
    st.set_page_config(f"{title} · MFB dashboard", "📊", layout="wide", initial_sidebar_state=340)
    st.html(f"<style>{CSS}{_PAGE_CSS}</style>")
    if not _guarded(access.admit):
        return
    state.read_address()
    navigation = st.container(horizontal=True)
    with navigation:
        for other, (script, label, _) in PAGES.items():
            st.page_link(script, label=f"**{label}**" if other == name else label)
        access.sign_out_button()
    st.title(question, anchor=False)
    notices = st.container()
    with controls.drawing(name):
        _guarded(body)
    _guarded(lambda: share_address(name))
    with notices:
        for text in state.take_notices():
            box(text, "warning")


def analysis_page(name: str, body: Callable[[Analysis], None]) -> None:
    """Run a page about the current series."""

    def with_series() -> None:
        with st.sidebar:
            sidebar.source_controls()
            series = sidebar.series_controls(current.active().table)
            settings = sidebar.settings_controls()
        share_address(name)
        if isinstance(series, DataError):
            raise DataError(str(series))
        analysis = Analysis(series, settings, memo(), progress_here())
        with st.container():
            for text in analysis.warnings():
                box(text, "warning")
        body(analysis)

    page(name, with_series)


def memo() -> Memo:
    if current.active().source == "Example":
        return _EXAMPLE_MEMO
    own: Memo = st.session_state.setdefault("memo", Memo())
    return own


def go_to(name: str) -> None:
    st.switch_page(PAGES[name][0])


def share_address(name: str) -> None:
    """Put into the address whatever someone else needs to see the same page."""
    own = state.as_query(BY_PAGE.get(name, ()))
    if name == "classroom":
        query = own
    elif (source := current.active().query) is None:
        # Column names and dates of an upload stay out of browser histories and proxy logs.
        query = state.as_query(SETTINGS)
    else:
        query = source | state.as_query([*SELECTION, *SETTINGS]) | own
    state.write_address(query)


def _guarded(action: Callable[[], bool | None]) -> bool | None:
    try:
        return action()
    except mfb.InputError as error:
        box(str(error), "error")
    except Exception:
        _log.exception("A page failed")
        box(
            "Something went wrong on the server, and its log has the details. Your data and "
            "settings are kept; try another setting or page.",
            "error",
        )
    return False
