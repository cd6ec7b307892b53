"""Which forecasts are off, and by how much?"""

import html
import json
import re

import numpy as np
import pytest
from scipy import stats

import mfb_core as mfb
from benchmarks import cases
from mfb_app.data import DataError, Selection, as_table
from mfb_app.notebook import explain
from mfb_app.recipe import Recipe, Settings
from mfb_app.screening import running
from mfb_app.screening import table as screen_table
from mfb_app.screening import words as screen_words
from mfb_app.screening.candidates import error_candidates, table_candidates
from tests.released.record import printed
from tests.samples import planner

RECIPE = Recipe(settings=Settings(draws=199))


def screened(frame):
    return running.screen(error_candidates(as_table(frame)), RECIPE)


def test_each_figure_is_the_one_that_pandas_gives():
    frame = planner()
    frame.loc[[3, 70], "Forecast"] = np.nan
    known = frame.dropna().assign(error=lambda rows: rows["Actual"] - rows["Forecast"])
    for row, (name, own) in zip(screened(frame), known.groupby("Product"), strict=True):
        record, errors = screen_table.record(row, RECIPE.settings), own["error"]
        assert (record["column"], record["biased"]) == (name, name == "P0")
        assert record["mean_absolute_error"] == pytest.approx(errors.abs().mean())
        assert record["relative_bias"] == pytest.approx(errors.mean() / own["Actual"].mean())
        if not row.verdict.rejected:
            interval = stats.ttest_1samp(errors, 0).confidence_interval()
            assert [*record["mean"].values()] == pytest.approx([errors.mean(), *interval])


@pytest.mark.parametrize("form", ["{1} {0}", "{0}_{1}", "kinds"])
def test_each_product_is_paired_with_its_own_forecast_in_any_layout(form):
    other = planner().melt(["Month", "Product"], var_name="Kind")
    if form != "kinds":
        names = [form.format(*pair) for pair in zip(other["Kind"], other["Product"], strict=True)]
        other = other.assign(name=names).pivot(index="Month", columns="name", values="value")
    means = [row.mean[0] for row in screened(planner())]
    assert [row.mean[0] for row in screened(other)] == pytest.approx(means)


def test_several_forecasters_of_one_series_and_none():
    frame = planner(products=1).drop(columns="Product")
    rows = screened(frame.assign(Budget=frame["Actual"] + 30 + 10 * cases.noise(60, 0)))
    assert [(row.name, screen_words.bias(row)) for row in rows] == [
        ("Forecast", "Yes, runs low"),
        ("Budget", "Yes, runs high"),
    ]
    with pytest.raises(DataError, match="Minus"):
        screened(frame.drop(columns="Forecast"))


@pytest.mark.parametrize(
    ("biased", "ar", "headline"),
    [(2, 0, "2 forecasts are biased, and none leaves a pattern"),
     (0, 0, "No bias or pattern found in 6 forecasts"),
     (0, 0.85, "No clear bias, but 6 leave a pattern")],
)  # fmt: skip
def test_the_answer_counts_both(biased, ar, headline):
    rows = screened(planner(6, biased=biased, ar=ar))
    assert screen_words.answer(rows, RECIPE.settings).headline == headline


def test_only_errors_are_tested_for_bias():
    table = as_table(planner())
    row = running.screen(table_candidates(table), RECIPE)[0]
    assert (row.biased, row.accuracy, row.mean[0] > 100) == (None, None, True)
    assert "Bias" not in screen_table.shown([row], RECIPE.settings)
    minus = Recipe(selection=Selection(minus="Forecast"), settings=RECIPE.settings)
    assert running.screen(table_candidates(table, minus.selection), minus)[0].biased


@pytest.mark.parametrize("ar", [0, 0.5])
def test_the_pvalue_of_no_bias_keeps_its_level(ar):
    series = (cases.arma([ar], [], 60, seed) for seed in range(400))
    pvalues = np.array([mfb.diagnose(y, draws=99, stop_after=6).mean_pvalue for y in series])
    assert 0.005 < np.mean(pvalues <= 0.05) < 0.075


def test_twenty_of_two_hundred_are_found_and_the_report_opens_on_them(tmp_path):
    planner(200, biased=20).to_csv(path := tmp_path / "plan.csv", index=False)
    report = tmp_path / "out.html"
    rows = json.loads(printed(f"screen {path} --errors --json --report {report}"))
    flagged = [row["column"] for row in rows if row["biased"]]
    assert sum(row["biased"] for row in rows[:20]) >= 19
    assert len(flagged) <= 23
    memo = html.unescape(re.search(r'class="memo">(.*?)</section>', report.read_text(), re.S)[1])
    assert f"{len(flagged)} forecasts are biased" in memo
    assert set(re.findall(r">(P\d+)<", memo)) <= set(flagged)
    assert ("Mean absolute error" in memo, "Adjusted p" in memo) == (True, False)


def test_the_text_has_the_columns_of_the_page_and_offers_the_errors(tmp_path):
    planner().to_csv(path := tmp_path / "plan.csv", index=False)
    assert "add --errors" in printed(f"screen {path} --draws 99")
    lines = printed(f"screen {path} --errors --draws 99").splitlines()
    assert re.match("Series +Biased +Bias +From +To +Share of actuals +Mean absolute", lines[3])
    assert re.match(r"P0 +Yes, runs low .* \+[3-6]\.\d%", lines[4])


def stale():
    """The first forecast falls behind, the second is always 50 low and the third is perfect."""
    frame = planner(8, 36, biased=0).rename(columns={"Actual": "quantity", "Forecast": "forecast"})
    frame.insert(2, "price", 14 + cases.noise(len(frame), 0).round(2) / 10)
    frame.loc[:35, "forecast"] = (frame["quantity"][:36] * np.linspace(0.95, 0.65, 36)).round()
    frame.loc[36:71, "forecast"] = frame["quantity"][36:72] - 50.1
    frame.loc[72:107, "forecast"] = frame["quantity"][72:108]
    return frame


def test_a_drifting_and_a_constant_error_are_biases_and_a_perfect_forecast_is_none():
    rows = screened(stale())
    assert [screen_words.bias(row) for row in rows[:3]] == ["Yes, runs low"] * 2 + ["No"]
    assert (rows[1].mean[0], rows[1].verdict) == (pytest.approx(50.1), None)
    assert 'The errors are "quantity" minus "forecast".' in screen_words.sentence(rows, Settings())


def test_a_row_its_interval_and_its_own_page_agree():
    frame = planner(16, 36, biased=6, ar=0.5)
    words = set()
    for row in screened(frame):
        own = explain(frame, f"{row.name}: Actual", minus="Forecast", draws=199)
        assert row.mean == pytest.approx(own.result.analysis.mean)
        words.add(said := screen_words.bias(row))
        is_off = not row.mean[1] <= 0 <= row.mean[2]
        assert (said != "Not clearly") == is_off == ("Forecast runs" in own.sentence)
    assert {"Perhaps", "Not clearly"} < words


def test_the_actuals_can_be_chosen_and_the_choice_is_saved(tmp_path):
    stale().to_csv(path := tmp_path / "plan.csv", index=False)
    saved = tmp_path / "plan.mfb"
    rows = json.loads(printed(f"screen {path} --errors --column price --json --save {saved}"))
    assert {(row["actuals"], row["forecast"]) for row in rows} == {("price", "forecast")}
    assert json.loads(printed(f"screen {saved} --json")) == rows


def test_twelve_months_give_a_bias_and_its_size_but_no_verdict(tmp_path):
    frame = planner(100, 12, biased=0)
    frame.loc[:11, "Forecast"] *= 0.6
    frame.to_csv(path := tmp_path / "plan.csv", index=False)
    text = printed(f"screen {path} --errors --report {tmp_path / 'out.html'}")
    assert text.startswith("1 forecast is biased.\n")
    size = (frame["Actual"] - frame["Forecast"])[:12].abs().mean()
    assert re.search(rf"P0 +Yes, runs low .* {size:.3g} ", text)
    with pytest.raises(DataError, match=f"too few.*which is a bias.*absolute error is {size:.3g}"):
        explain(frame, minus="Forecast")
