"""Findings as records."""

from mfb_app.findings.finding import Finding


def record(finding: Finding) -> dict[str, object]:
    numbers = ("kind", "length", "coefficient", "share")
    return {n: getattr(finding.pattern, n) for n in numbers} | {"sentence": finding.sentence}
