"""When was the series predictable?"""

from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator as Place

from mfb_app import tables, wording
from mfb_app.analysis import blocks, period_table, timing, windows
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.bands import comparison_chart
from mfb_app.charts.style import position_at
from mfb_app.charts.windows import FOUND, WINDOW, blocks_chart, rolling_chart, windows_detail_chart
from mfb_app.data import Series
from mfb_app.exports import formats
from mfb_app.recipe import Result
from mfb_app.ui import controls, display, frame, pointing, stored_recipe
from mfb_app.ui.built_download import built_download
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
        located = wording.timing.located(analysis)
        on_click = partial(choose_window, series, rolled, located)
        stretch, changes = pointing.stretch_of(result), tables.findings.changes(analysis)
        drawn = rolling_chart(
            series, rolled, located, (stretch.start, stretch.stop) if stretch else None
        )
        # The list leads, and stands beside the chart where there is room.
        places = st.columns([1, 2]) if len(changes) else [st.container()]
        if len(changes):
            with places[0]:
                display.listing(changes)
        with places[-1]:
            display.chart(drawn, "Rolling p-values", series, "dragged windows", on_click)
        pointed_stretch(result, "a window or a shaded stretch")
    sentences = (
        wording.timing.more(analysis, rolled),
        wording.periods.windows_sentence(rolled, analysis),
    )
    display.boxes(list(filter(None, sentences)))
    cautions(result, *wording.periods.windows_cautions(rolled))
    st.caption(wording.periods.windows_description(rolled))
    display.folded("Correlation and volatility in each window", lambda: within(analysis, rolled))


def choose_window(
    series: Series, rolled: windows.Windows, located: list[tuple[int, int]], point: pointing.Pointed
) -> None:
    position = position_at(series, point["x"])
    if point.get("legendgroup") == FOUND:
        around = (ends for ends in located if ends[0] <= position < ends[1])
        pointing.choose_stretch(series, *min(around, key=lambda ends: ends[1] - ends[0]))
    elif point.get("legendgroup") == WINDOW:
        pointing.choose_stretch(series, *rolled.around(position))


def choose_block(series: Series, tested: list[blocks.Block], point: pointing.Pointed) -> None:
    for span in (block.span for block in tested[1:] if block.span.label == str(point["x"])):
        pointing.choose_stretch(series, span.start, span.stop)


def pointed_stretch(result: Result, clickable: str) -> None:
    if stretch := pointing.stretch_of(result):
        picture, words = st.columns([2, 1])
        with picture:
            pointing.beside_whole(result, stretch)
        with words:
            pointing.stretch_panel(stretch)
    label = f"Click {clickable} for its bands, or type a stretch"
    display.folded(label, partial(pointing.stretch_control, result.analysis.series))


def papers_table(result: Result) -> None:
    analysis = result.analysis

    def table() -> tuple[Any, str]:
        periods = period_table.by_period(analysis, result.recipe.blocks)
        shown = tables.paper.shown(periods, analysis, every, ratios)
        return shown, tables.paper.caption(analysis, every, ratios)

    tip = "Periods by tests, with a caption, and a † on unreliable figures."
    with st.container(horizontal=True, vertical_alignment="center"):
        every = st.checkbox(
            "With every variant", help="The paper's three, beside the robust tests."
        )
        ratios = st.checkbox("With variance ratios", help="Lo and MacKinlay's, with their z.")
        built_download(
            "The paper's table, as LaTeX", lambda: formats.to_captioned_latex(*table()),
            "periods-by-tests.tex", tip,
        )  # fmt: skip
        built_download(
            "The paper's table, as CSV", lambda: formats.to_captioned_csv(*table()),
            "periods-by-tests.csv", tip,
        )  # fmt: skip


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
        drawn, on_click = (
            blocks_chart(tested_blocks, level),
            partial(choose_block, analysis.series, tested_blocks),
        )
        display.chart(drawn, "P-values by block", analysis.series, on_point=on_click)
        pointed_stretch(result, "a block")
    display.box(wording.periods.blocks_sentence(tested_blocks, analysis))
    cautions(result)
    papers_table(result)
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
