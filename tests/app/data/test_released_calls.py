"""Calls that only earlier releases need."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks import cases
from mfb_app.data import Series, as_table, load_example, prepare, read_bytes
from mfb_app.data.preparing.spacing import Spacing
from mfb_app.notebook import explain

DAYS = pd.date_range("2024-01-01", periods=140)
SALES = pd.Series(cases.season([0, 0, 0, 0, 0, 4, 0], 140, 0) + 20, DAYS, name="Sales")


def test_a_saved_reports_call_warns_where_it_closes_gaps_and_both_remedies_are_true():
    table = as_table(SALES.drop(DAYS[5::9]))
    with pytest.warns(UserWarning, match='Add gaps="keep".*add gaps="close", per="none"') as caught:
        earlier = prepare(table, "Sales", transform="none", afterwards="none").on_grid()
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        given = {"transform": "none", "afterwards": "none"}
        kept = prepare(table, "Sales", **given, gaps="keep").on_grid()
        closed = prepare(table, "Sales", **given, gaps="close", per="none").on_grid()
    assert (len(earlier.values), len(kept.values)) == (125, 140)
    assert np.array_equal(closed.values, earlier.values)


def test_it_is_silent_where_it_makes_no_difference():
    with warnings.catch_warnings(action="error"):
        series = prepare(as_table(SALES), "Sales", transform="none", afterwards="none")
    assert np.array_equal(series.values, SALES)


def test_it_says_so_where_cells_were_read_otherwise():
    cells = [f"{1 + value % 7}.5" if value % 9 else "<0.5" for value in range(60)]
    table = read_bytes("\n".join(["Lead", *cells]).encode(), "lab.csv")
    with pytest.warns(UserWarning, match="missing values otherwise"):
        assert len(prepare(table, "Lead", transform="none", afterwards="none").values) == 53
    column = table.locate("Lead")[1].column
    assert np.isnan(table.numbers(column, earlier=True).values).sum() == 7
    assert not np.isnan(table.numbers(column).values).any()


def test_a_series_can_still_be_built_and_changed_by_its_released_fields():
    built = Series("Mine", "y", "none", "none", SALES.to_numpy(), None, Spacing(), (), "", "My y")
    assert "the series My y (140 values)" in explain(built, draws=99).sentence
    prices = prepare(load_example("macro"), start="1960-01-01")
    renamed = replace(prices, title="Prices", later_steps="residuals of the")
    assert (renamed.title, renamed.quantity) == ("Prices", "residuals of the growth")
    assert (
        renamed.twin("Real GDP").dates[0] == renamed.sibling("Real GDP").dates[0] == prices.dates[0]
    )
    assert (renamed.levels().transform, renamed.wanders, renamed.offset) == ("none", True, 0)
