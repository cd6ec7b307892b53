"""The verdict, and what is said beside it."""

import mfb_core as mfb
from mfb_app import findings
from mfb_app.analysis import side_checks
from mfb_app.analysis.every_test import UNRELIABLE
from mfb_app.analysis.extremes import Dominance
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data.notes import Notice, counted
from mfb_app.findings import rows
from mfb_app.phrases import capitalised, listed, named, p_equals, percent, subject
from mfb_app.wording import horizon, mean
from mfb_app.wording.answer import Answer

_GRADES = {0.001: "very strong", 0.01: "strong", 0.05: "moderate", 1.0: "weak"}
_USUAL_LEVEL = 0.05
_NEIGHBOURS = {"trading day": "day-to-day", "working day": "day-to-day", "observation": "lag-1"}


def headline(analysis: Analysis) -> str:
    lead = "With volatility evened out, white noise" if analysis.is_standardized else "White noise"
    return f"{lead} is {'rejected' if analysis.rejected else 'not rejected'}"


def in_brief(analysis: Analysis) -> str:
    """At most eight words. "Not rejected" is never "is white noise"."""
    series, text = analysis.series, "Not white noise" if analysis.rejected else "No pattern found"
    if (few := side_checks.dominance(analysis)) and (few.is_start_up or few.hides_a_pattern):
        return _of_a_few(few)
    if series.afterwards != "none" and not (analysis.cycles() and not analysis.rejected):
        return "Volatility can be predicted" if analysis.rejected else f"{text} in the volatility"
    if series.horizon > 1:
        text = horizon.in_brief(analysis.verdict())
        if mean.is_off_zero(analysis):
            return f"Biased; {text[0].lower()}{text[1:]}"
        return text
    if series.level_wanders:
        has_found = analysis.rejected or analysis.cycles()
        verb = "moves" if analysis.told.decomposition().path is None else "wanders"
        return f"The level {verb}; {'a' if has_found else 'no'} pattern in its {series.changes}"
    if analysis.cycles() and not analysis.rejected:
        return "No pattern overall, but a cycle stands out"
    if analysis.is_standardized:
        return f"{text}, with volatility evened out"
    if analysis.model:
        return f"{'A pattern is left' if analysis.rejected else text} after the model"
    if series.are_errors and mean.is_off_zero(analysis):
        return f"{text}, {'and' if analysis.rejected else 'but'} biased"
    if series.changes and not analysis.rejected:
        return f"{text} in the {series.changes}"
    return text


def _of_a_few(few: Dominance) -> str:
    count = len(few.values.positions)
    if not few.is_start_up:
        return "One value hides a pattern" if count == 1 else f"{count} values hide a pattern"
    if few.hides_a_pattern:
        return "A model's start-up hides a pattern"
    return f"A model's start-up, then {'a' if few.without.rejected else 'no clear'} pattern"


def _leading_doubt(analysis: Analysis) -> str:
    """What must be read before the verdict on every value."""
    few = side_checks.dominance(analysis)
    if not (few and (few.is_start_up or few.hides_a_pattern)):
        return ""
    count, without = len(few.values.positions), few.without
    which = f"the {'largest value' if count == 1 else f'{count} largest values'}"
    if few.is_start_up:
        which = f"the first {counted(count, 'value')}, which seem to be a model's start-up"
        if count == 1:
            which = "the first value, which seems to be a model's start-up"
    outcome = "is rejected" if without.rejected else "is not rejected"
    return f"Without {which}, white noise {outcome} ({p_equals(without.pvalue, without.draws)})"


def answer(analysis: Analysis) -> Answer:
    verdict, levels = analysis.verdict(), analysis.of_levels
    tested, pvalue = named(analysis.series), p_equals(verdict.pvalue, verdict.draws)
    names = listed([finding.name for finding in rows.leading(analysis)])
    text = f"White noise is {'' if verdict.rejected else 'not '}rejected for {tested} ({pvalue})"
    if verdict.horizon > 1:
        text = horizon.clause(verdict, tested)
    if verdict.rejected:
        if names and analysis.told is analysis:
            text += f", with {names}"
    elif cycles := _with_evidence(analysis):
        text += f", but a search of every stretch finds {cycles}"
    has_found = verdict.rejected or bool(analysis.cycles())
    if mean.is_off_zero(analysis) and (analysis.series.are_errors or not has_found):
        text += f", {'and' if has_found else 'but'} {mean.clause(analysis)}"
    # That prices are not white noise goes without saying.
    if levels and not analysis.series.unit.market:
        text += f"; {_clause_on_levels(levels.verdict())}"
        if names and analysis.told is levels:
            text += f", with {names}"
    brief = in_brief(analysis)
    if analysis.settings.level != _USUAL_LEVEL:
        brief += f" at {analysis.settings.percent}"
        text = text.replace(" for ", f" at the {analysis.settings.percent} level for ", 1)
    if (few := side_checks.dominance(analysis)) and (doubt := _leading_doubt(analysis)):
        text = f"{doubt}; with every value, {text[0].lower()}{text[1:]}"
        has_found = has_found or few.without.rejected
    return Answer(brief, f"{text}.", has_found or analysis.series.level_wanders)


def _with_evidence(analysis: Analysis) -> str:
    return listed([f"{cycle.name} ({cycle.evidence})" for cycle in findings.cycles(analysis)])


def of_levels(verdict: mfb.Diagnosis) -> str:
    """The first part of the answer, where changes were taken unasked."""
    return f"{capitalised(_clause_on_levels(verdict))}."


def _clause_on_levels(verdict: mfb.Diagnosis) -> str:
    pvalue = p_equals(verdict.pvalue, verdict.draws)
    if verdict.rejected:
        return f"the values themselves are not white noise ({pvalue})"
    return f"white noise is not rejected for the values themselves ({pvalue})"


def sentence(analysis: Analysis) -> str:
    series, levels = analysis.series, analysis.of_levels
    sentences = [_of_tested(analysis), mean.sentence(analysis)]
    if series.level_wanders and not analysis.rejected:
        sentences.insert(0, f"The level of {series.title} wanders.")
    if doubt := _leading_doubt(analysis):
        sentences.insert(0, f"{doubt}.")
    if levels:
        sentences.append(of_levels(levels.verdict()))
    return " ".join(filter(None, sentences))


def _of_tested(analysis: Analysis) -> str:
    verdict, series = analysis.verdict(), analysis.series
    if verdict.horizon > 1:
        return f"{horizon.clause(verdict, subject(series))}. {what_was_seen(analysis)}"
    opening = f"{headline(analysis)} at the {analysis.settings.percent} level for {subject(series)}"
    pvalue = p_equals(verdict.pvalue, verdict.draws)
    if not verdict.rejected:
        return f"{opening}, with {pvalue}. {what_was_seen(analysis)}"
    strength = next(word for bound, word in _GRADES.items() if verdict.pvalue <= bound)
    return f"{opening}, on {strength} evidence ({pvalue}). {what_was_seen(analysis)}"


def what_was_seen(analysis: Analysis) -> str:
    verdict, series = analysis.verdict(), analysis.series
    if analysis.cycles() and not verdict.rejected:
        return (
            f"But a search of every stretch finds {_with_evidence(analysis)}, which the whole "
            "series dilutes."
        )
    if names := [finding.name for finding in findings.of_tested(analysis)]:
        return f"{'These changes' if series.changes else 'The data'} show {listed(names)}."
    if verdict.rejected:
        more = " One more AR or MA term may." if analysis.model else ""
        return f"No single lag, cycle, season or shift accounts for it.{more}"
    if (few := side_checks.dominance(analysis)) and few.hides_a_pattern:
        return "A few extreme values swamp the rest, so that is no sign of white noise."
    if verdict.horizon > 1:
        return horizon.what_could_be_seen(verdict)
    looked = (
        f"at lags up to {verdict.max_lag:,} or in any one cycle, though a weak one can go unseen"
    )
    if analysis.model_df:
        # The fit pins the first correlations, so their range would say nothing.
        return f"No pattern is left {looked}."
    low, high = verdict.autocorrelation_range
    unit, digits = series.spacing.unit, 2 if high - low > 0.03 else 3
    step = _NEIGHBOURS.get(unit, f"{unit}-to-{unit}") if series.spacing.size == 1 else "lag-1"
    if not low <= 0 <= high:
        return (
            f"No pattern was found {looked}. The {step} correlation alone looks real, at "
            f"{verdict.autocorrelation:.{digits}f}, but not once all that was tried is allowed for."
        )
    return (
        f"No pattern was found {looked}: the {step} correlation could lie anywhere between "
        f"{low:.{digits}f} and {high:.{digits}f}."
    )


def beside_the_chart(analysis: Analysis) -> list[str]:
    return list(filter(None, [*notices(analysis), mean.sentence(analysis), volatility(analysis)]))


def volatility(analysis: Analysis) -> str:
    if analysis.series.afterwards != "none":
        return (
            f"These are {analysis.series.afterwards} values, so the verdict is on the volatility: "
            "whether the size of a move can be predicted, whatever its direction."
        )
    if side_checks.volatility_clusters(analysis):
        return (
            "Volatility clusters: large moves tend to follow large moves. White noise can do that, "
            "and the verdict allows for it."
        )
    return "There is no clear sign that volatility clusters."


def ljung_box(analysis: Analysis) -> str | None:
    """Why the usual test would say otherwise, where it would."""
    if (dissent := side_checks.ljung_box_dissent(analysis)) is None:
        return None
    result, settings = dissent.result, analysis.settings
    opening = (
        f"Ljung-Box, the usual test, would reject at {result.lag} lags "
        f"({p_equals(result.pvalue, None)})."
    )
    if dissent.false_alarm_rate > UNRELIABLE * settings.level:
        return (
            f"{opening} It assumes steady volatility, and so it also rejects "
            f"{dissent.false_alarm_rate:.0%} of white-noise copies of this series, not "
            f"{settings.percent}."
        )
    return (
        f"{opening} It looks at those lags alone, while the verdict allows for having looked at "
        "much more. Take it as a hint of a weak pattern at short lags."
    )


def remarks(analysis: Analysis) -> list[str]:
    return [volatility(analysis), *filter(None, [ljung_box(analysis)])]


def dominance(analysis: Analysis) -> str | None:
    if (dominant := side_checks.dominance(analysis)) is None:
        return None
    places = [analysis.series.where(position) for position in dominant.values.positions.tolist()]
    one, without = len(places) == 1, dominant.without
    who = "One value holds" if one else f"{len(places)} values hold"
    where, remedy = listed(places, 10), ""
    if dominant.is_start_up:
        where = where if one else f"{places[0]} to {places[-1]}"
        remedy = (
            " A differenced model's first residuals are the series' own level, and no errors. To "
            f"leave them out, start at {analysis.series.labels([len(places)])[0]}."
        )
    also = "still " if without.rejected == analysis.rejected else ""
    return (
        f"{who} {percent(dominant.values.share)} of the variance, which can hide or make a result: "
        f"{where}. Without {'it' if one else 'them'}, white noise is {also}"
        f"{'rejected' if without.rejected else 'not rejected'} "
        f"({p_equals(without.pvalue, without.draws)}).{remedy}"
    )


def warnings(analysis: Analysis) -> list[str]:
    """Reasons why the result may be wrong, for the user to check."""
    texts = [note.text for note in analysis.series.notes if note.warning]
    texts += filter(None, [dominance(analysis)])
    if analysis.fit:
        texts += analysis.fit.warnings
    elif analysis.settings.model_df:
        texts.append(
            f"Ljung-Box allows for {analysis.settings.model_df} fitted coefficients. The verdict "
            "and the other tests are not adjusted, and reject residuals too seldom. Fit the model "
            "here to adjust them all."
        )
    if side_checks.mean_is_not_zero(analysis):
        texts.append(
            "The mean is taken to be zero, and it clearly is not. That makes the paper's tests "
            "reject, and can blind the verdict. Subtract the mean."
        )
    return texts


def notices(analysis: Analysis) -> list[str]:
    """The notes that belong beside the answer."""
    return [n.text for n in analysis.series.notes if isinstance(n, Notice) and not n.warning]


def notes(analysis: Analysis) -> list[str]:
    """What was done, apart from the warnings."""
    texts = [note.text for note in analysis.series.notes if not note.warning]
    if analysis.max_scale < analysis.settings.max_scale:
        texts.append(
            f"With {analysis.series.count:,} values, scales up to {analysis.max_scale} fit."
        )
    if (draws := analysis.verdict().draws) < analysis.settings.draws:
        texts.append(f"The series is long, so {draws:,} copies of each kind were drawn.")
    return texts
