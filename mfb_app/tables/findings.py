"""Findings, cycles, regimes and the verdict on the levels, as records."""

import math

import pandas as pd

from mfb_app import findings
from mfb_app.analysis.timing import timing
from mfb_app.analysis.whole_series import Analysis
from mfb_app.findings.cycle import CycleFinding, ScannedCycleFinding
from mfb_app.findings.finding import Finding
from mfb_app.findings.season import SeasonFinding
from mfb_app.phrases import capitalised, percent
from mfb_app.wording.timing import regime_sentence
from mfb_app.wording.verdict import of_levels
from mfb_core import Diagnosis, format_pvalue


def record(finding: Finding) -> dict[str, object]:
    numbers = ("kind", "length", "coefficient", "share")
    return {n: getattr(finding.pattern, n) for n in numbers} | {"sentence": finding.sentence}


def levels(verdict: Diagnosis | None) -> dict[str, object] | None:
    if verdict is None:
        return None
    return {"pvalue": verdict.pvalue, "rejected": verdict.rejected, "verdict": of_levels(verdict)}


def cycles(analysis: Analysis) -> list[dict[str, object]]:
    rate = analysis.series.spacing.rate
    return [
        {
            "period": finding.pattern.length,
            "hertz": rate and rate / finding.pattern.length,
            "start": finding.span[0],
            "stop": finding.span[1],
            "throughout": finding.pattern.cycle.throughout,
            "amplitude": finding.amplitude,
            "pvalue": finding.pattern.cycle.pvalue,
            "sentence": finding.sentence,
        }
        for finding in findings.cycles(analysis)
    ]


def shown_cycles(analysis: Analysis) -> pd.DataFrame:
    """Every cycle and season that the spectrum marks."""
    rows = []
    for finding in findings.of(analysis):
        if isinstance(finding, CycleFinding | SeasonFinding):
            scanned = finding if isinstance(finding, ScannedCycleFinding) else None
            rows.append({
                "Cycle": capitalised(finding.label),
                "When": capitalised((scanned and scanned.dates) or "throughout"),
                "Size": finding.measure,
                "Share of the variance": percent(finding.pattern.share),
                "p-value": format_pvalue(scanned.pattern.cycle.pvalue) if scanned else "",
            })  # fmt: skip
    return pd.DataFrame(rows)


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
