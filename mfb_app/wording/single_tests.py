"""What the single tests say together, and which of them to distrust."""

from mfb_app.analysis.every_test import Row
from mfb_app.analysis.whole_series import Analysis
from mfb_app.phrases import named, p_equals
from mfb_app.wording.answer import Answer
from mfb_app.wording.verdict import answer as verdict_answer
from mfb_app.wording.verdict import in_brief

NAMES = (
    "MFB, the multi-frequency-band test, asks whether equally wide bands of frequencies hold equal "
    "shares of the variance. GSM asks the same of octave bands. The g variant assumes steady "
    "volatility, triangle and e estimate it, and robust compares with copies of the series. AQ and "
    "Ljung-Box add up the first few autocorrelations, and AQ allows for changing volatility."
)


def warning(row: Row, level: float) -> str | None:
    """Why a p-value should not be relied on."""
    if row.trusted is not False:
        return None
    if row.false_alarm_rate is None:
        return "Not checked for false alarms: the series is too long."
    return (
        f"Unreliable here: rejects {row.false_alarm_rate:.0%} of white-noise copies, not "
        f"{100 * level:g}%."
    )


def gaps(rows: list[Row]) -> list[str]:
    if not any(row.result.closed_gaps for row in rows):
        return []
    return [
        "The verdict and the robust tests keep the gaps in place. The other tests cannot, and "
        "closed them."
    ]


def answer(rows: list[Row], analysis: Analysis) -> Answer:
    verdict, tally = analysis.verdict(), "the single tests are being checked"
    if all(row.trusted is not None for row in rows):
        trusted = [row.result.pvalue <= analysis.settings.level for row in rows if row.trusted]
        tally = f"{sum(trusted) or 'none'} of the {len(trusted)} reliable single tests "
        tally += "rejects" if sum(trusted) < 2 else "reject"
        if verdict.horizon > 1:
            tally += ", though those take the lags within the horizon too"
        elif any(trusted) and not verdict.rejected:
            tally += (
                ". Among so many overlapping tests some may by chance, which the verdict allows for"
            )
    text = (
        f"For {named(analysis.series)}, the verdict over everything tried has "
        f"{p_equals(verdict.pvalue, verdict.draws)}, and {tally}."
    )
    return Answer(in_brief(analysis), text, verdict_answer(analysis).found)


def summary(rows: list[Row], analysis: Analysis) -> str:
    return " ".join([_tally(rows, analysis), *gaps(rows)])


def _tally(rows: list[Row], analysis: Analysis) -> str:
    settings = analysis.settings
    trusted = [row for row in rows if row.trusted]
    rejecting = sum(row.result.pvalue <= settings.level for row in trusted)
    text = (
        f"{len(trusted)} of the {len(rows)} single tests can be relied on for this series, and "
        f"{rejecting or 'none'} of those {'rejects' if rejecting < 2 else 'reject'} at the "
        f"{settings.percent} level."
    )
    if analysis.rejected and not rejecting:
        return f"{text} The verdict also looks at longer lags and single cycles, which they miss."
    if analysis.rejected or not rejecting:
        return text
    if rejecting <= 2 * settings.level * len(trusted):
        return f"{text} Among so many tests, that is about what chance gives."
    return (
        f"{text} That is more than unrelated tests would give by chance, but these overlap and "
        "tend to reject together. It hints at a weak pattern, which falls short once the verdict "
        "allows for all that was tried."
    )
