"""pandas labels in, pandas labels out; and results that are short to look at."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mfb_core as mfb

DAYS = pd.bdate_range("2020", periods=400)
FRAME = pd.DataFrame(mfb.simulate("AR", 400, 2, beta=0.4), DAYS, ["<b>oil", "gas"])
GAS, AQ = FRAME["gas"], mfb.TestSpec("aq")


def test_names_reach_results():
    for test in (mfb.aq_test, mfb.mfb_test, mfb.white_noise_test):
        assert test(FRAME).to_frame().loc["gas", "statistic"] == test(GAS).statistic
    assert mfb.aq_test(FRAME.T, axis=1).names == ("<b>oil", "gas")
    assert_allclose(mfb.correlogram(FRAME).to_frame().loc["gas", "acf"], mfb.correlogram(GAS).acf)
    ratios = mfb.variance_ratios(FRAME, 2).to_frame().loc["gas", "ratio"]
    assert_allclose(ratios, mfb.variance_ratios(GAS, 2).ratios)


def test_dates_reach_rolling_results_and_stretches():
    frame = mfb.rolling_test(FRAME, 100, 50, test="aq").to_frame().loc["gas"]
    assert (frame.index[1], frame["end"].iloc[1]) == (DAYS[50], DAYS[149])
    assert frame["statistic"].iloc[1] == pytest.approx(mfb.aq_test(GAS[50:150]).statistic)
    found = mfb.locate(GAS)
    assert found.dates == (DAYS[found.start], DAYS[found.stop - 1])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mfb.aq_test(FRAME.assign(gas=1.0)), "Series 'gas' is constant"),
        (lambda: mfb.diagnose(GAS.shift()), r"'gas' holds NaN at position 0 \(2020-01-01\)"),
        (lambda: mfb.aq_test(FRAME.assign(site="a")), "column 'site' is not numeric"),
        (lambda: mfb.mfb_test(GAS, demean="False"), "Use True or False"),
        (lambda: mfb.rolling_test(GAS, 100, 2, variant="g", demean="False"), "Use True or False"),
        (lambda: mfb.run_tests(GAS, ["mfb"]), "a list of TestSpec"),
        (lambda: mfb.run_tests(GAS, AQ), "a list of TestSpec"),
        (lambda: mfb.study("N1", 50, ["mfb"]), "a list of TestSpec"),
        (lambda: mfb.format_pvalue(1.5), "not a p-value"),
    ],
)
def test_errors_name_the_cause(call, message):
    with pytest.raises(mfb.InputError, match=message):
        call()


@pytest.mark.parametrize(
    "result",
    [
        mfb.aq_test(FRAME), mfb.white_noise_test(GAS, draws=9), mfb.diagnose(GAS, draws=99),
        mfb.rolling_test(FRAME, 50, variant="g"), mfb.variance_ratios(FRAME, 5),
        mfb.resample(GAS, draws=99), mfb.resample(GAS, draws=99).envelope(5), mfb.band_map(GAS, 2),
        mfb.correlogram(FRAME), mfb.false_alarm_check(GAS, [AQ]), mfb.fit_model(GAS, ar=12),
        mfb.study("AR", 50, [AQ], [{"beta": 0.2}], reps=20), mfb.locate(GAS, draws=9),
        mfb.evenness(GAS, np.arange(400), draws=9),
    ],
    ids=lambda result: type(result).__name__,
)  # fmt: skip
def test_results_are_short_to_look_at_and_become_frames(result):
    assert max(len(repr(result)), len(result._repr_html_()) / 2) < 1200
    assert "<b>" not in result._repr_html_()
    assert not result.to_frame().empty


def test_the_core_computes_without_pandas():
    script = (
        "import sys; sys.modules['pandas'] = None; import mfb_core as mfb\n"
        "found = mfb.diagnose(mfb.simulate('AR', 99, beta=0.6)[:, 0]); print(found); "
        "found.to_frame()"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.startswith("White noise is rejected")
    assert "to_frame needs pandas" in done.stderr


DATED = pd.Series(mfb.simulate("N1", 200)[:, 0], pd.date_range("2020", periods=200), name="x")


@pytest.mark.parametrize(
    "form",
    [lambda x: x[::-1], lambda x: x.sample(frac=1, random_state=0).to_frame(),
     lambda x: {"x": pd.concat([x.shift(-200, "D") * 9, x])}],
    ids=["reversed", "shuffled frame", "longer, in a mapping"],
)  # fmt: skip
def test_a_dated_regressor_is_matched_by_date(form):
    y = 2 * DATED + mfb.simulate("N1", 200, seed=1)[:, 0]
    expected = mfb.fit_model(y, regressors=DATED.to_numpy()).coefficients["x1"]
    assert mfb.fit_model(y, regressors=form(DATED)).coefficients["x"] == pytest.approx(expected)


def test_a_regressor_that_lacks_or_repeats_a_date_is_refused():
    with pytest.raises(mfb.InputError, match=r"'x' cannot be used.*2020-01-01"):
        mfb.fit_model(DATED**2, regressors=DATED.shift(1, "D"))
    with pytest.raises(mfb.InputError, match="each date once"):
        mfb.fit_model(DATED**2, regressors=pd.concat([DATED[1:], DATED[-1:]]))


@pytest.mark.parametrize(
    "index", [DATED.index, DATED.index.to_period(), DATED.index.date, range(1800, 2000)], ids=type
)
def test_an_index_that_runs_backwards_gets_a_warning(index, recwarn):
    forwards = DATED.set_axis(index)
    mfb.diagnose(forwards, draws=9)
    assert not recwarn
    with pytest.warns(UserWarning, match="runs backwards.*sort_index"):
        mfb.diagnose(forwards[::-1], draws=9)
