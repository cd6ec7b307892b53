"""What several lessons need: a sample to take away, and a study that runs on a button."""

from collections.abc import Callable, Hashable
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import mfb_core as mfb
from mfb_app.analysis.lessons import first_lags
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import band_chart, correlogram_chart
from mfb_app.charts.series import series_chart
from mfb_app.config import limits
from mfb_app.data import Series, Table, prepare, simulated_table
from mfb_app.exports.formats import to_csv
from mfb_app.hosting.memo import Memo
from mfb_app.phrases import p_equals
from mfb_app.ui import controls, current, display, frame, state
from mfb_app.ui.preferences import ALL
from mfb_core.util import Progress

# Fixed, so that a whole class sees the same rates.
_SEED = 0
_HEIGHT, _SCALE = 340, 3
# A class looks at the same samples.
_SAMPLES = Memo(max_entries=256, max_bytes=16 << 20)


def sample(model: str, nobs: int, **params: Any) -> Series:
    """One simulated series, with buttons to redraw it, analyse it or download it."""
    seed = state.get("sample")
    table = simulated_table(model, nobs, seed, **params)
    with st.sidebar.container(horizontal=True):
        following = (seed + 1) % ALL["sample"].bounds[1]
        st.button(
            "New sample", help="Draw again from the same model.", on_click=state.put,
            kwargs={"sample": following},
        )  # fmt: skip
        take_away(table)
    return prepare(table)


def take_away(table: Table) -> None:
    if st.button("Analyse this sample", help="Make it the data of the other pages."):
        current.use(current.Loaded("Simulated", table))
        frame.go_to("")
    values = pd.DataFrame({table.default: prepare(table).values})
    display.download("Download it", lambda: to_csv(values), "sample.csv", "As CSV.")


def three_views(series: Series) -> Analysis:
    """The series, its correlogram and its bands, side by side."""
    analysis = Analysis(series, Settings(), _SAMPLES)
    views = {
        "The series": series_chart(series, _HEIGHT),
        "Its correlogram": correlogram_chart(first_lags(series.values), series.spacing, _HEIGHT),
        "Its bands": band_chart(analysis.envelope(_SCALE), series, height=_HEIGHT, legend=False),
    }
    for column, (title, chart) in zip(st.columns(len(views)), views.items(), strict=True):
        with column:
            display.chart(chart.narrow(), title)
    return analysis


def verdict_on(analysis: Analysis, is_white: bool) -> str:
    """What the test says of a sample, and whether that is so."""
    verdict = analysis.verdict()
    outcome = {
        (True, False): "rightly rejects white noise",
        (False, True): "rightly does not reject white noise",
        (True, True): "rejects white noise, which is a false alarm, as in about 1 sample in 20",
        (False, False): "does not reject white noise, so it misses this pattern",
    }[verdict.rejected, is_white]
    return f"On this sample, the test {outcome} ({p_equals(verdict.pvalue, verdict.draws)})."


def on_request(
    key: Hashable, run: Callable[[int, int, Progress], mfb.StudyResult], buttons: DeltaGenerator
) -> mfb.StudyResult | None:
    """The study for these settings, once it has been asked for. ``run`` takes reps and a seed."""
    with buttons:
        most = max(100, limits().max_replications)
        reps = controls.draw("reps", bounds=(100, most), step=500)
        asked = st.button("Run the simulation", type="primary", help="Any other click stops it.")
    studies: Memo = st.session_state.setdefault("studies", Memo(max_entries=12))
    if (key, reps) not in studies:
        # It stays if the run is stopped.
        (prompt := st.empty()).caption("Press **Run the simulation** in the sidebar.")
        if not asked:
            return None
        (stop := st.empty()).button("Stop", key="stop")
        with display.progress_here(200 << 20)("Simulating") as progress:
            studies.get((key, reps), lambda: run(reps, _SEED, progress))
        prompt.empty()
        stop.empty()
    return studies.get((key, reps), lambda: run(reps, _SEED, None))
