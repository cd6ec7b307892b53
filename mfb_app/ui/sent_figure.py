"""A chart as the browser gets it, without the copies that plotly would make on the way."""

import base64
from typing import Any

import numpy as np
import plotly.graph_objects as go

from mfb_app.charts.style import Spec


class SentFigure(go.Figure):  # type: ignore[misc]
    """Streamlit checks a plain dict again, and asks a figure for nothing but `to_dict`."""

    def __init__(self, spec: Spec) -> None:
        self.__dict__["_spec"] = spec

    def to_dict(self) -> Spec:
        return {"data": _packed(self._spec["data"]), "layout": self._spec["layout"]}


def _packed(part: Any) -> Any:
    """With arrays of floats in the binary form that plotly.js reads."""
    if isinstance(part, dict):
        return {name: _packed(value) for name, value in part.items()}
    if isinstance(part, list):
        return [_packed(item) for item in part]
    if isinstance(part, np.ndarray) and part.dtype.kind == "f" and part.size:
        packed = {"dtype": "f8", "bdata": base64.b64encode(part.astype("<f8").tobytes()).decode()}
        return packed | ({"shape": ", ".join(map(str, part.shape))} if part.ndim > 1 else {})
    return part
