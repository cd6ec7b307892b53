"""Whether two periods, or two series, differ."""

import numpy as np

from mfb_app.analysis.comparing import Compared
from mfb_app.analysis.whole_series import Analysis
from mfb_app.phrases import band_span, named, p_equals
from mfb_app.wording.answer import Answer
from mfb_app.wording.timing import located
from mfb_core.patterns import Shift

CHOOSE_FIRST = (
    "Choose a date for a reason outside the data, such as a change of rules. One that was found by "
    "looking makes the test too eager."
)


def answer(compared: Compared) -> Answer:
    two = "series" if compared.other else "periods"
    differ = compared.result.rejected
    headline = f"The two {two} differ" if differ else f"No clear difference between the two {two}"
    return Answer(headline, sentence(compared), differ)


def sentence(compared: Compared) -> str:
    result, series = compared.result, compared.series
    first, second = (f"for {name}" if compared.other else name for name in compared.names)
    opening = f"In the {series.quantity}" if compared.other else f"In {named(series)}"
    (a, b), pvalue = result.autocorrelations, p_equals(result.pvalue, None)
    if not result.rejected:
        return (
            f"{opening}, the lag-1 correlation is {a:z.2f} {first} and {b:z.2f} {second}, and "
            f"neither that nor any band's share differs beyond chance ({pvalue})."
        )
    if result.pvalues[0] <= result.level:
        return (
            f"{opening}, the lag-1 correlation is {'higher' if b > a else 'lower'} {second} than "
            f"{first}: {b:z.2f} against {a:z.2f} ({pvalue})."
        )
    band = int(np.argmin(result.pvalues[1:]))
    low, high = result.edges[band : band + 2]
    (a, b), span = result.ratios[:, band], band_span(low, high, series.spacing)
    return (
        f"{opening}, cycles of {span} hold {'more' if b > a else 'less'} of the variance {second} "
        f"than {first}: {b:.0%} against {a:.0%} ({pvalue})."
    )


def paragraphs(compared: Compared, analysis: Analysis) -> list[str]:
    checks = (f"Check: {text}" for text in warnings(compared, analysis))
    return [f"{answer(compared).headline}. {sentence(compared)}", *checks, *compared.notes]


def warnings(compared: Compared, analysis: Analysis) -> list[str]:
    """Where the user has typed a date that the product itself found."""
    if compared.position is None:
        return []
    ours = [at for p in analysis.patterns() if isinstance(p, Shift) for at in p.steps]
    ours += [end for ends in located(analysis) for end in ends if 0 < end < analysis.nobs]
    if all(abs(compared.position - at) > 1 + analysis.nobs // 200 for at in ours):
        return []
    return [
        "This date is one that was found by looking at these data. If that is why you chose it, "
        "the p-value is too small."
    ]
