"""The noise's name and worth, and its three pictures, as users get them."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import welch

import mfb_core as mfb
from benchmarks import cases
from benchmarks.mixtures import fractional, slow_walk
from mfb_app import tables, wording
from mfb_app.analysis import blocks, period_table
from mfb_app.notebook import explain


def told(y, **choices):
    return explain(y, transform="none", draws=99, **choices)


def worth(found):
    return wording.noise.worth(found.result.analysis)


def test_pink_noise_is_named_once_and_has_no_worth():
    found = told(fractional(0.5, 2000, 0))
    assert found.parts["What"].tolist() == ["The noise: pink noise"]
    assert found.parts["Size"][0].endswith("spectral slope -1.0")
    assert found.sentence.endswith("The data show pink noise.")
    assert "no number of independent values" in worth(found)
    assert found.residuals().result.analysis.fit


def test_short_memory_says_how_long_it_lasts_and_what_it_is_worth():
    y = pd.Series(cases.at_lag(1, 0.8, 4000, 0), pd.date_range("2010", periods=4000))
    found = told(y)
    assert found.parts["What"].tolist() == ["Momentum at lag 1", "The noise: short memory"]
    # 0.8 to the tenth is 0.107, and 4,000 times 0.2 over 1.8 is 444.
    assert int(found.parts["Size"][1].split()[-2]) == pytest.approx(10, abs=1)
    assert int(worth(found).split("about ")[1].split()[0]) == pytest.approx(444, rel=0.15)
    assert "fewer" not in worth(found)


def test_with_gaps_the_worth_is_that_of_the_values_that_are_there():
    found = mfb.decompose(
        cases.with_gaps(cases.at_lag(1, 0.8, 900, 0), "at random", 0.3, 0), missing="keep"
    )
    (slope,), times = found.noise.ar, np.flatnonzero(~np.isnan(found.remainder))
    correlations = slope ** np.abs(times[:, None] - times)
    assert found.colour.effective_nobs == pytest.approx(1 / correlations.mean(), rel=0.01)


def test_a_path_in_much_noise_does_not_take_the_noises_share():
    rows = told(slow_walk(1500, 3)).parts.set_index("What")
    assert rows.index[-1] == "What is left about that path"
    assert float(rows["Size"].iloc[-1][2:]) == pytest.approx(1.2, abs=0.25)


def test_the_averaging_sentence_and_download_are_in_the_datas_time():
    y = cases.noise(8000, 0) + cases.noise(8000, 100).cumsum() * 3**0.5 / 32
    analysis = told(y, rate=2).result.analysis
    assert "stops helping at about 16 seconds" in wording.noise.averaging(analysis)
    curve = tables.noise.exact_averaging(analysis).set_index("seconds")
    assert curve["deviation"].idxmin() == 16
    white = told(cases.noise(8000, 0)).result.analysis
    assert "has not clearly stopped helping" in wording.noise.averaging(white)
    assert "does not help" in wording.noise.averaging(told(y.cumsum()).result.analysis)


def test_flat_noise_is_drawn_flat_with_a_bounded_number_of_points():
    periodogram, fitted, _ = told(cases.noise(50_000, 0)).spectrum_chart().data
    assert max(len(periodogram.y), len(fitted.y)) <= 500
    assert np.mean(periodogram.y[-50:]) == pytest.approx(1, rel=0.05)
    assert np.asarray(fitted.y) == pytest.approx(1, rel=0.02)


def test_with_a_rate_the_density_and_its_background_are_welchs():
    y = 3 * cases.at_lag(1, 0.7, 40_000, 0)
    figure = told(y + 4 * np.sin(np.arange(40_000)), rate=200).spectrum_chart()
    frequencies, density = welch(y, 200, nperseg=128)
    assert "√Hz" in figure.layout.yaxis.title.text
    for trace in figure.data[:2]:
        hertz, drawn = 200 * np.asarray(trace.x), np.asarray(trace.y)
        for low, high in ((4, 25), (50, 95)):
            within = (low < hertz) & (hertz < high)
            expected = np.sqrt(np.interp(hertz[within], frequencies, density))
            assert np.mean(drawn[within] / expected) == pytest.approx(1, abs=0.04)


def test_the_partial_correlogram_of_an_autoregression_ends_at_its_order():
    bars = told(cases.at_lag(1, 0.8, 4000, 0)).correlogram_chart(partial=True).data[0].y
    assert bars[:3] == pytest.approx([0.8, 0, 0], abs=0.04)


def test_the_variance_ratios_by_period_are_each_periods_own():
    y = np.r_[cases.at_lag(1, 0.5, 400, 0), cases.at_lag(1, -0.5, 400, 1)]
    analysis = told(y, max_scale=1).result.analysis
    periods = period_table.by_period(analysis, blocks.BlockChoices("own", "401"))
    cells = tables.paper.shown(periods, analysis, False, with_ratios=True)["VR 2"]
    assert [float(cell.split()[0]) for cell in cells] == pytest.approx([1, 1.5, 0.5], abs=0.1)
    assert [cell.endswith("*") for cell in cells] == [False, True, True]
    shown = tables.noise.shown_ratios(analysis)["Variance ratio"].astype(float)
    assert [*shown] == pytest.approx(mfb.variance_ratio_test(y).ratio, abs=0.001)


def test_values_that_are_never_neighbours_still_get_a_curve():
    y = np.where(np.arange(900) % 5, np.nan, cases.noise(900, 0))
    curve = mfb.averaging_curve(y, missing="keep")
    assert (curve.lengths[0], curve.lengths[-1]) == (4, 128)
    y = np.where(np.isin(np.arange(300) % 5, (0, 2)), cases.noise(300, 0), np.nan)
    analysis = told(pd.Series(y, pd.date_range("2020", periods=300))).result.analysis
    assert wording.noise.averaging(analysis).endswith("for 2 days.")
