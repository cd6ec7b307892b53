"""Whether two periods, or two series, differ."""

from collections.abc import Sequence

import numpy as np

from mfb_app.analysis.comparing import Compared
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import Series
from mfb_app.phrases import band_span, capitalised, figure, listed, named, p_equals
from mfb_app.wording.answer import Answer
from mfb_app.wording.pointing import CHOSEN_BY_EYE
from mfb_app.wording.timing import located, steps

CHOOSE_FIRST = (
    "Choose a date for a reason outside the data, such as a change of rules. One that was found by "
    "looking makes the test too eager."
)


def answer(compared: Compared) -> Answer:
    """One of three: they differ; they differ in these data, but may not last; or not clearly."""
    two = "series" if compared.other else "periods"
    lasting, tentative = (_aspects(names, compared) for names in _findings(compared))
    if compared.by_volatility:
        headline = "No clear difference between calm and volatile times"
        if lasting:
            headline = "Calm and volatile times differ in dependence"
    elif len(lasting) == len(_ASPECTS):
        headline = capitalised(f"{listed(lasting)} all differ")
    elif len(lasting) == len(tentative) == 1:
        headline = f"The {two} differ in {lasting[0]}; here, {tentative[0]} too"
    elif lasting:
        headline = f"The two {two} differ in {listed(lasting)}"
    elif len(tentative) == 1:
        headline = f"The {tentative[0]} differs here, but may not last"
    elif tentative:
        headline = "They differ here, but it may not last"
    elif compared.of_levels:
        headline = f"No clear difference in the {compared.series.changes}"
    else:
        headline = f"No clear difference between the two {two}"
    return Answer(headline, sentence(compared), bool(lasting or tentative))


def _findings(compared: Compared) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """What differs, and what only does so in these data. Prices always do, and do not count."""
    lasting = tuple(name for name in _ASPECTS if _lasts(compared, name))
    tentative = tuple(n for n in _ASPECTS if _differs(compared, n) and n not in lasting)
    own = compared.of_levels
    if own and not own.series.unit.market and _differs(own, "level"):
        if _lasts(own, "level"):
            return (_OWN_LEVEL, *lasting)[: len(_ASPECTS)], tentative
        return lasting, (_OWN_LEVEL, *tentative)
    return lasting, tentative


def _differs(compared: Compared, name: str) -> bool:
    return name in (*compared.result.differences, *compared.result.tentative)


def _lasts(compared: Compared, name: str) -> bool:
    """No test can promise that of a level with a unit root."""
    return name in compared.result.differences and not (name == "level" and _wanders(compared))


def _wanders(compared: Compared) -> bool:
    return compared.series.origin.has_unit_root and compared.series.quantity == "values"


def _aspects(names: Sequence[str], compared: Compared) -> list[str]:
    words = _OF_ERRORS if compared.of_errors else {}
    if compared.of_levels:
        words = {"level": "drift", _OWN_LEVEL: "level"}
    return [words.get(name, name) for name in names]


def sentence(compared: Compared) -> str:
    """What differs, with its size, and then what does not."""
    if compared.by_volatility:
        return _by_volatility(compared)
    own, text = compared.of_levels, _of_the_tested(compared)
    if own is None:
        return text
    of_levels = _with_its_strength("In the values themselves", ["level"], own)
    return f"{text} {of_levels}" if own.series.unit.market else f"{of_levels} {text}"


def _of_the_tested(compared: Compared) -> str:
    series = compared.series
    opening = f"In the {series.quantity}" if compared.other else f"In {named(series)}"
    if not (differing := [name for name in _ASPECTS if _differs(compared, name)]):
        clauses = (say(compared) for say in _ASPECTS.values())
        return f"{opening}, nothing differs beyond chance: {'; '.join(clauses)}."
    text = _with_its_strength(opening, differing, compared)
    others = [name for name in _ASPECTS if name not in differing]
    if alike := [f"the {aspect}" for aspect in _aspects(others, compared)]:
        text += (
            f" {capitalised(listed(alike))} {'shows' if len(alike) == 1 else 'show'} no clear "
            "difference."
        )
    return text


def _with_its_strength(opening: str, names: Sequence[str], compared: Compared) -> str:
    text = f"{opening}, {'; '.join(_ASPECTS[name](compared) for name in names)}."
    unsure = [name for name in names if _differs(compared, name) and not _lasts(compared, name)]
    if not unsure:
        return text
    what = "That" if len(names) == 1 else f"The difference in {listed(_aspects(unsure, compared))}"
    return f"{text} {what} holds in these data, but may not last."


def _by_volatility(compared: Compared) -> str:
    calm, volatile = (_amount(spread, compared.series) for spread in compared.result.spreads)
    return (
        f"In {named(compared.series)}, {_dependence(compared)}. The standard deviation is {calm} "
        f"in the calm half and {volatile} in the volatile one."
    )


def _evidence(compared: Compared, name: str, guarded: float, usual: float) -> str:
    """The p-value that the claim rests on. A difference that is only large has none."""
    if _lasts(compared, name) or not _differs(compared, name):
        return f" ({p_equals(guarded, None)})"
    is_tested = usual <= compared.result.level and not _wanders(compared)
    return f" ({p_equals(usual, None)})" if is_tested else ""


def _sides(compared: Compared) -> tuple[str, str]:
    first, second = (f"for {name}" if compared.other else name for name in compared.names)
    return first, second


def _amount(value: float, series: Series, digits: int = 3) -> str:
    unit = "%" if series.unit.in_percent else f" {series.unit.tested_symbol}"
    return f"{figure(value, digits)}{unit}".rstrip()


def _level(compared: Compared) -> str:
    result, (first, second), series = compared.result, _sides(compared), compared.series
    a, b = result.means
    # Enough digits to tell the two apart.
    digits = 3 + int(np.clip(np.log10(max(abs(a), 1e-300) / (abs(b - a) or abs(a) or 1)), 0, 9))
    before, after = (_amount(mean, series, digits) for mean in (a, b))
    what = "mean error" if compared.of_errors else "mean"
    evidence = _evidence(compared, "level", result.mean_pvalue, result.sample_mean_pvalue)
    if result.adjusted_means:
        shift = _shift(*result.adjusted_means, series)
        evidence = f", and {shift} with its seasons and cycles taken out{evidence}"
    if not _differs(compared, "level"):
        return f"the {what} is {before} {first} and {after} {second}{evidence}"
    shift = _shift(a, b, series)
    return f"the {what} is {shift} {second} than {first}: {after} against {before}{evidence}"


def _shift(before: float, after: float, series: Series) -> str:
    size = _amount(abs(after - before), series).replace("%", " percentage points")
    return f"{size} {'higher' if after > before else 'lower'}"


def _spread(compared: Compared) -> str:
    result, (first, second) = compared.result, _sides(compared)
    a, b = result.spreads
    before, after = (_amount(spread, compared.series) for spread in (a, b))
    what = "mean absolute error" if compared.of_errors else "standard deviation"
    evidence = _evidence(compared, "spread", result.spread_pvalue, result.sample_spread_pvalue)
    if compared.of_errors and compared.other:
        theirs = f"Diebold and Mariano's {p_equals(result.sample_spread_pvalue, None)}"
        evidence = f"{evidence[:-1]}; {theirs})" if _lasts(compared, "spread") else f" ({theirs})"
    if not _differs(compared, "spread"):
        return f"the {what} is {before} and {after}{evidence}"
    way = "larger" if b > a else "smaller"
    return f"the {what} is {way} {second} than {first}: {after} against {before}{evidence}"


def _dependence(compared: Compared) -> str:
    result, (first, second) = compared.result, _sides(compared)
    (a, b), lag, pvalue = result.autocorrelations, 1, p_equals(result.pvalue, None)
    what = "slope" if compared.by_volatility else "correlation"
    if not _differs(compared, "dependence"):
        both = (
            f"{a:z.2f} {first} and {b:z.2f} {second}"
            if compared.by_volatility
            else f"{a:z.2f} and {b:z.2f}"
        )
        return (
            f"the lag-1 {what} is {both}, and no other lag or band that was compared differs "
            f"either ({pvalue})"
        )
    if result.lags and result.lag_pvalues.min() <= min(result.level, result.pvalues[0]):
        at = int(result.lag_pvalues.argmin())
        (a, b), lag = result.lag_autocorrelations[:, at], result.lags[at]
    elif result.rejected and result.pvalues[0] > result.level:
        band = int(np.argmin(result.pvalues[1:]))
        low, high = result.edges[band : band + 2]
        (a, b), span = result.ratios[:, band], band_span(low, high, compared.series.spacing)
        return (
            f"cycles of {span} hold {'more' if b > a else 'less'} of the variance {second} than "
            f"{first}: {b:.0%} against {a:.0%} ({pvalue})"
        )
    return (
        f"the lag-{lag} {what} is {'higher' if b > a else 'lower'} {second} than {first}: "
        f"{b:z.2f} against {a:z.2f} ({pvalue})"
    )


_ASPECTS = {"level": _level, "spread": _spread, "dependence": _dependence}
_OWN_LEVEL = "level of the values themselves"
_OF_ERRORS = {"level": "bias", "spread": "accuracy"}


def method(compared: Compared) -> str:
    lags = listed([str(lag) for lag in (1, *compared.result.lags)])
    if compared.by_volatility:
        return (
            "A value counts as volatile if the volatility that was known one step before it is "
            "above its median. Dependence is the slope on the value before, and the four Haar "
            "bands of the chart."
        )
    level, spread = _aspects(["level", "spread"], compared)
    return (
        f"The {level}, the {spread} and the dependence have a test each, which allows for "
        "autocorrelation. A difference may not last if slow swings could have made it. Dependence "
        f"is the correlation at lag{'s' if compared.result.lags else ''} {lags}, and the four Haar "
        "bands of the chart."
    )


def paragraphs(compared: Compared, analysis: Analysis) -> list[str]:
    checks = (f"Check: {text}" for text in warnings(compared, analysis))
    return [f"{answer(compared).headline}. {sentence(compared)}", *checks, *compared.notes]


def warnings(compared: Compared, analysis: Analysis) -> list[str]:
    """Where the user has typed a date that the product itself found."""
    if compared.is_stretch:
        return [CHOSEN_BY_EYE]
    if compared.position is None:
        return []
    ours = steps(analysis)
    ours += [end for ends in located(analysis) for end in ends if 0 < end < analysis.nobs]
    if all(abs(compared.position - at) > 1 + analysis.nobs // 200 for at in ours):
        return []
    return [
        "This date is one that was found by looking at these data. If that is why you chose it, "
        "the p-value is too small."
    ]
