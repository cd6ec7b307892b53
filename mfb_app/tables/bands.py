"""The bands of one scale."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from mfb_app.analysis.pointing import Component
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import Series
from mfb_app.phrases import band_span, figure, starred
from mfb_core.wavelets import read_bands


def exact(analysis: Analysis, scale: int) -> pd.DataFrame:
    bands, spacing = analysis.envelope(scale), analysis.series.spacing
    lows, highs = bands.edges[:-1], bands.edges[1:]
    truth = read_bands(analysis.series.values, bands)
    return pd.DataFrame(
        {
            "cycles": [band_span(a, b, spacing) for a, b in zip(lows, highs, strict=True)],
            "frequency_from": lows,
            "frequency_to": highs,
            "ratio": bands.ratios,
            **{
                name: getattr(bands, name)
                for name in ("expected", "lower", "upper", "z", "robust_z")
            },
            "pvalue": bands.pvalues,
            "outside": bands.outside,
            "periodogram_share": truth.shares,
            "leakage": truth.leakage,
            **(
                {"hertz_from": lows * rate, "hertz_to": highs * rate}
                if (rate := spacing.rate)
                else {}
            ),
        }
    )


def shown(analysis: Analysis, scale: int) -> pd.DataFrame:
    draws, level = analysis.resampling().draws, analysis.settings.level
    return pd.DataFrame(
        {
            "Band" if analysis.series.spacing.hertz else "Cycle length": row["cycles"],
            **_frequencies(row, analysis.series),
            "Share": f"{row['ratio']:.2%}",
            "White-noise range": f"{max(row['lower'], 0):.2%} to {min(row['upper'], 1):.2%}",
            "Paper's z": f"{row['z']:.2f}",
            "Robust z": f"{row['robust_z']:.2f}",
            "p-value": starred(row["pvalue"], draws, level),
            "By the periodogram": f"{row['periodogram_share']:.2%}"
            + (" (leakage)" if row["leakage"] else ""),
        }
        for row in exact(analysis, scale).to_dict("records")
    )


def _frequencies(row: Mapping[Any, Any], series: Series) -> dict[str, str]:
    if series.spacing.hertz:
        return {
            "From, in Hz": figure(row["hertz_from"], 5),
            "To, in Hz": figure(row["hertz_to"], 5),
        }
    return {"Frequency": f"{row['frequency_from']:.3f} to {row['frequency_to']:.3f}"}


def exact_component(component: Component, series: Series) -> pd.DataFrame:
    times = series.labels(list(range(len(series.values))))
    name = f"band_{component.band}_of_scale_{component.scale}"
    return pd.DataFrame({"time": times, "value": series.values, name: component.values})
