"""The terms of the Model page."""

from typing import Any

import streamlit as st

from mfb_app.analysis.model_terms import GROUPS, TERMS, Model, period_of
from mfb_app.data import Series
from mfb_app.ui import controls, current


def model_controls(series: Series) -> None:
    given: dict[str, dict[str, Any]] = {
        "regressors": {"options": [n for n in current.active().table.names if n != series.column]},
        "calendar_means": {"options": [season.name for season in series.seasons]},
        "period": {"automatic": period_of(Model(), series)},
    }
    by_kind: dict[type, Any] = {bool: {"widget": "checkbox"}, str: {"placeholder": "None"}}
    for group, column in zip(GROUPS, st.columns(len(GROUPS), border=True), strict=True):
        with column:
            st.markdown(f"**{group}**")
            for name in (name for name, term in TERMS.items() if term.group == group):
                controls.draw(name, **by_kind.get(TERMS[name].kind, given.get(name, {})))
