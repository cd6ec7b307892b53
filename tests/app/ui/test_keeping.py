"""Saved analyses and the team's folder, on the pages."""

import io
import os
import shutil

import numpy as np
import pandas as pd
import pytest

from benchmarks import cases
from mfb_app.analysis import verdicts
from mfb_app.data import load_example
from mfb_app.data.sources.team_folder import listing
from mfb_app.notebook import explain
from mfb_app.ui import contents
from tests.app.ui.test_pages import boxes, details, opened, pasted, press
from tests.released.record import printed
from tests.samples import planner


@pytest.fixture
def team(tmp_path, monkeypatch):
    (folder := tmp_path / "team").mkdir()
    planner().to_csv(folder / "plan.csv", index=False)
    monkeypatch.setenv("MFB_DATA_DIR", str(folder))
    return folder


def test_a_link_to_a_teams_table_holds_everything(team):
    (team / "week 1").mkdir()
    planner().to_csv(team / "week 1" / "Öl.csv", index=False, sep=";", decimal=",")
    choices = {"column": "P2: Actual", "minus": "Forecast", "seed": "3", "decimal": "comma"}
    app = opened(data="week 1/Öl.csv", **choices)
    assert dict(app.query_params) == {"data": "week 1/Öl.csv", **choices}
    assert explain(team / "week 1" / "Öl.csv", **choices | {"seed": 3}).sentence in details(app)


def test_only_what_is_listed_can_be_opened(team):
    for path in (team.parent / "private.csv", team / ".hidden.csv", team / "notes.md"):
        planner().to_csv(path, index=False)
    (team / "out.csv").symlink_to(team.parent / "private.csv")
    (team / "up").symlink_to(team.parent)
    os.mkfifo(team / "pipe.csv")
    assert list(listing()) == ["plan.csv"]
    outside = ("../private.csv", str(team.parent / "private.csv"), "up/private.csv", "out.csv")
    for name in (*outside, ".hidden.csv", "notes.md", "./plan.csv"):
        app = opened(data=name)
        assert ("has no file" in boxes(app, "warning"), boxes(app, "finding")) == (True, "")


@pytest.mark.parametrize("page", ["", "model", "screen"])
@pytest.mark.parametrize("link", [{"own_data": "true"}, {"data": "plan.csv"}])
def test_a_link_whose_data_are_missing_shows_no_other_verdict(page, link):
    app = opened(page, **link, seed="2")
    assert ("Drop the file" in boxes(app, "warning"), boxes(app, "finding")) == (True, "")
    assert dict(app.query_params) == link | {"seed": "2"}
    assert boxes(app.button_group("widget_source").set_value("Example").run(), "finding")


def test_a_file_is_read_and_tested_once_for_everyone_until_it_is_replaced(team, monkeypatch):
    calls = []
    for module, name in ((contents, "read_bytes"), (verdicts, "offloaded")):
        real = getattr(module, name)
        spy = lambda *a, real=real, name=name, **k: calls.append(name) or real(*a, **k)  # noqa: E731
        monkeypatch.setattr(module, name, spy)
    first = opened(data="plan.csv", column="P1: Actual", seed="77")
    assert set(calls) == {"read_bytes", "offloaded"}
    calls.clear()
    assert details(opened(**first.query_params)) == details(first)
    assert calls == []
    planner(products=5, months=61).to_csv(team / "plan.csv", index=False)
    assert "Actual of P1 (61 values" in details(first)


def test_a_teams_saved_analysis_opens_with_its_choices_and_a_link_keeps_changes(team):
    flags = "--column P1 --minus Forecast --ar 1 --level 0.02 --draws 299"
    sentence = printed(f"test {team}/plan.csv {flags} --save {team}/kept.mfb").splitlines()[1]
    app = opened(data="kept.mfb")
    assert sentence in details(app)
    changed = press(app, "Stop subtracting")
    assert "minus" not in boxes(opened(**changed.query_params), "finding")
    printed(f"test --example nile --draws 20000 --save {team}/slow.mfb --json --max-scale 1")
    assert 'draws = "20000" is beyond' in boxes(opened(data="slow.mfb"), "warning")


def test_screen_offers_the_errors_and_lists_them_before_the_map(team):
    app = press(opened("screen", data="plan.csv"), "Test the errors of 4 forecasts")
    assert "1 forecast is biased" in boxes(app, "finding")
    assert app.query_params["screen_errors"] == "true"
    rows = app.dataframe[0].value
    assert (rows["Series"][0], rows["Biased"][0]) == ("P0", "Yes, runs low")
    assert {rows[name].dtype.kind for name in ("Bias", "Share of actuals", "Adjusted p")} == {"f"}
    kinds = [element.type for element in app.main]
    assert kinds.index("dataframe") < kinds.index("plotly_chart")


def test_a_file_with_the_same_columns_is_offered_the_choices():
    app = pasted(planner().to_csv(index=False).splitlines())
    app.session_state["chosen"].update(column="P2: Actual", minus="Forecast")
    app.session_state["chosen"].update(shifts="2020-03", ar=1, residuals=True)
    later = planner(months=70).iloc[lambda rows: rows.index % 70 > 9]
    app = press(paste(app.run(), later.to_csv(index=False)), "Use the same choices")
    assert "residuals of Actual of P2 minus Forecast (59 values" in details(app.run())
    assert "Use the same choices" not in [button.label for button in app.button]
    unlike = later.set_axis(["Month", "Shop", "Sales", "Stock"], axis=1)
    assert "Use the same choices" not in [
        button.label for button in paste(app, unlike.to_csv(index=False)).button
    ]


def test_the_sheet_is_in_view_and_one_that_fails_leaves_no_answer(team):
    with pd.ExcelWriter(team / "book.xlsx") as book:
        pd.DataFrame({"About": ["Made up"]}).to_excel(book, sheet_name="Notes", index=False)
        planner().to_excel(book, sheet_name="Data", index=False)
    app = opened(data="book.xlsx")
    assert app.selectbox("widget_sheet").value == "Data"
    app.selectbox("widget_sheet").set_value("Notes").run()
    assert ('Sheet "Notes"' in boxes(app, "warning"), boxes(app, "finding")) == (True, "")
    assert boxes(app.selectbox("widget_sheet").set_value("Data").run(), "finding")


def export(weeks=150, with_returns=False):
    """Sales whose level wanders only in the longer export."""
    dates = pd.date_range("2020", periods=weeks, freq="W")
    sales = (
        500 + cases.at_lag(1, 0.5, 400, 0) + np.r_[np.zeros(150), 3 * cases.noise(250, 1).cumsum()]
    )
    frame = pd.DataFrame(
        {"Week": dates, "Sales": sales[:weeks], "Shops": np.arange(weeks) % 7 * 1.5}
    )
    if with_returns:
        frame.insert(1, "Returns", 20 + cases.noise(weeks, 2))
    return frame.to_csv(index=False)


def paste(app, text):
    app.text_area("widget_pasted").set_value(text)
    return press(app, "Use these numbers")


def test_the_same_choices_hold_the_column_and_transform_as_the_command_does(tmp_path):
    app = pasted(export().splitlines())
    app.session_state["chosen"].update(ar=1, residuals=True)
    app = press(paste(app.run(), export(400, True)), "Use the same choices")
    (old := tmp_path / "old.csv").write_text(export())
    (new := tmp_path / "new.csv").write_text(export(400, True))
    explain(old, ar=1).save(saved := tmp_path / "old.mfb")
    assert explain(new, "Sales", draws=99).result.series.transform != "none"
    assert "residuals of Sales (398 values" in (sentence := explain(new, recipe=saved).sentence)
    assert sentence in details(app)


def test_a_teams_link_and_an_open_page_hold_them_when_the_file_is_replaced(team):
    (team / "sales.csv").write_text(export())
    app = opened(data="sales.csv", ar="1", residuals="true")
    link = dict(app.query_params)
    (team / "sales.csv").write_text(export(400, True))
    for later in (opened(**link), app.run()):
        assert "residuals of Sales (398 values" in details(later)


def test_a_teams_saved_analysis_that_is_replaced_brings_its_new_model(team):
    nile = load_example("nile")
    explain(nile, ar=1, draws=199).save(team / "nile.mfb")
    app = opened(data="nile.mfb")
    link = dict(app.query_params)
    explain(nile, ma=2, draws=199).save(team / "nile.mfb")
    for later in (opened(**link), app.run()):
        assert ("MA(2)" in boxes(later, "info"), "AR(1)" in boxes(later, "info")) == (True, False)


def test_a_second_sheets_analysis_is_offered_for_the_newer_workbook(team):
    for name, weeks in (("old", 150), ("new", 160)):
        with pd.ExcelWriter(team / f"{name}.xlsx") as book:
            planner().to_excel(book, sheet_name="Plan", index=False)
            pd.read_csv(io.StringIO(export(weeks))).to_excel(book, sheet_name="Sales", index=False)
    app = opened(data="old.xlsx", sheet="Sales")
    app = press(app.selectbox("widget_data").set_value("new.xlsx").run(), "Use the same choices")
    assert "Sales (160 values" in details(app)


def test_a_saved_level_stays_with_its_own_data(team):
    explain(load_example("nile"), level=0.01, draws=199).save(team / "nile.mfb")
    app = opened(data="nile.mfb")
    for name, level in (("plan.csv", "5%"), ("nile.mfb", "1%")):
        assert f"at the {level} level" in details(
            app.selectbox("widget_data").set_value(name).run()
        )


def test_a_missing_folder_leaves_the_examples_and_a_link_to_a_hidden_file_is_not_listed(team):
    planner().to_csv(team / ".hidden.csv")
    (team / "shown.csv").symlink_to(team / ".hidden.csv")
    assert list(listing()) == ["plan.csv"]
    shutil.rmtree(team)
    app = opened(example="nile")
    assert (boxes(app, "error"), bool(boxes(app, "finding"))) == ("", True)
    assert "out of reach" in boxes(opened(data="plan.csv"), "warning")
