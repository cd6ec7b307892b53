"""In a long table, a measurement's bare name means the column of the same id."""

from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from mfb_app.data import prepare, read_table
from mfb_app.notebook import explain

FORECASTS = Path(__file__).parent / "small" / "long_forecasts.csv"
TABLE = read_table(FORECASTS)
BY_SKU = dict(list(pd.read_csv(FORECASTS).groupby("SKU")))


@pytest.mark.parametrize("sku", BY_SKU)
@pytest.mark.parametrize("name", ["Forecast", "forecast"])
def test_minus_regressors_and_comparisons(sku, name):
    rows, column = BY_SKU[sku], f"{sku}: Actual"
    assert_allclose(prepare(TABLE, column, minus=name).values, rows["Actual"] - rows["Forecast"])
    series = prepare(TABLE, column, transform="none")
    assert_allclose(series.regressor(name), rows["Forecast"])
    ratios = explain(series, against=name).comparison.ratios
    assert_allclose(ratios, explain(series, against=f"{sku}: Forecast").comparison.ratios)


def test_the_sentence_says_which_way_that_products_forecast_errs():
    sentence = explain(FORECASTS, "B: Actual", minus="Forecast").sentence
    bias = (BY_SKU["B"]["Actual"] - BY_SKU["B"]["Forecast"]).mean()
    assert f"The errors average {bias:.1f} " in sentence
    assert "Forecast runs high" in sentence


def test_another_ids_column_can_still_be_named_in_full():
    errors = BY_SKU["B"]["Actual"].to_numpy() - BY_SKU["A"]["Forecast"].to_numpy()
    assert_allclose(prepare(TABLE, "B: Actual", minus="A: Forecast").values, errors)
    assert prepare(TABLE, minus="B: Forecast").title == "Actual of B minus B: Forecast"
