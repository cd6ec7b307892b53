"""The pages, the command line, `explain` and Screen give one answer to one set of choices."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import mfb_core as mfb
from benchmarks import cases
from mfb_app.analysis import every_test
from mfb_app.charts.pvalues import pvalue_chart
from mfb_app.data import DataError, ReadOptions, Selection, as_table, load_example, prepare
from mfb_app.notebook import explain
from mfb_app.phrases import p_equals
from mfb_app.recipe import Recipe, Settings, run
from mfb_app.recipe.choices import CHOICES
from mfb_app.report.snippet import python_snippet
from mfb_app.ui.preferences import ALL
from mfb_core.hypothesis.results import NAMES
from mfb_core.hypothesis.spec import REGISTRY, Description
from tests.app.data.test_long_tables import BY_SKU, FORECASTS
from tests.app.ui.test_pages import boxes, opened
from tests.released.record import printed

PRICE = cases.noise(300, 5)
SHOP = pd.DataFrame({"sales": 5 * PRICE + cases.at_lag(1, 0.6, 300, 1), "promotion": PRICE})


def test_every_front_end_gives_the_cores_pvalue():
    choices = {"column": "Real GDP", "start": "1970-01-01", "afterwards": "absolute", "ar": "1"}
    choices |= {"wavelet": "d4", "draws": "199", "seed": "3"}
    series = prepare(load_example("macro"), "Real GDP", start="1970-01-01", afterwards="absolute")
    fit = mfb.fit_model(series.values, ar=1).steadied()
    periods = series.taking(slice(1, None)).seasons
    options = {"wavelet": "d4", "draws": 199, "seed": 3, "calendar": True}
    pvalue = mfb.diagnose(fit, periods=periods, **options).pvalue

    flags = " ".join(f"--{name} {value}" for name, value in choices.items() if name != "column")
    record = printed(
        ["test", "--example=macro", "--column=Real GDP", "--steady", "--json", *flags.split()]
    )
    numbers = {name: int(value) for name, value in choices.items() if value.isdecimal()}
    explained = explain(load_example("macro"), steady=True, **choices | numbers)
    page = opened(example="macro", residuals="true", steady="true", **choices)
    assert json.loads(record)["pvalue"] == explained.verdict.pvalue == pvalue
    assert p_equals(pvalue, 199) in boxes(page, "finding")
    assert [message.text for message in explained.result.messages] == json.loads(record)["notes"]


def test_every_choice_of_a_recipe_is_a_setting_of_the_pages():
    assert set(CHOICES) <= set(ALL)
    with pytest.raises(DataError, match="no choice 'levle'"):
        explain(SHOP, levle=0.1)


def test_a_prepared_series_is_prepared_again_with_the_arguments_given():
    series = prepare(load_example("co2"), start="1980-01-01")
    tested = explain(series, transform="none", per="month").result.series
    assert (tested.transform, tested.per, tested.labels([0])) == ("none", "month", ["1980-01-01"])
    assert explain(series).result.series is series
    with pytest.raises(DataError, match="changed by hand"):
        explain(series.taking(slice(100)), per="month")


def test_a_path_is_read_with_the_recipes_options_and_a_table_must_agree_with_them(tmp_path):
    (path := tmp_path / "x.txt").write_text("\n".join(f"1,{n * n % 997:03}" for n in range(40)))
    comma = Recipe(ReadOptions(decimal="comma", separator="none"), Selection(transform="none"))
    assert run(path, comma).series.values[2] == 1.004
    with pytest.raises(DataError, match="other reading options"):
        run(load_example("nile"), comma)


def test_the_search_gets_the_settings_and_keeps_the_regressors(monkeypatch):
    calls, find_model = [], mfb.find_model
    monkeypatch.setattr(mfb, "find_model", lambda y, **o: calls.append(o) or find_model(y, **o))
    settings = {"wavelet": "d4", "max_scale": 2, "demean": False, "draws": 199}
    left = explain(SHOP, "sales", **settings).residuals(regressors="promotion").find_model()
    assert settings.items() <= calls[0].items()
    assert left.model == "ARIMA(1,0,0) with a regression on promotion"
    assert np.var(left.fit.residuals) < 0.07 * np.var(SHOP["sales"])


def test_a_screen_subtracts_each_products_own_forecast():
    rows = json.loads(printed(f"screen {FORECASTS} --minus Forecast --json --draws 199"))
    assert [row["column"] for row in rows] == [f"{sku}: Actual" for sku in BY_SKU]
    for row, (_, product) in zip(rows, BY_SKU.items(), strict=True):
        errors = pd.Series(product["Actual"] - product["Forecast"])
        errors.index = pd.to_datetime(product["Month"])
        assert row["pvalue"] == explain(errors, transform="none", draws=199).verdict.pvalue


def test_a_new_single_test_is_run_drawn_under_its_name_and_in_the_reports_python(monkeypatch):
    def statistic(batch, spec):
        return 2 * batch.ljung_box(spec.lags), spec.lags

    entry = Description(lambda spec, _: spec, df=lambda _: 25, statistic=statistic)
    monkeypatch.setitem(REGISTRY, "twice", entry)
    monkeypatch.setitem(NAMES, "twice", "Twice")
    result = run(load_example("gdp"), Recipe(settings=Settings(draws=99, max_scale=1)))
    drawn = pvalue_chart(every_test.checked_rows(result.analysis), 0.05)
    single = [trace["name"] for trace in drawn.traces if "visible" in trace]
    assert single == ["AQ", *(f"Ljung-Box, {lags} lags" for lags in (5, 10, 20)), "Twice"]
    exec(python_snippet(result), names := {})
    assert names["tests"][-1].statistic == pytest.approx(2 * names["tests"][-3].statistic)


def test_a_recipe_is_a_value():
    one = Recipe.of({"transform": "auto", "start": "2020-01-01", "cycles": "7; 12.5"})
    same = Recipe.of({"start": pd.Timestamp("2020-01-01"), "cycles": [7, 12.5]})
    assert (one, hash(one)) == (same, hash(same))
    with pytest.raises(DataError, match="chooses the terms itself"):
        replace(one, find_model=True)
    assert (
        run(as_table(SHOP), Recipe(selection=Selection("sales"))).settled.selection.transform
        == "none"
    )
