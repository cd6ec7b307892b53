"""The findings as a list: what, size, when and share. Every page and file shows these rows."""

from dataclasses import dataclass, replace

from mfb_app import findings, phrases
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import DataError
from mfb_app.findings import noise
from mfb_app.findings.finding import Finding

# With less of the variance than this, a part is left to the full table.
_SLIGHT = 0.01
_MOST_IN_BRIEF = 4


@dataclass(frozen=True)
class Row:
    what: str
    size: str
    when: str
    share: float
    #: By which a link chooses it, from 1. None for the remainder.
    number: int | None = None
    is_slight: bool = False
    #: Whether the share is that of all the level's moves, which overlap.
    is_joint: bool = False

    @property
    def cells(self) -> dict[str, str]:
        share = phrases.percent(self.share) if self.share > 1e-6 else "none"
        if self.share == 1 and not self.when:
            share = "all"
        share += " jointly" if self.is_joint else ""
        return {"What": self.what, "Size": self.size, "When": self.when, "Share": share}


def of(analysis: Analysis) -> list[Row]:
    """The parts, the largest first; then what they leave, and what that leans on."""
    told, found = findings.of(analysis), analysis.told.decomposition()
    parts: list[Row] = []
    of_the_rest: list[Row] = []
    for number, finding in enumerate(told, 1):
        row = Row(
            finding.what, phrases.capitalised(finding.measure), finding.when,
            finding.joint_share or finding.share, number, is_slight(finding, told),
            is_joint=finding.joint_share is not None,
        )  # fmt: skip
        (of_the_rest if finding.is_dependence else parts).append(row)
    is_white = found.noise.kind == "white"
    parts += [
        _about(one)
        for one in told
        if one.kind == "path" and one.share < 0.99 * found.remainder_share
    ]
    if not told or (is_white and not found.parts) or any(one.kind == "path" for one in told):
        return [*parts, *(_of_the_changes(row, analysis) for row in of_the_rest)]
    # Pink noise is a finding too, and one row does for both.
    own = next((at for at, one in enumerate(told, 1) if one.kind == "long memory"), None)
    of_the_rest = [row for row in of_the_rest if row.number != own]
    name, size = noise.name(found), noise.measure(found, analysis.told.series)
    if not found.parts:
        whole = Row(f"The noise: {name}", size, "", 1.0, own)
        return [whole, *of_the_rest] if own else [*of_the_rest, whole]
    left = Row(f"What is left: {name}", size, "", found.remainder_share, own)
    return [*parts, left, *(_within(row, "In what is left") for row in of_the_rest)]


def _about(path: Finding) -> Row:
    size, share = noise.about_the_path(path.found, path.series)
    return Row("What is left about that path", size, "", share)


def _of_the_changes(row: Row, analysis: Analysis) -> Row:
    """Beside a wandering level, the dependence and its share are those of the changes."""
    is_beside = analysis.told is not analysis and analysis.told.decomposition().path is not None
    return _within(row, f"In its {analysis.series.changes}") if is_beside else row


def _within(row: Row, where: str) -> Row:
    what = f"{where}: {row.what[0].lower()}{row.what[1:]}"
    return replace(row, what=what)


def is_slight(finding: Finding, told: list[Finding]) -> bool:
    """Never the first, nor a cycle that starts or stops."""
    place = told.index(finding)
    if place == 0 or (finding.kind == "cycle" and finding.events):
        return False
    return finding.share < _SLIGHT or place >= _MOST_IN_BRIEF


def leading(analysis: Analysis) -> list[Finding]:
    """The two findings, or fewer, that a headline names."""
    told = findings.of(analysis)
    return [finding for finding in told if not is_slight(finding, told)][:2]


def chosen(analysis: Analysis, number: int) -> Finding:
    if not 1 <= number <= len(told := findings.of(analysis)):
        raise DataError(f"There is no part {number} here. Choose a row of the table.")
    return told[number - 1]
