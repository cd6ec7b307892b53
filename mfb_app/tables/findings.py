"""Findings, cycles, regimes and the verdict on the levels, as records."""

import math

import pandas as pd

from mfb_app import findings
from mfb_app.analysis.timing import timing
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import Series
from mfb_app.wording.timing import in_order, regime_sentence
from mfb_app.wording.verdict import of_levels
from mfb_core import Decomposition, Diagnosis
from mfb_core.released import as_findings


def patterns(found: Decomposition, series: Series) -> list[dict[str, object]]:
    """The tested series' findings, with the fields of a `Pattern`."""
    numbers = ("kind", "length", "coefficient", "share")
    return [
        {name: getattr(pattern, name) for name in numbers}
        | {"sentence": findings.of_one(source, found, series).sentence}
        for pattern, source in as_findings(found, series.values)
    ]


def parts(analysis: Analysis) -> list[dict[str, object]]:
    found, series = analysis.told.decomposition(), analysis.told.series
    numbers = ("kind", "position", "period", "start", "stop", "size", "share")
    return [
        {name: getattr(part, name) for name in numbers}
        | {"sentence": findings.of_one(part, found, series).sentence}
        for part in found.parts
    ]


def levels(verdict: Diagnosis | None) -> dict[str, object] | None:
    if verdict is None:
        return None
    return {"pvalue": verdict.pvalue, "rejected": verdict.rejected, "verdict": of_levels(verdict)}


def cycles(analysis: Analysis) -> list[dict[str, object]]:
    rate = analysis.series.spacing.rate
    return [
        {
            "period": finding.period,
            "hertz": rate and rate / finding.period,
            "start": finding.part.start,
            "stop": finding.part.stop,
            "throughout": finding.part.throughout,
            "amplitude": finding.amplitude,
            "pvalue": finding.part.cycle and finding.part.cycle.pvalue,
            "sentence": finding.sentence,
        }
        for finding in findings.cycles(analysis)
    ]


def changes(analysis: Analysis) -> pd.DataFrame:
    """All that has a date, in the order of time."""
    cells = [(event.when, event.what) for event in in_order(analysis)]
    return pd.DataFrame(cells, columns=["When", "What changes"])


def regimes(analysis: Analysis) -> list[dict[str, object]]:
    return [
        {
            "start": regime.start,
            "stop": regime.stop,
            "lag": regime.lag,
            "inside": None if math.isnan(regime.inside) else regime.inside,
            "outside": None if math.isnan(regime.outside) else regime.outside,
            "sentence": regime_sentence(regime, analysis),
        }
        for regime in timing(analysis).regimes
    ]
