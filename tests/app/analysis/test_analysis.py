import io
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mfb_core as mfb
from mfb_app import wording
from mfb_app.analysis import blocks, every_test, timing, windows
from mfb_app.analysis.settings import Settings
from mfb_app.analysis.whole_series import Analysis
from mfb_app.charts.series import series_chart
from mfb_app.charts.windows import rolling_chart, windows_detail_chart
from mfb_app.data import DataError, load_example, prepare
from mfb_app.exports import formats
from mfb_app.hosting.memo import Memo
from tests.samples import NASTY, series_of


def test_long_series_that_differ_in_one_value_do_not_share_results():
    first = mfb.simulate("N1", 60_000)[:, 0]
    second = first.copy()
    second[31_234] += 1
    memo = Memo()
    found = [Analysis(series_of(y), memo=memo).verdict().score for y in (first, second)]
    assert found[0] != found[1]
    assert found == [mfb.diagnose(y).score for y in (first, second)]


def test_the_memo_is_bounded_in_entries_and_bytes():
    memo = Memo(max_entries=3, max_bytes=1000)
    for key in "abcad":
        memo.get(key, lambda: 0)
    assert [key in memo for key in "abcd"] == [True, False, True, True]
    for key in "xyz":
        memo.get(key, lambda: [np.zeros(50)])
    assert [key in memo for key in "xyz"] == [False, True, True]


def test_large_copies_and_their_verdict_do_not_evict_each_other():
    memo, computed = Memo(max_bytes=1000), []
    for key in ["copies", "verdict"] * 3 + ["more", "most"]:
        size = 1 if key == "verdict" else 5000
        memo.get(key, lambda key=key, size=size: computed.append(key) or np.zeros(size))
    assert computed == ["copies", "verdict", "more", "most"]
    assert ("copies" in memo, "verdict" in memo) == (False, True)


def test_ten_threads_compute_a_result_once_and_survive_one_that_is_stopped():
    memo, calls, together = Memo(), [], threading.Barrier(10)

    def compute():
        calls.append(1)
        time.sleep(0.02)
        return 1 / (len(calls) - 1)

    def ask():
        together.wait()
        return memo.get("key", compute)

    with ThreadPoolExecutor(10) as pool:
        futures = [pool.submit(ask) for _ in range(10)]
    assert (len(calls), sum(future.exception() is None for future in futures)) == (2, 9)


@pytest.mark.parametrize(
    "change", [{"seed": 1}, {"wavelet": "d4"}, {"demean": False}, {"draws": 499}]
)
def test_each_setting_is_part_of_a_results_key(change):
    series, memo = series_of(mfb.simulate("N1", 100)[:, 0]), Memo()
    first, second = (Analysis(series, Settings(**s), memo).verdict().pvalue for s in ({}, change))
    assert first != second == mfb.diagnose(series.values, **change).pvalue


def test_not_rejected_is_never_worded_as_white_noise():
    sentence = wording.verdict.sentence(Analysis(prepare(load_example("wti"))))
    assert sentence.startswith("White noise is not rejected")
    assert "is white noise" not in sentence


def test_a_very_long_series_says_which_tests_went_unchecked():
    analysis = Analysis(series_of(mfb.simulate("N1", 50_001)[:, 0]), Settings(max_scale=1))
    for row in every_test.checked_rows(analysis):
        assert (
            "Not checked" in (wording.single_tests.warning(row, 0.05) or "")
        ) == row.spec.newey_west


@pytest.mark.parametrize(
    ("choices", "labels"),
    [
        (blocks.BlockChoices("1y"), ["2015", "2016", "2017"]),
        (blocks.BlockChoices("2y", variant="g"), ["2015-2016", "2017"]),
        (blocks.BlockChoices("own", "2016-07-02, 2016-07-08"),
         ["2015-01-05 to 2016-07-01", "2016-07-04 to 2016-07-07", "2016-07-08 to 2017-09-08"]),
    ],
)  # fmt: skip
def test_blocks_equal_their_slices_with_holm(choices, labels):
    y = mfb.simulate("AR", 700, beta=0.15)[:, 0]
    found = blocks.tested(Analysis(series_of(y, True), Settings(calendar=False)), choices)[1:]
    assert [block.span.label for block in found] == labels
    tested = [block for block in found if not block.problem]
    assert len(tested) == len(labels) - (choices.kind == "own")
    slices = [y[block.span.start : block.span.stop] for block in tested]
    holm = mfb.holm([mfb.diagnose(part).pvalue for part in slices])
    assert_allclose([block.holm for block in tested], holm)
    expected = mfb.gsm_test(slices[0], 3, variant=choices.variant).pvalue
    assert tested[0].results["GSM 3"].pvalue == pytest.approx(expected)


@pytest.mark.parametrize(("text", "message"), [("soon", "is not a date"), ("1990", "outside")])
def test_bad_breaks(text, message):
    with pytest.raises(DataError, match=message):
        blocks.spans(series_of(mfb.simulate("N1", 99)[:, 0], dated=True), "own", text)


def test_windows_name_the_spell_and_the_constant_stretch():
    y = mfb.simulate("N1", 1500)[:, 0]
    y[200:400] = 0.01
    y[900:1100] = mfb.simulate("AR", 200, beta=0.7)[:, 0]
    analysis = Analysis(series_of(y))
    found = windows.rolling(analysis, windows.WindowChoices(100, 50))
    assert any(start <= 1000 <= stop for start, stop in found.stretches(found.unusual))
    assert "white noise is rejected in" in wording.periods.windows_sentence(found, analysis)
    assert wording.periods.windows_cautions(found) == [
        "3 windows left blank: the series is constant there."
    ]


def test_charts_thin_long_series_and_keep_the_extremes():
    y = mfb.simulate("N3", 30_001)[:, 0]
    analysis = Analysis(series_of(y), Settings(draws=99))
    (trace,) = series_chart(analysis.series).figure("").data
    assert (trace.y.min(), trace.y.max()) == (y.min(), y.max())
    found = windows.rolling(analysis, windows.WindowChoices(16, 1, scale=1))
    detail = windows_detail_chart(analysis.series, found, timing.signed_path(analysis, 16, 1))
    traces = rolling_chart(analysis.series, found).traces + detail.traces
    assert max(len(t["x"]) for t in (trace, *traces)) <= 4100


def test_exports_keep_text_as_text_and_all_digits():
    frame = pd.DataFrame({"=name": [NASTY, "@a_b & 5%"], "p": [1.2345678901234e-30, -0.5]})
    back = pd.read_csv(io.BytesIO(formats.to_csv(frame)))
    assert back["'=name"].tolist() == [f"'{NASTY}", "'@a_b & 5%"]
    assert back["p"].tolist() == frame["p"].tolist()
    assert r"@a\_b \& 5\% & -0.5 \tabularnewline" in formats.to_latex(frame)
    assert "<img" not in formats.html_table(frame)
