"""When was the series predictable?"""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator as Place

from mfb_app import tables, wording
from mfb_app.analysis import blocks, timing, windows
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import comparison_chart
from mfb_app.charts.windows import blocks_chart, rolling_chart, windows_detail_chart
from mfb_app.recipe import Result
from mfb_app.ui import controls, display, frame, stored_recipe
from mfb_app.ui.period_choices import (
    block_controls,
    comparison_controls,
    window_controls,
)
from mfb_app.wording.answer import Answer
from mfb_app.wording.comparison import CHOOSE_FIRST


def sub_periods(result: Result) -> None:
    lead = st.container()
    view = controls.draw("view", "segmented_control", label_visibility="collapsed", wrap=True)
    VIEWS[view](result, lead, st.container())


def rolling(result: Result, lead: Place, picture: Place) -> None:
    analysis = result.analysis
    series, place = analysis.series, lead.empty()
    # The answer does not wait for the windows, but must then agree with their chart.
    with place:
        frame.answer(wording.timing.answer(analysis), result)
    rolled = windows.rolling(analysis, window_controls(analysis))
    with place:
        frame.answer(wording.timing.answer(analysis, rolled), result)
    with picture:
        drawn = rolling_chart(series, rolled, wording.timing.located(analysis))
        display.chart(drawn, "Rolling p-values", series)
    sentences = (
        wording.timing.more(analysis, rolled),
        wording.periods.windows_sentence(rolled, analysis),
    )
    display.boxes(list(filter(None, sentences)))
    cautions(result, *wording.periods.windows_cautions(rolled))
    st.caption(wording.periods.windows_description(rolled))
    display.folded("Correlation and volatility in each window", lambda: within(analysis, rolled))


def within(analysis: Analysis, rolled: windows.Windows) -> None:
    series = analysis.series
    path = timing.signed_path(analysis, rolled.result.window, rolled.result.step)
    display.chart(windows_detail_chart(series, rolled, path), "Within each window", series)
    st.caption("The grey range holds for one window at a time, and allows for changing volatility.")
    display.downloads("windows", lambda: tables.periods.exact_windows(rolled, series))


def calendar(result: Result, lead: Place, picture: Place) -> None:
    analysis = result.analysis
    choices, level = block_controls(analysis), analysis.settings.level
    tested_blocks = blocks.tested(analysis, choices, single_tests=False)
    with lead:
        frame.answer(wording.periods.blocks_answer(tested_blocks, analysis), result)
    with picture:
        display.chart(blocks_chart(tested_blocks, level), "P-values by block", analysis.series)
    display.box(wording.periods.blocks_sentence(tested_blocks, analysis))
    cautions(result)
    # A link that names one of the paper's variants is about its table.
    opened = st.session_state.setdefault("came for the table", choices.variant != "robust")
    display.folded("Every test, by block", lambda: by_block(analysis), opened)


def by_block(analysis: Analysis) -> None:
    variant = controls.draw("variant")
    tested_blocks = blocks.tested(analysis, stored_recipe.without_model().blocks)
    display.boxes([] if variant == "robust" else [wording.periods.UNCALIBRATED], "warning")
    display.table(formatted := tables.periods.shown_blocks(tested_blocks, analysis.settings.level))
    st.caption(wording.periods.blocks_description(variant, analysis))
    display.downloads(
        "blocks", lambda: tables.periods.exact_blocks(tested_blocks, variant), lambda: formatted
    )


def compare(result: Result, lead: Place, picture: Place) -> None:
    analysis = result.analysis
    with picture:
        comparison_controls(analysis)
    if (compared := result.compared) is None:
        with lead:
            display.answer(Answer("Do two periods, or two series, differ?", CHOOSE_FIRST))
        return
    with lead:
        frame.answer(wording.comparison.answer(compared), result)
    display.chart(comparison_chart(compared), "Variance by cycle length, compared", compared.series)
    frame.cautions(result)
    display.boxes(wording.comparison.warnings(compared, analysis), "warning")
    display.bullets(compared.notes)
    st.caption(wording.comparison.method(compared))


def cautions(result: Result, *more: str) -> None:
    frame.cautions(result)
    display.boxes([*wording.model.periods_caution(result.analysis), *more], "warning")


VIEWS = {"windows": rolling, "blocks": calendar, "compare": compare}
frame.analysis_page("sub_periods", sub_periods)
