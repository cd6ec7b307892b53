"""Whether two periods, or two series, differ."""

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
    two, differences = "series" if compared.other else "periods", compared.result.differences
    if not differences:
        return Answer(f"No clear difference between the two {two}", sentence(compared), False)
    aspects = [_aspect(name, compared) for name in differences]
    headline = f"The two {two} differ in {listed(aspects)}"
    if len(aspects) == len(_ASPECTS):
        headline = capitalised(f"{listed(aspects)} all differ")
    return Answer(headline, sentence(compared), True)


def _aspect(name: str, compared: Compared) -> str:
    return _OF_ERRORS.get(name, name) if compared.of_errors else name


def sentence(compared: Compared) -> str:
    """What differs, with its size, and then what does not."""
    series, differences = compared.series, compared.result.differences
    opening = f"In the {series.quantity}" if compared.other else f"In {named(series)}"
    clauses = {name: say(compared) for name, say in _ASPECTS.items()}
    if not differences:
        return f"{opening}, nothing differs beyond chance: {'; '.join(clauses.values())}."
    text = f"{opening}, {'; '.join(clauses[name] for name in differences)}."
    if alike := [f"the {_aspect(name, compared)}" for name in _ASPECTS if name not in differences]:
        text += (
            f" {capitalised(listed(alike))} {'shows' if len(alike) == 1 else 'show'} no clear "
            "difference."
        )
    return text


def _sides(compared: Compared) -> tuple[str, str]:
    first, second = (f"for {name}" if compared.other else name for name in compared.names)
    return first, second


def _amount(value: float, series: Series, digits: int = 3) -> str:
    unit = "%" if series.unit.in_percent else f" {series.unit.tested_symbol}"
    return f"{figure(value, digits)}{unit}".rstrip()


def _level(compared: Compared) -> str:
    (a, b), (first, second), series = compared.result.means, _sides(compared), compared.series
    # Enough digits to tell the two apart.
    digits = 3 + int(np.clip(np.log10(max(abs(a), 1e-300) / (abs(b - a) or abs(a) or 1)), 0, 9))
    before, after = (_amount(mean, series, digits) for mean in (a, b))
    pvalue, what = (
        p_equals(compared.result.mean_pvalue, None),
        "mean error" if compared.of_errors else "mean",
    )
    if "level" not in compared.result.differences:
        return f"the {what} is {before} {first} and {after} {second} ({pvalue})"
    size = _amount(abs(b - a), series).replace("%", " percentage points")
    way = "higher" if b > a else "lower"
    return f"the {what} is {size} {way} {second} than {first}: {after} against {before} ({pvalue})"


def _spread(compared: Compared) -> str:
    (a, b), (first, second) = compared.result.spreads, _sides(compared)
    before, after = (_amount(spread, compared.series) for spread in (a, b))
    what = "mean absolute error" if compared.of_errors else "standard deviation"
    pvalue = p_equals(compared.result.spread_pvalue, None)
    if "spread" not in compared.result.differences:
        return f"the {what} is {before} and {after} ({pvalue})"
    way = "larger" if b > a else "smaller"
    return f"the {what} is {way} {second} than {first}: {after} against {before} ({pvalue})"


def _dependence(compared: Compared) -> str:
    result, (first, second) = compared.result, _sides(compared)
    (a, b), lag, pvalue = result.autocorrelations, 1, p_equals(result.pvalue, None)
    if not result.rejected:
        return (
            f"the lag-1 correlation is {a:z.2f} and {b:z.2f}, and no other lag or band that was "
            f"compared differs either ({pvalue})"
        )
    if result.lags and result.lag_pvalues.min() <= min(result.level, result.pvalues[0]):
        at = int(result.lag_pvalues.argmin())
        (a, b), lag = result.lag_autocorrelations[:, at], result.lags[at]
    elif result.pvalues[0] > result.level:
        band = int(np.argmin(result.pvalues[1:]))
        low, high = result.edges[band : band + 2]
        (a, b), span = result.ratios[:, band], band_span(low, high, compared.series.spacing)
        return (
            f"cycles of {span} hold {'more' if b > a else 'less'} of the variance {second} than "
            f"{first}: {b:.0%} against {a:.0%} ({pvalue})"
        )
    return (
        f"the lag-{lag} correlation is {'higher' if b > a else 'lower'} {second} than {first}: "
        f"{b:z.2f} against {a:z.2f} ({pvalue})"
    )


_ASPECTS = {"level": _level, "spread": _spread, "dependence": _dependence}
_OF_ERRORS = {"level": "bias", "spread": "accuracy"}


def method(compared: Compared) -> str:
    lags = listed([str(lag) for lag in (1, *compared.result.lags)])
    spread = "spread"
    if compared.of_errors and compared.other:
        spread = "accuracy (Diebold and Mariano's test, of absolute errors)"
    return (
        f"The level, the {spread} and the dependence have a test each, which allows for "
        "autocorrelation. Dependence is the correlation at "
        f"lag{'s' if compared.result.lags else ''} {lags}, and the four Haar bands of the chart."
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
