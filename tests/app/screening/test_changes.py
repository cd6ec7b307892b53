"""What changed since a saved screen."""

import html
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from benchmarks import cases, second_runs
from mfb_app.cli import main
from mfb_app.recipe import Recipe, Settings
from mfb_app.screening import change_words
from mfb_core.model import surprise
from tests.released.record import printed
from tests.samples import planner

QUICK = Recipe(settings=Settings(draws=99))


def exports():
    """Two years on: P0 is mended, P1 goes wrong, P2 stops, P3 goes, P4 has one miss, P7 comes."""
    frame = planner(8, 84, biased=0)
    product, is_new = frame["Product"], frame["Month"] >= "2025"
    size = frame.groupby("Product")["Actual"].transform("mean") * 0.05
    frame.loc[product == "P1", "Forecast"] -= 2.5 * size * is_new
    frame.loc[(product == "P4") & (frame["Month"] == "2026-12"), "Actual"] += 12 * size
    old = frame[~is_new & (product != "P7")].copy()
    old.loc[product == "P0", "Forecast"] -= size
    return old, frame[(product != "P3") & ~((product == "P2") & is_new)]


@pytest.fixture
def mondays(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, frame in zip(("old", "new"), exports(), strict=True):
        frame.to_csv(f"{name}.csv", index=False)
    printed("screen old.csv --errors --draws 199 --save plan.mfb")


def test_each_kind_of_change_is_told_and_nothing_else(mondays):
    rows = {
        row["column"]: row for row in json.loads(printed("screen new.csv --since plan.mfb --json"))
    }
    assert {name: row["change"] for name, row in rows.items() if row["change"]} == {
        "P0": "cleared",
        "P1": "flagged",
        "P2": "stopped",
        "P3": "gone",
        "P7": "new",
    }
    assert [name for name, row in rows.items() if row["latest"] and row["latest"]["unusual"]] == [
        "P1",
        "P4",
    ]
    last = exports()[1].query("Product == 'P4'").iloc[-1]
    assert rows["P4"]["latest"]["value"] == pytest.approx(last["Actual"] - last["Forecast"])


def test_the_answer_and_the_report_lead_with_it_and_the_status_tells(mondays, capsys):
    command = [
        "screen",
        "new.csv",
        "--since",
        "plan.mfb",
        "--report",
        "plan.html",
        "--exit-code",
        "--save",
        "plan.mfb",
    ]
    assert main(command) == 1
    for text in (capsys.readouterr().out, html.unescape(Path("plan.html").read_text("utf-8"))):
        assert text.index("6 series changed since") < text.index("clearly biased")
        assert re.search(r"Dec 2026: \d+ against .* expected, 1\d standard errors too high", text)
    assert main(command) == 0
    assert "No series has newer values" in capsys.readouterr().out
    assert main(["screen", "new.csv", "--exit-code"]) == 2


@pytest.mark.parametrize("shocks", second_runs.SHOCKS)
def test_the_same_processes_are_seldom_reported_and_a_large_miss_is(shocks):
    same, off = (
        second_runs.a_month_later(second_runs.monthly(shocks, 0, 16, miss), QUICK)
        for miss in (0, 8)
    )
    assert (len(change_words.changed(same)) <= 1, len(change_words.changed(off))) == (True, 16)


def test_the_z_of_a_plain_series_is_that_of_a_prediction_interval():
    y = np.append(cases.noise(42, 0), 5)
    past = y[2:-1]
    expected = (5 - past.mean()) / (past.std(ddof=1) * np.sqrt(1 + 1 / len(past)))
    assert surprise(y, 42).z == pytest.approx(expected)


def test_a_usual_december_is_no_surprise_and_a_missing_one_is():
    months = pd.date_range("2020", periods=48, freq="MS")
    sales = pd.DataFrame({"usual": 100 + cases.noise(48, 0) + 30 * (months.month == 12)}, months)
    sales["missing"] = sales["usual"].where(months != months[-1], 100)
    rows = second_runs.a_month_later(sales, QUICK)
    assert [row.latest.surprise.unusual for row in rows] == [False, True]
