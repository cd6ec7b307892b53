"""Every allowance for chance, on data where the unadjusted answer would differ."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import mfb_core as mfb
from benchmarks import cases
from mfb_app import findings, tables, wording
from mfb_app.analysis import blocks, windows
from mfb_app.analysis.settings import Settings
from mfb_app.data import as_table
from mfb_app.recipe import Recipe
from mfb_app.screening import rows as screen_rows
from mfb_app.screening import running
from mfb_app.screening import table as screen_table
from mfb_app.screening import words as screen_words
from mfb_app.screening.candidates import table_candidates
from tests.samples import analysis_of


def test_windows_of_noise_that_would_be_rejected_alone_are_not_announced():
    analysis = analysis_of(cases.noise(2000, 0))
    found = windows.rolling(analysis, windows.WindowChoices(50, 25))
    assert (found.rejected.any(), found.unusual.any()) == (True, False)
    assert "no window of 50 values is rejected" in wording.periods.windows_sentence(found, analysis)
    assert not tables.periods.exact_windows(found, analysis.series)["beyond_threshold"].any()


def test_blocks_of_noise_that_would_be_rejected_alone_are_not_announced():
    analysis = analysis_of(cases.noise(3652, 0), "D", "2010-01-01", max_scale=1)
    found = blocks.tested(analysis, blocks.BlockChoices("quarter"))
    alone = [block.span.label for block in found[1:] if block.verdict and block.verdict.rejected]
    text = wording.periods.blocks_sentence(found, analysis)
    assert text.startswith("Allowing for the 40 blocks tested, white noise is not rejected in any")
    assert alone[0] in text
    assert not tables.periods.shown_blocks(found, 0.05)["Adjusted"].str.endswith("*").any()


def test_a_screen_counts_marks_and_describes_only_adjusted_discoveries():
    frame = pd.DataFrame(mfb.simulate("N1", 120, 40)).add_prefix("s")
    frame["s7"] = cases.at_lag(1, 0.7, 120, 1)
    settings = Settings(draws=199)
    rows = running.screen(table_candidates(as_table(frame)), Recipe(settings=settings))
    assert sum(row.verdict.rejected for row in rows) > 1
    assert "rejected for 1 of 40 series" in screen_words.sentence(rows, settings)
    assert screen_table.exact(rows, settings).dropna(subset="finding")["column"].item() == "s7"
    heat = screen_rows.band_rows(rows, settings)
    assert [n for n, row in zip(heat.names, heat.marked, strict=True) if row.any()] == ["s7"]
    assert (heat.names[0], np.sign(heat.z[0, [0, -1]]).tolist()) == ("s7", [1, -1])


def test_a_band_beyond_two_errors_is_not_outside_when_32_were_tried():
    analysis = analysis_of(cases.noise(1000, 1))
    assert np.abs(analysis.envelope(5).robust_z).max() > 1.96
    assert wording.bands.sentence(analysis, 5, octaves=False) == (
        "None of the 32 equal bands lies outside the range of white noise."
    )
    assert not tables.bands.shown(analysis, 5)["p-value"].str.endswith("*").any()


def test_the_best_stretch_of_noise_is_not_named():
    y = cases.noise(3000, 0)
    stretch = mfb.locate(y, draws=9)
    assert abs(stretch.autocorrelation) * (stretch.stop - stretch.start) ** 0.5 > 1.96
    assert wording.timing.located(analysis_of(y)) == []


def test_an_even_pattern_is_called_uneven_about_as_often_as_the_level():
    shape = np.resize([1.0, 0, 0, -1], 400)
    pvalues = np.array(
        [mfb.evenness(cases.noise(400, s) + shape, shape, draws=99).pvalue for s in range(500)]
    )
    assert 0.02 < np.mean(pvalues <= 0.05) < 0.085
    assert np.mean(pvalues) == pytest.approx(0.5, abs=0.05)


def test_two_cycles_that_beat_against_each_other_are_no_change():
    time = np.arange(1200)
    y = cases.noise(1200, 0) + 3 * np.sin(2 * np.pi * time / 20) + 2 * np.sin(2 * np.pi * time / 21)
    analysis = analysis_of(y)
    assert [one.period for one in analysis.cycles()] == pytest.approx([20, 21], abs=0.1)
    assert wording.timing.located(analysis) == []


def test_a_description_that_barely_wins_is_called_weak():
    def weak(beta):
        found = (analysis_of(cases.at_lag(1, beta, 300, seed), level=0.3) for seed in range(20))
        said = [first.sentence for analysis in found for first in findings.of(analysis)[:1]]
        return np.mean([text.endswith("this description is weak.") for text in said])

    assert (weak(0.05) > 0.3, weak(0.5)) == (True, 0)


def test_a_series_opened_from_a_screen_is_reminded_of_its_adjusted_pvalue():
    row = screen_rows.Screened("x", adjusted_pvalue=0.2)
    assert "of 1,200. Allowing for that, its adjusted p-value is 0.200, and white noise is not" in (
        screen_words.reminder(row, 1200)
    )
    assert "rejected there too" in screen_words.reminder(replace(row, rejected=True), 9)
