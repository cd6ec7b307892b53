"""Saved analyses and the team's folder, on the pages."""

import os

import pandas as pd
import pytest

from mfb_app.analysis import verdicts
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
    def paste(app, frame):
        app.text_area("widget_pasted").set_value(frame.to_csv(index=False))
        return press(app, "Use these numbers")

    app = pasted(planner().to_csv(index=False).splitlines())
    app.session_state["chosen"].update(column="P2: Actual", minus="Forecast")
    app.session_state["chosen"].update(shifts="2020-03", ar=1, residuals=True)
    later = planner(months=70).iloc[lambda rows: rows.index % 70 > 9]
    app = press(paste(app.run(), later), "Use the same choices")
    assert "residuals of Actual of P2 minus Forecast (59 values" in details(app.run())
    assert "Use the same choices" not in [button.label for button in app.button]
    unlike = later.set_axis(["Month", "Shop", "Sales", "Stock"], axis=1)
    assert "Use the same choices" not in [button.label for button in paste(app, unlike).button]


def test_the_sheet_is_in_view_and_one_that_fails_leaves_no_answer(team):
    with pd.ExcelWriter(team / "book.xlsx") as book:
        pd.DataFrame({"About": ["Made up"]}).to_excel(book, sheet_name="Notes", index=False)
        planner().to_excel(book, sheet_name="Data", index=False)
    app = opened(data="book.xlsx")
    assert app.selectbox("widget_sheet").value == "Data"
    app.selectbox("widget_sheet").set_value("Notes").run()
    assert ('Sheet "Notes"' in boxes(app, "warning"), boxes(app, "finding")) == (True, "")
    assert boxes(app.selectbox("widget_sheet").set_value("Data").run(), "finding")
