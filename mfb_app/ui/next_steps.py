"""The buttons that answer a page's doubts, or ask the next question."""

from functools import partial

import streamlit as st

from mfb_app import wording
from mfb_app.analysis import later_steps, side_checks
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.series import series_chart
from mfb_app.data import Series
from mfb_app.data.notes import quoted
from mfb_app.data.preparing.forecast_pairs import suggested_pairs
from mfb_app.data.preparing.gaps import OFFER_OF_MEANS, OFFER_OF_ZEROS
from mfb_app.data.preparing.totals import period_for_means
from mfb_app.data.reading.parsing.sentinels import KEEP_THEM
from mfb_app.data.reading.typed_dates import as_moment
from mfb_app.ui import current, display, state

_MOST_RIVALS = 3


def offer(label: str, tip: str, **settings: object) -> None:
    choose = partial(current.choose, **settings)
    st.button(label, key=f"offer {label} {settings}", help=tip, on_click=choose)


def for_doubts(analysis: Analysis) -> None:
    """Each settles one of the warnings."""
    series, table = analysis.series, current.active().table
    if table.guess in series.notes:
        offer("This is the right column", "Or choose another in the sidebar.", column=series.column)
    if current.active().document and any(note.text.endswith(KEEP_THEM) for note in series.notes):
        offer("Keep those numbers", "Count them as values.", sentinels="values")
    if any(note.text.endswith(OFFER_OF_ZEROS) for note in series.notes):
        offer("Count the gaps as 0", "If nothing happened then.", gaps="zero")
    if (
        any(note.text.endswith(OFFER_OF_MEANS) for note in series.notes)
        and series.dates is not None
    ):
        per = period_for_means(series.dates)
        offer(f"Take means by {per}", "They are evenly spaced.", per=per, how="mean")
    if state.get("leave_out_dominant"):
        offer("Put them back", "Test every value again.", leave_out_dominant=False)
    elif (few := side_checks.dominance(analysis)) and analysis is analysis.original:
        tip = "Test the series without those values."
        if few.is_start_up:
            first = as_moment(series.labels([len(few.values.positions)])[0])
            offer("Leave out the start-up", tip, start=first)
        else:
            offer("Leave them out", tip, leave_out_dominant=True)


def what_was_read(series: Series) -> None:
    """The sheet and the times of a user's file, with the other columns a click away."""
    table = current.active().table
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        sheet = f"From the sheet {quoted(table.sheet)}." if table.sheet else ""
        if chosen := f"{sheet} {wording.reading.dated_by(series)}".strip():
            display.text(chosen)
        for name in table.other_times[:_MOST_RIVALS]:
            choose = partial(state.put, date_column=name)
            st.button(
                f"Date by {display.literal(name)}", f"time {name}", on_click=choose, type="tertiary"
            )
        for name in () if state.get("column") or series.minus else table.rivals[:_MOST_RIVALS]:
            label = f"Test {display.literal(table.locate(name)[1].column.name)}"
            st.button(
                label,
                f"rival {name}",
                on_click=partial(current.choose, column=name),
                type="tertiary",
            )
        with (
            preview := st.popover(
                "See all columns", type="tertiary", key="preview", on_change="rerun"
            )
        ):
            if preview.open:
                with st.container(width=760):
                    show_preview(series)


def show_preview(series: Series) -> None:
    display.table(current.active().table.preview(tested=series.column))
    st.caption("Each column's role, and its first rows. If they look wrong, open Reading options.")


def suits_a_model(analysis: Analysis) -> bool:
    """Of a signal, people ask its frequencies and not its forecasts."""
    series = analysis.series
    return analysis.rejected and not (analysis.model or series.spacing.hertz or series.horizon > 1)


def other_questions(analysis: Analysis) -> None:
    series = analysis.series
    if series.minus:
        offer("Stop subtracting", "Test the column itself.", minus=None)
    else:
        pairs = suggested_pairs(current.active().table, series.column)
        for actual, forecast in pairs[:_MOST_RIVALS]:
            label = f"Test {display.literal(actual)} minus {display.literal(forecast)}"
            offer(label, "The forecast's errors.", column=actual, minus=forecast)
    if state.get("per_working_day"):
        offer("Back to the totals", "Stop dividing by the working days.", per_working_day=False)
    elif any(part.kind == "working days" for part in analysis.told.decomposition().parts):
        offer("Test the mean a day", "Divide each month by its working days.", per_working_day=True)
    # That prices are not white noise goes without saying.
    if analysis.of_levels and not series.unit.market:
        tip = "The other part of the answer."
        offer("Show the values themselves", tip, afterwards="none", transform="none")
    elif state.get("transform") == "none" and series.origin.has_unit_root:
        offer("Show their changes", "The other part of the answer.", transform=None)
    # Where there is a pattern, that is the question to settle first.
    clusters = side_checks.volatility_clusters(analysis) and (
        series.unit.market or not analysis.rejected
    )
    if series.afterwards != "none":
        tip = "Undo the squares or absolute values."
        offer("Back to the moves themselves", tip, afterwards="none")
    elif clusters and analysis is analysis.original:
        tip = "Test the sizes of the moves, whatever their direction."
        offer("Show the clustering", tip, afterwards="absolute")
    elif clusters:
        with st.popover("Show the clustering"), st.container(width=640):
            display.chart(series_chart(series), "Calm and wild stretches", series)
    if analysis.is_standardized:
        offer("Back to the first question", "Stop evening out volatility.", steady=False)
    elif (clusters or side_checks.dominance(analysis)) and later_steps.can_standardize(series):
        tip = "A second question: is there a pattern once calm and wild stretches count alike?"
        offer("Even out volatility", tip, steady=True)
    is_totalled = not (series.unit.market or series.spacing.hertz or series.unit.has_later_steps)
    if is_totalled and analysis.rejected and (longer := series.longer_period):
        offer(f"Test by {longer}", f"One value a {longer}.", per=longer)
