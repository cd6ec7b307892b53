"""Results in plain sentences."""

from itertools import groupby

import numpy as np
import pandas as pd

import mfb_core as mfb
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import Series
from mfb_app.data.spacing import Spacing


def p_equals(pvalue: float, draws: int | None) -> str:
    text = mfb.format_pvalue(pvalue, draws)
    return f"p {text}" if text.startswith("<") else f"p = {text}"


def starred(pvalue: float, draws: int | None, level: float) -> str:
    if np.isnan(pvalue):
        return ""
    return mfb.format_pvalue(pvalue, draws) + (" *" if pvalue <= level else "")


def listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def cycle_length(frequency: float, spacing: Spacing) -> str:
    if frequency == 0:
        return "∞"
    return np.format_float_positional(spacing.size / frequency, 3, fractional=False, trim="-")


def cycles(low: float, high: float, spacing: Spacing) -> str:
    """A band of frequencies as its cycle lengths."""
    shortest = cycle_length(high, spacing)
    span = f"over {shortest}" if low == 0 else f"{shortest} to {cycle_length(low, spacing)}"
    return f"{span} {spacing.units}"


def subject(series: Series) -> str:
    span = "" if series.dates is None else ", {} to {}".format(*series.labels([0, -1]))
    kind = "series" if series.quantity == "values" else f"{series.quantity} of"
    return f"the {kind} {series.title} ({len(series.values):,} values{span})"


def about(series: Series) -> str:
    return (
        f"{series.title}." if series.quantity == "values" else f"{series.title}, {series.quantity}."
    )


def headline(analysis: Analysis) -> str:
    return f"White noise is {'rejected' if analysis.rejected else 'not rejected'}"


def verdict_sentence(analysis: Analysis) -> str:
    verdict = analysis.verdict()
    opening = (
        f"{headline(analysis)} at the {analysis.settings.percent} level for "
        f"{subject(analysis.series)}"
    )
    pvalue = p_equals(verdict.pvalue, verdict.draws)
    if not analysis.rejected:
        return (
            f"{opening}, with {pvalue}. This does not prove the absence of a pattern: a weak one "
            "can go unseen."
        )
    grades = {0.001: "very strong", 0.01: "strong", 0.05: "moderate", 1.0: "weak"}
    strength = next(word for bound, word in grades.items() if verdict.pvalue <= bound)
    bands = band_sentence(analysis.envelope(verdict.scale), analysis.series.spacing, hint=True)
    return f"{opening}, on {strength} evidence ({pvalue}). {bands}"


def band_sentence(bands: mfb.BandEnvelope, spacing: Spacing, *, hint: bool = False) -> str:
    """Which cycles stand out. With ``hint``, the nearest miss where none does."""
    if not bands.outside.any():
        if not hint:
            return "No band's share of the variance lies outside the range of white noise."
        return (
            "No single band stands out alone; the furthest from white noise is that of cycles of "
            f"{strongest_band(bands, spacing)}."
        )
    runs: dict[float, list[str]] = {1: [], -1: []}
    signs = np.sign(bands.robust_z) * bands.outside
    found = [list(run) for sign, run in groupby(range(len(signs)), signs.__getitem__) if sign]
    for run in sorted(found, key=lambda run: -abs((bands.ratios - bands.expected)[run].sum())):
        runs[signs[run[0]]].append(cycles(bands.edges[run[0]], bands.edges[run[-1] + 1], spacing))
    clauses = [
        f"cycles of {listed(spans[:2])}{', among others,' * (len(spans) > 2)} carry "
        f"too {'much' if sign > 0 else 'little'} variance"
        for sign, spans in runs.items()
        if spans
    ]
    text = "; ".join(clauses)
    return f"{text[0].upper()}{text[1:]}."


def strongest_band(bands: mfb.BandEnvelope, spacing: Spacing) -> str:
    # At scale 1 the two bands mirror each other; rounding must not pick between them.
    band = int(np.argmax(np.abs(bands.robust_z) + 1e-9 * bands.robust_z))
    amount = "much" if bands.robust_z[band] > 0 else "little"
    return f"{cycles(bands.edges[band], bands.edges[band + 1], spacing)} (too {amount} variance)"


def band_table(bands: mfb.BandEnvelope, spacing: Spacing) -> pd.DataFrame:
    """Every digit, for export."""
    lows, highs = bands.edges[:-1], bands.edges[1:]
    return pd.DataFrame(
        {
            "cycles": [cycles(low, high, spacing) for low, high in zip(lows, highs, strict=True)],
            "frequency_from": lows,
            "frequency_to": highs,
            "ratio": bands.ratios,
            "expected": bands.expected,
            "lower": bands.lower,
            "upper": bands.upper,
            "z": bands.z,
            "robust_z": bands.robust_z,
            "pvalue": bands.pvalues,
            "outside": bands.outside,
        }
    )


def band_display(analysis: Analysis, scale: int) -> pd.DataFrame:
    table = band_table(analysis.envelope(scale), analysis.series.spacing)
    draws, level = analysis.resampling().draws, analysis.settings.level
    return pd.DataFrame(
        {
            "Cycle length": row["cycles"],
            "Frequency": f"{row['frequency_from']:.3f} to {row['frequency_to']:.3f}",
            "Share": f"{row['ratio']:.2%}",
            "White-noise range": f"{max(row['lower'], 0):.2%} to {min(row['upper'], 1):.2%}",
            "Paper's z": f"{row['z']:.2f}",
            "Robust z": f"{row['robust_z']:.2f}",
            "p-value": starred(row["pvalue"], draws, level),
        }
        for row in table.to_dict("records")
    )
