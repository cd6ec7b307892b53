"""Residuals of another program's model: its start-up, a huge miss, and their squares."""

import json
import warnings

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.statespace.sarimax import SARIMAX

import mfb_core as mfb
from benchmarks import cases
from mfb_app import wording
from mfb_app.data import as_table
from mfb_app.notebook import explain
from mfb_app.recipe import Recipe, Settings
from mfb_app.screening import rows as screen_rows
from mfb_app.screening import running
from mfb_app.screening import words as screen_words
from mfb_app.screening.candidates import table_candidates
from tests.released.record import printed
from tests.samples import known


def answer(data, **choices):
    return wording.verdict.answer(explain(data, draws=199, **choices).result.analysis)


@pytest.mark.parametrize(("difference", "count", "first"), [(1, 13, "1950-02"), (0, 12, "1950-01")])
def test_a_wrong_seasonal_model_does_not_pass_behind_its_start_up(difference, count, first):
    model = ARIMA(
        np.log(known("AirPassengers")), order=(0, difference, 0), seasonal_order=(0, 1, 0, 12)
    )
    residuals = model.fit().resid.rename("resid")
    told = answer(residuals, transform="none")
    assert (told.headline.startswith("A model's start-up"), told.found) == (True, True)
    assert told.sentence.startswith(f"Without the first {count} values")
    assert f"start at {first}" in explain(residuals, transform="none", draws=99).warnings[0]
    assert answer(residuals, start=first).headline.startswith("Not white noise")


def test_a_transient_is_no_start_up():
    y = 40 * np.exp(-np.arange(300) / 8) + cases.noise(300, 0)
    assert "start-up" not in answer(pd.Series(y, name="error"), transform="none").headline


def test_an_exactly_diffuse_start_up_is_skipped_too():
    y = cases.at_lag(1, 0.5, 120, 0).cumsum() + 100
    with warnings.catch_warnings(action="ignore"):
        fitted = SARIMAX(
            y, order=(1, 1, 0), seasonal_order=(0, 1, 0, 4), use_exact_diffuse=True
        ).fit(disp=0)
    assert mfb.fit_from_residuals(fitted).start == 5


def test_a_huge_last_miss_is_no_all_clear_on_its_page_or_on_a_screen(tmp_path):
    frame = pd.DataFrame({name: cases.noise(120, seed) for seed, name in enumerate("abcd")})
    frame["e"] = np.append(cases.at_lag(1, 0.6, 119, 0), 150)
    assert answer(frame["e"]).headline == "One value hides a pattern"
    settings = Settings(draws=199)
    rows = running.screen(table_candidates(as_table(frame)), Recipe(settings=settings))
    assert (
        screen_words.answer(rows, settings).headline == "Extreme values hide a pattern in 1 series"
    )
    assert screen_rows.strongest_first(rows)[0].name == "e"
    frame.to_csv(path := tmp_path / "errors.csv", index=False)
    findings = [row["finding"] for row in json.loads(printed(f"screen {path} --json --draws 99"))]
    assert findings == [None] * 4 + ["A pattern, hidden by one extreme value"]


@pytest.mark.parametrize(
    ("make", "headline"),
    [
        (cases.garch, "Volatility can be predicted"),
        (cases.noise, "No pattern found in the volatility"),
    ],
)
def test_squares_are_told_as_volatility(make, headline):
    found = explain(make(1500, 1), afterwards="squared", draws=199)
    assert wording.verdict.answer(found.result.analysis).headline == headline
    assert "no clear sign that volatility" not in " ".join(found.result.texts("remark"))
