"""What a screening says."""

from collections.abc import Sequence

import mfb_core as mfb
from mfb_app.analysis.extremes import MOST_OF_THE_VARIANCE, Dominance
from mfb_app.analysis.settings import Settings
from mfb_app.data.notes import counted, quoted
from mfb_app.phrases import listed, p_equals
from mfb_app.screening.rows import FULL_DRAWS_UP_TO, MAP_ROWS, Screened, has_errors
from mfb_app.wording import horizon
from mfb_app.wording.answer import Answer


def answer(rows: Sequence[Screened], settings: Settings) -> Answer:
    tested, rejected = sum(row.verdict is not None for row in rows), sum(r.rejected for r in rows)
    biased = sum(bool(row.biased) for row in rows)
    swamped_rows = [row for row in rows if row.few and not row.rejected]
    if swamped_rows and not (rejected or biased):
        does = "hide a pattern in" if any(row.is_hidden for row in swamped_rows) else "swamp"
        count = sum(row.is_hidden for row in swamped_rows) or len(swamped_rows)
        headline = f"Extreme values {does} {count:,} series"
    elif _are_forecasts(rows):
        headline = _of_forecasts(rows)
    elif rejected:
        verb = "is" if rejected == 1 else "are"
        headline = f"{rejected:,} of {tested:,} series {verb} not white noise"
    elif biased:
        headline = (
            f"{biased:,} of {tested:,} series {'does' if biased == 1 else 'do'} not average zero"
        )
    else:
        headline = f"No pattern found in {tested:,} series"
    return Answer(headline, sentence(rows, settings), bool(rejected or biased or swamped_rows))


def _have_horizons(rows: Sequence[Screened]) -> bool:
    return any(row.verdict and row.verdict.horizon > 1 for row in rows)


def _are_forecasts(rows: Sequence[Screened]) -> bool:
    tested = [row for row in rows if row.has_figures]
    are_errors = (row.accuracy and (not row.minus or row.is_of_a_forecast) for row in tested)
    return bool(tested) and all(are_errors)


def _of_forecasts(rows: Sequence[Screened]) -> str:
    biased, rejected = sum(bool(row.biased) for row in rows), sum(row.rejected for row in rows)
    count = sum(row.has_figures for row in rows)
    has_verdicts = any(row.verdict and not horizon.is_too_short(row.verdict) for row in rows)
    if not (biased or rejected):
        return (
            f"No bias{' or pattern' if has_verdicts else ''} found in {counted(count, 'forecast')}"
        )
    bias = f"{counted(biased, 'forecast')} {'is' if biased == 1 else 'are'} biased"
    if not biased:
        bias = "No clear bias"
    if not has_verdicts:
        return bias
    pattern = f"{rejected:,} leave a pattern"
    if not rejected and (hidden := sum(row.is_hidden for row in rows)):
        pattern = f"{hidden:,} may hide a pattern"
    elif rejected < 2:
        pattern = f"{rejected or 'none'} leaves a pattern"
    return f"{bias}, {'and' if biased else 'but'} {pattern}"


def _bias_sentence(rows: Sequence[Screened]) -> str:
    biased = [row for row in rows if row.biased and row.mean]
    count = sum(row.biased is not None for row in rows)
    if not _are_forecasts(rows):
        return (
            f"Of {count:,} series of errors or differences, {len(biased):,} clearly do not average "
            "zero."
        )
    text = (
        f"{len(biased):,} of {counted(count, 'forecast')} {'is' if len(biased) == 1 else 'are'} "
        "clearly biased"
    )
    if not biased or not all(row.minus for row in biased):
        return f"{text}."
    low = sum(row.mean[0] > 0 for row in biased if row.mean)
    sides = {"low": low, "high": len(biased) - low}
    ways = [f"{n:,} {'runs' if n == 1 else 'run'} {side}" for side, n in sides.items() if n]
    return f"{text}: {listed(ways)}."


def _pairs(rows: Sequence[Screened]) -> str:
    pairs = dict.fromkeys(row.pair for row in rows if row.pair)
    named = [f"{quoted(actual)} minus {quoted(forecast)}" for actual, forecast in pairs]
    return f"The errors are {listed(named, 3)}." if named else ""


def bias(row: Screened) -> str:
    """In a word or two. Errors are actuals less forecasts, where we took them ourselves."""
    if not (row.biased and row.mean):
        if row.accuracy and not row.accuracy.bias.mean_absolute_error:
            return "No"
        return "" if row.biased is None else "Perhaps" if row.may_be_biased else "Not clearly"
    if row.is_of_a_forecast:
        return "Yes, runs low" if row.mean[0] > 0 else "Yes, runs high"
    return "Yes"


def sentence(rows: Sequence[Screened], settings: Settings) -> str:
    tested = sum(row.verdict is not None for row in rows)
    lead = " ".join(filter(None, [_bias_sentence(rows), _pairs(rows)])) if has_errors(rows) else ""
    if lead and not tested:
        return f"{lead} None has a verdict. {next(row.error for row in rows if row.accuracy)}"
    if not tested:
        return f"None of the {len(rows):,} series could be tested. {rows[0].name}: {rows[0].error}"
    lacks = "could not be tested" + (" for that" if lead else "")
    failed = f"; {len(rows) - tested:,} {lacks}" if tested < len(rows) else ""
    if short := sum(horizon.is_too_short(row.verdict) for row in rows if row.verdict):
        failed += f"; {short:,} {'is' if short == 1 else 'are'} too short to show one"
    if hidden := sum(row.is_hidden for row in rows):
        failed += f"; a few extreme values hide a pattern in {hidden:,} more"
    lead += " " if lead else ""
    claim = (
        "A pattern beyond the horizon is found"
        if _have_horizons(rows)
        else "White noise is rejected"
    )
    return (
        f"{lead}{claim} for {sum(row.rejected for row in rows):,} of {tested:,} series, with the "
        f"expected share of false discoveries held to {settings.percent}{failed}."
    )


def warnings(row: Screened) -> list[str]:
    texts = [note.text for note in row.notes if note.warning]
    if few := row.few:
        share = "Most" if few.values.share >= MOST_OF_THE_VARIANCE else "Much"
        outcome = "rejected" if few.without.rejected else "not rejected"
        texts.append(
            f"{share} of the variance lies in {listed([*row.dominant])}. The rest is {outcome} "
            f"({p_equals(few.without.pvalue, few.without.draws)})."
        )
    return texts


def swamped(few: Dominance) -> str:
    """In place of a finding, for a series that is not rejected."""
    what = "extreme values" if len(few.values.positions) > 1 else "one extreme value"
    what = "a start-up" if few.is_start_up else what
    return f"A pattern, hidden by {what}" if few.without.rejected else f"Swamped by {what}"


def reminder(row: Screened, count: int) -> str:
    """For a series that was opened from a screen of ``count``."""
    adjusted = mfb.format_pvalue(row.adjusted_pvalue or 1)
    outcome = "is rejected there too" if row.rejected else "is not rejected there"
    of_bias = ""
    if row.may_be_biased:
        of_bias = " Its bias is clear by itself, but could be chance among so many."
    return (
        f"You picked this series from a screen of {count:,}. Allowing for that, its adjusted "
        f"p-value is {adjusted}, and white noise {outcome}. This page tests it as if it were the "
        f"only one.{of_bias}"
    )


BIAS_READING = (
    "The bias is the mean of actuals less forecasts, so above zero a forecast runs low, and adding "
    "the bias would improve it. Its range is for one series alone, as on its own page. Perhaps "
    "means that the range leaves out zero, which could be chance among so many. A pattern means "
    "that past errors foretell later ones."
)
BY_HORIZON = "Bias and error by horizon"
MAP = "Each series' variance by cycle length"


def meaning(rows: Sequence[Screened], settings: Settings) -> str:
    """For someone who reads nothing else."""
    text = (
        "White noise is a series whose past does not help to foretell its future. Of the series "
        f"that are flagged, up to {settings.percent} are expected to be flagged by chance. One "
        "that is not flagged may still have a fault too small to show."
    )
    if warned := sum(bool(warnings(row)) for row in rows):
        text += f" There is a warning about the data of {warned:,} of the series, in the appendix."
    return text


def pvalue_reading(rows: Sequence[Screened], settings: Settings) -> str:
    text = (
        "The p-values are for white noise. The adjusted one allows for the number of series "
        f"(Benjamini-Hochberg), and has a star if it is at most {settings.percent}."
    )
    if _have_horizons(rows):
        return f"{text} With a horizon, they are for no correlation from that lag on."
    if len(rows) > FULL_DRAWS_UP_TO:
        text += " Series far from rejection were given fewer copies, so their p-values are rough."
    return text


def map_reading(rows: Sequence[Screened]) -> str:
    text = (
        "In a rejected series, ▲ marks too much variance and ▼ too little, beyond its own range of "
        "white noise."
    )
    if _have_horizons(rows):
        text += " Errors of several steps overlap, so their bands are not expected to be flat."
    return f"{text} The first {MAP_ROWS} series are shown." if len(rows) > MAP_ROWS else text
