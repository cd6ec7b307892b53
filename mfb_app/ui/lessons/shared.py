"""What several lessons need: a sample to take away, and a study that runs on a button."""

from collections.abc import Callable, Hashable
from typing import Any

import pandas as pd
import streamlit as st

import mfb_core as mfb
from mfb_app.analysis.memo import Memo
from mfb_app.config import limits
from mfb_app.data import Series, prepare, simulated_table
from mfb_app.exports.formats import to_csv
from mfb_app.ui import controls, current, display, frame, state
from mfb_app.ui.preferences import ALL
from mfb_core.util import Progress

# Fixed, so that a whole class sees the same rates.
_SEED = 0


def sample(model: str, nobs: int, **params: Any) -> Series:
    """One simulated series, with buttons to redraw it, analyse it or download it."""
    seed = state.get("sample")
    table = simulated_table(model, nobs, seed, **params)
    series = prepare(table)
    with st.sidebar.container(horizontal=True):
        following = (seed + 1) % ALL["sample"].bounds[1]
        st.button(
            "New sample", help="Draw again from the same model.", on_click=state.put,
            kwargs={"sample": following},
        )  # fmt: skip
        if st.button("Analyse this sample", help="Make it the data of the other pages."):
            current.use(current.Loaded("Simulated", table))
            frame.go_to("")
        values = pd.DataFrame({model: series.values})
        display.download("Download it", lambda: to_csv(values), "sample.csv", "As CSV.")
    return series


def on_request(
    key: Hashable, run: Callable[[int, int, Progress], mfb.StudyResult]
) -> mfb.StudyResult | None:
    """The study for these settings, once it has been asked for. ``run`` takes reps and a seed."""
    with st.sidebar:
        most = max(100, limits().max_replications)
        reps = controls.draw("reps", bounds=(100, most), step=500)
        asked = st.button("Run the simulation", type="primary", help="Any other click stops it.")
    track = display.progress_here(200 << 20)
    studies: Memo = st.session_state.setdefault("studies", Memo(max_entries=12))
    if not asked and (key, reps) not in studies:
        st.caption("Press **Run the simulation** in the sidebar.")
        return None

    def tracked() -> mfb.StudyResult:
        with track("Simulating") as progress:
            return run(reps, _SEED, progress)

    return studies.get((key, reps), tracked)
