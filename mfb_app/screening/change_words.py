"""What is said of the changes since an earlier screen."""

from collections.abc import Sequence

import pandas as pd

from mfb_app.data.notes import counted
from mfb_app.phrases import figure, listed
from mfb_app.screening.rows import Latest, Screened
from mfb_app.wording.answer import Answer

_KINDS = {
    "unusual": "with unusual new values",
    "flagged": "newly flagged",
    "cleared": "cleared",
    "stopped": "no longer updated",
    "new": "new",
    "gone": "gone",
}
READING = (
    "A flag counts as new or cleared only if its evidence really moved, and did not merely cross "
    "the line. New values are unusual if they lie over four standard errors from what the series' "
    "own past predicts."
)


def _kinds(row: Screened) -> list[str]:
    is_unusual = row.latest is not None and row.latest.surprise.unusual
    return [kind for kind in _KINDS if kind == row.change or (kind == "unusual" and is_unusual)]


def changed(rows: Sequence[Screened]) -> list[Screened]:
    """The most pressing first."""

    def rank(row: Screened) -> tuple[int, float]:
        return list(_KINDS).index(_kinds(row)[0]), -abs(row.latest.surprise.z) if row.latest else 0

    return sorted(filter(_kinds, rows), key=rank)


def answer(rows: Sequence[Screened], earlier: str) -> Answer:
    kinds = [kind for row in rows for kind in _kinds(row)]
    updated = sum(row.latest is not None for row in rows)
    checked = f"The new values of {updated:,} series were checked against their own past."
    if not updated:
        checked = "No series has newer values that could be checked."
    if not kinds:
        text = f"Since {earlier}, no series came, went or stopped, and no flag really moved."
        return Answer("No clear change since the earlier screen", f"{text} {checked}", False)
    counts = [f"{kinds.count(kind):,} {words}" for kind, words in _KINDS.items() if kind in kinds]
    headline = f"{len(changed(rows)):,} series changed since the earlier screen"
    return Answer(headline, f"Since {earlier}: {listed(counts)}. {checked}", True)


def table(rows: Sequence[Screened]) -> pd.DataFrame:
    cells = [
        (
            row.name,
            listed([_KINDS[kind].removeprefix("with ") for kind in _kinds(row)]).capitalize(),
            _detail(row),
        )
        for row in changed(rows)
    ]
    return pd.DataFrame(cells, columns=["Series", "Change", "How"])


def _detail(row: Screened) -> str:
    details = [_how_far(row.latest)] if row.latest and row.latest.surprise.unusual else []
    if row.change in ("flagged", "new") and row.is_flagged:
        flags = {"is biased": row.biased, "has a pattern": row.rejected}
        details.append(f"It {listed([words for words, holds in flags.items() if holds])}.")
    if row.change == "stopped" and row.end:
        details.append(f"Its last value is at {row.end.label}.")
    return " ".join(details)


def _how_far(latest: Latest) -> str:
    found, what = latest.surprise, "" if latest.quantity == "values" else f" ({latest.quantity})"
    if abs(found.joint_z) > abs(found.z) and latest.number > 1:
        way = "high" if found.joint_z > 0 else "low"
        size = f"{figure(abs(found.joint_z), 2)} standard errors too {way}"
        return f"Its {counted(latest.number, 'new value')}{what} are together {size}."
    return (
        f"{latest.when}{what}: {figure(found.value)} against {figure(found.expected)} expected, "
        f"{figure(abs(found.z), 2)} standard errors too {'high' if found.z > 0 else 'low'}."
    )
