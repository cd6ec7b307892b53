"""What every page shares: access, navigation, the sidebar, the address and error handling."""

import logging
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import mfb_core as mfb
from mfb_app.analysis.likely_next import likely_next
from mfb_app.data import DataError, ReadOptions, Table
from mfb_app.data.notes import quoted
from mfb_app.exports.formats import CSS
from mfb_app.hosting import ahead, memory, turns
from mfb_app.hosting.memo import Memo
from mfb_app.recipe import Result, run
from mfb_app.recipe.saving import SavedChoices
from mfb_app.ui import (
    access,
    controls,
    current,
    display,
    file_source,
    links,
    privacy,
    saved_choices,
    saved_source,
    sidebar,
    state,
    stored_recipe,
    team_source,
)
from mfb_app.ui.display import box, boxes, progress_here
from mfb_app.ui.preferences import BY_PAGE, FIRST_LESSON, LOOKS, SERIES, SETTINGS
from mfb_app.wording.answer import Answer

#: By the last part of its address: each page's script and name.
PAGES = {
    "": ("app.py", "Overview"),
    "bands": ("pages/bands.py", "Bands"),
    "p_values": ("pages/p_values.py", "P-values"),
    "model": ("pages/model.py", "Model"),
    "sub_periods": ("pages/sub_periods.py", "Sub-periods"),
    "screen": ("pages/screen.py", "Screen"),
    "classroom": ("pages/classroom.py", "Classroom"),
}
_PAGE_CSS = """
[data-testid="stMainBlockContainer"] { padding-top: 3.8rem; max-width: 82rem; }
.mfb-name { padding-right: 1.5rem; } .mfb-name b { font-size: 1.15em; margin-right: .4em; }
/* A run that was stopped cannot clear these itself. */
[data-test-script-state="notRunning"] :is([data-testid="stProgress"], .st-key-stop) {
  display: none; }
/* A finger must scroll the page. Each of these charts has a plain control too. */
@media (pointer: coarse) {
  [class*="st-key-pointable"] .draglayer * { pointer-events: none !important; } }
.st-key-rows, [data-testid="stLayoutWrapper"]:has(> .st-key-rows) { display: none; }
[data-testid="stCaptionContainer"] { opacity: .9; font-size: .95rem; }
[data-testid="stBaseButton-primary"] { background: #00639b !important; border-color: #00639b; }
@media (max-width: 736px) { .mfb-table, .mfb-name { font-size: .8em; }
  /* The toolbar would lie on the chart. */
  .modebar { display: none !important; }
  .gtitle { font-size: 13px !important; } .gtitle-subtitle { font-size: 10px !important; }
  .mfb-box.finding h1 { font-size: 1.35em; } }
@media (min-width: 737px) {
  /* The name and the links stand where Streamlit's empty bar would be. */
  [data-testid="stHeader"] { background: none; }
  [data-testid="stHeader"], [data-testid="stHeader"] div { pointer-events: none !important; }
  [data-testid="stHeader"] button { pointer-events: auto; }
  [data-testid="stMainBlockContainer"] { padding: .2rem 2.5rem 6rem; }
  [data-testid="stSidebar"][aria-expanded="false"] ~ * .mfb-name { margin-left: 1.5rem; } }
"""
_NAME = (
    '<div class="mfb-name"><b>MFB dashboard</b> Is a series white noise, whose past is no guide to '
    "its future? If not, at which frequencies, and when?</div>"
)
# Everyone may see the examples and the team's files, so a class that opens one computes it once.
_SHARED_MEMO = Memo(max_entries=256, max_bytes=64 << 20)
# A search is an action, and Back must not lead to it.
_IN_AN_ADDRESS = [name for name in SERIES if name != "find_model"]
_log = logging.getLogger(__name__)

privacy.keep_data_on_this_machine()


def page(name: str, body: Callable[[], None]) -> None:
    """Run a page. Each one calls this itself, since a direct link runs no other script."""
    _, title = PAGES[name]
    # An icon from Streamlit's set would be fetched from another site.
    st.set_page_config(f"{title} · MFB dashboard", "📊", layout="wide", initial_sidebar_state=340)
    st.html(f"<style>{CSS}{_PAGE_CSS}</style>")
    privacy.remove_when_closed()
    if not _guarded(access.admit):
        return
    _guarded(lambda: links.follow(name))
    st.html(_NAME)
    navigation = st.container(horizontal=True)
    place = navigation.empty()
    drawn: dict[str, dict[str, str]] = {}
    _guarded(lambda: _draw_links(place, name, drawn))
    with navigation:
        access.sign_out_button()
    notices = st.empty()
    with turns.turn(), controls.drawing(name):
        _guarded(body)
    _guarded(lambda: share_address(name))
    _guarded(lambda: _draw_links(place, name, drawn))
    if messages := state.take_notices():
        with notices.container():
            for kind, text in messages:
                box(text, kind)


def _draw_links(place: DeltaGenerator, name: str, drawn: dict[str, dict[str, str]]) -> None:
    """Each carries its page's whole address, or a visit would make two entries in the history."""
    if (addresses := {other: address(other) for other in PAGES}) == drawn:
        return
    drawn.update(addresses)
    with place.container(horizontal=True, width="content"):
        for other, (script, label) in PAGES.items():
            link_text = f"**{label}**" if other == name else label
            st.page_link(script, label=link_text, query_params=addresses[other])


def analysis_page(name: str, body: Callable[[Result], None], *, as_is: bool = False) -> None:
    """Run a page about the current series: its residuals, if the user has switched to those.

    With ``as_is``, the recipe has no model, and the page applies one itself.
    """

    def with_series() -> None:
        if not has_data():
            return
        with st.sidebar:
            series = sidebar.series_controls(current.active().table)
            if state.get("residuals") and not as_is:
                controls.draw("residuals")
            sidebar.settings_controls()
        share_address(name)
        if isinstance(series, DataError):
            raise DataError(str(series))
        recipe, progress = stored_recipe.without_model(), st.empty()
        # The request is gone, so a click stops the search for good. The address gets its terms.
        if state.take("find_model").get("find_model"):
            search = run(series, stored_recipe.for_a_search(recipe), memo=memo())
            stored_recipe.take_found_model(tracked(search, progress))
            state.put(residuals=state.get("residuals") or not as_is)
        if state.get("residuals") and not as_is:
            recipe = replace(recipe, model=stored_recipe.model())
        result = tracked(run(series, recipe, memo=memo()), progress)
        saved, table = saved_choices.of_the_page(name, result), current.active().table
        note_choices(saved)
        saved_source.save_button(
            partial(saved.packed, {table.source: table}, table.source), table.source
        )
        work = likely_next(result.original if as_is else result.analysis)
        with ahead.showing(work, privacy.open_tab_check()):
            body(result)

    page(name, with_series)


def has_data() -> bool:
    """Draw the choice of data. If there are none to show, the page asks for them."""
    with st.sidebar:
        sidebar.source_controls()
    if (wanted := st.session_state.pop("page_to_open", None)) is not None:
        go_to(wanted)
    failed = current.take_failure()
    if awaited := current.loaded_tables().awaited:
        st.title("This page needs its data", anchor=False)
        box(awaited.reason, "warning")
        return False
    if failed:
        shown = quoted(current.active().table.source, 60)
        box(
            f"{failed} could not be loaded; the sidebar says why. This page still shows {shown}.",
            "warning",
        )
    saved_source.offer_earlier_choices(read_again)
    return True


def read_again(options: ReadOptions) -> Table:
    """Show the current file with these reading options."""
    is_a_teams = current.active().source == team_source.SOURCE
    return team_source.read_again(options) if is_a_teams else file_source.read_again(options)


def note_choices(saved: SavedChoices) -> None:
    """Those that the page is about to apply."""
    current.note_in_force(saved)
    if current.kept().as_saved is None:
        current.kept().as_saved = saved_choices.in_settings()


def tracked(result: Result, place: DeltaGenerator) -> Result:
    """With its progress shown in this place, and its memory reserved."""
    return replace(result, track=progress_here(result.memory_needed, place))


def answer(page_answer: Answer, result: Result) -> None:
    """What a page leads with. Its ``cautions`` follow the first chart."""
    reminder = ""
    if count := len(result.texts("warning")):
        reminder = "Check the warnings below." if count > 1 else "Check the warning below."
    display.answer(page_answer, reminder)


def cautions(result: Result) -> None:
    """All that must be read with the answer."""
    others = result.texts("step")
    digest, reminder = state.get("screened") or (None, "")
    if digest == result.analysis.series.digest:
        others.append(reminder)
    if others:
        boxes(others)
    if warnings := result.texts("warning"):
        boxes(warnings, "warning")


def memo() -> Memo:
    if current.active().is_shared:
        return _SHARED_MEMO
    own: Memo = st.session_state.setdefault("memo", Memo())
    return own


def go_to(name: str) -> None:
    st.switch_page(PAGES[name][0], query_params=address(name))


def address(name: str) -> dict[str, str]:
    """Whatever someone else needs to see the same page."""
    own = state.as_query([*BY_PAGE.get(name, ()), *LOOKS])
    if (against := own.pop("compare_with", None)) and own.get("view") == "compare":
        own["against"] = against
    if name == "classroom":
        if not own.keys() & BY_PAGE[name].keys():
            return own | {"lesson": state.get("lesson")}
        return {} if own == {"lesson": FIRST_LESSON} else own
    if awaited := current.loaded_tables().awaited:
        return awaited.query | state.as_query([*SERIES, *SETTINGS]) | own
    if (source := current.active().query) is None:
        # Column names and dates of an upload stay out of browser histories and proxy logs.
        return {"own_data": "true"} | state.as_query(SETTINGS)
    choices = state.as_query([*_IN_AN_ADDRESS, *SETTINGS]) | own
    is_a_teams = current.active().source == team_source.SOURCE
    return team_source.in_an_address(source, choices) if is_a_teams else source | choices


def share_address(name: str) -> None:
    state.write_address(address(name))


def _guarded(action: Callable[[], bool | None]) -> bool | None:
    try:
        return action()
    except mfb.InputError as error:
        box(str(error), "error")
    except MemoryError:
        box(str(memory.busy()), "error")
    except Exception:
        _log.exception("A page failed")
        box(
            "Something went wrong on the server, and its log has the details. Your data and "
            "settings are kept; try another setting or page.",
            "error",
        )
    return False
