"""The terms of the Model page."""

from typing import Any

import streamlit as st

from mfb_app.analysis.model_terms import GROUPS, TERMS, with_period
from mfb_app.data import Series
from mfb_app.ui import controls, current
from mfb_core import ModelSpec


def model_controls(series: Series) -> None:
    given: dict[str, dict[str, Any]] = {
        "regressors": {"options": list(current.active().table.names_beside(series.column))},
        "calendar_means": {"options": [season.name for season in series.seasons]},
        "period": {"automatic": with_period(ModelSpec(), series).period},
    }
    by_kind: dict[type, Any] = {bool: {"widget": "checkbox"}, str: {"placeholder": "None"}}
    for group, tab in zip(GROUPS, st.tabs(GROUPS), strict=True):
        with tab, st.container(horizontal=True, vertical_alignment="bottom"):
            for name in (name for name, term in TERMS.items() if term.group == group):
                controls.draw(name, **by_kind.get(TERMS[name].kind, given.get(name, {})))
