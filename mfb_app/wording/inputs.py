"""Whether other columns foretell the tested series."""

import mfb_core as mfb
from mfb_app.analysis.inputs import Inputs
from mfb_app.data import Series
from mfb_app.phrases import capitalised, duration, listed, named, p_equals
from mfb_app.wording.answer import Answer

TITLE = "Correlation with the other columns, by lag"
READING = (
    "At a positive lag, the column comes first. A hatched bar stands out, allowing for every "
    "column and lag, and for the series' own autocorrelation. The bars are plain correlations."
)


def answer(inputs: Inputs) -> Answer:
    result = inputs.result
    if not result.rejected:
        headline = "No clear link with the other columns"
    elif (inputs.leads or result).rejected and (lag := (inputs.leads or result).lag):
        headline = "Another column leads it" if lag > 0 else "It leads another column"
    else:
        headline = "They move together, and neither clearly leads"
    return Answer(headline, sentence(inputs), result.rejected)


def sentence(inputs: Inputs) -> str:
    result, series, leads = inputs.result, inputs.series, inputs.leads
    link, pvalue = _link(result, inputs), p_equals(result.pvalue, result.draws)
    if not result.rejected:
        columns = listed([_called(name, inputs) for name in result.inputs], 4)
        return (
            f"No clear correlation was found between {named(series)} and {columns}, at lags up to "
            f"{result.lags.max()} ({pvalue}). The most telling is {link}."
        )
    text = f"For {named(series)}, there is {link} ({pvalue})."
    if leads:
        pvalue = p_equals(leads.pvalue, leads.draws)
        more = f"there is {_link(leads, inputs)}" if leads.rejected else "no lead or lag is clear"
        text += f" Apart from that, {more} ({pvalue})."
    telling = leads if leads and leads.rejected else result
    if series.are_errors and telling.lag >= series.horizon:
        text += f" {capitalised(_called(telling.input, inputs))} could improve the forecasts."
    return text


def _link(result: mfb.InputTest, inputs: Inputs) -> str:
    column, when = _called(result.input, inputs), _when(result.lag, inputs.series)
    return f"a correlation of {result.correlation:z.2f} with {column} {when}"


def _called(name: str, inputs: Inputs) -> str:
    quantity = inputs.quantities[name]
    return f"the column {name}" if quantity == "values" else f"the {quantity} of {name}"


def _when(lag: int, series: Series) -> str:
    if not lag:
        return "at the same time"
    return f"{duration(abs(lag), series.spacing)} {'earlier' if lag > 0 else 'later'}"
