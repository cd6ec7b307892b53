"""The controls of the sub-periods page, whose choices the report follows too."""

import streamlit as st

import mfb_core as mfb
from mfb_app.analysis import blocks, windows
from mfb_app.analysis.whole_series import Analysis
from mfb_app.ui import controls, state
from mfb_core.hypothesis import NAMES, TESTS
from mfb_core.wavelets import WAVELET_TESTS

_TEST_NAMES = {test: NAMES[test] for test in TESTS}


def stored_windows() -> windows.WindowChoices:
    chosen = {name: state.get(name) for name in ("window", "step", "test", "variant")}
    return windows.WindowChoices(**chosen, scale=state.get("window_scale"))


def stored_blocks() -> blocks.BlockChoices:
    return blocks.BlockChoices(state.get("blocks"), state.get("breaks"), state.get("variant"))


def window_controls(analysis: Analysis) -> windows.WindowChoices:
    with st.container(horizontal=True):
        window = controls.number(
            "window", "Length", "The number of values in a window.",
            automatic=windows.default_window(analysis.nobs), step=10,
        )  # fmt: skip
        tip = "The number of values from one window to the next."
        controls.number("step", "Step", tip, automatic=windows.default_step(window))
        test = controls.select("test", "Test", "The test made in each window.", _TEST_NAMES)
        if test in WAVELET_TESTS:
            _variant()
            top = max(1, mfb.largest_scale(window, analysis.settings.wavelet))
            tip = "Higher scales see longer lags, and need longer windows."
            automatic = min(windows.default_scale(analysis, window), top)
            controls.select("window_scale", "Scale", tip, range(1, top + 1), automatic=automatic)
    return stored_windows()


def block_controls(analysis: Analysis) -> blocks.BlockChoices:
    series = analysis.series
    with st.container(horizontal=True):
        kinds = {kind: blocks.KINDS[kind] for kind in blocks.available_kinds(series)}
        automatic = blocks.default_kind(series)
        kind = controls.select(
            "blocks", "Blocks", "How to cut the series.", kinds, automatic=automatic
        )
        _variant()
    if kind == "own":
        example = series.labels([analysis.nobs // 2])[0][:10]
        tip = "Each starts a new block. Separate them with commas."
        controls.text("breaks", "Breaks", tip, placeholder=f"Such as {example}")
    return stored_blocks()


def _variant() -> None:
    tip = "Robust is built to keep its false-alarm rate. The other three are the paper's."
    controls.select("variant", "Variant", tip)
