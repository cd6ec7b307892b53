"""Findings, and the verdict on the levels, as records."""

from mfb_app.findings.finding import Finding
from mfb_app.wording.verdict import of_levels
from mfb_core import Diagnosis


def record(finding: Finding) -> dict[str, object]:
    numbers = ("kind", "length", "coefficient", "share")
    return {n: getattr(finding.pattern, n) for n in numbers} | {"sentence": finding.sentence}


def levels(verdict: Diagnosis | None) -> dict[str, object] | None:
    if verdict is None:
        return None
    return {"pvalue": verdict.pvalue, "rejected": verdict.rejected, "verdict": of_levels(verdict)}
