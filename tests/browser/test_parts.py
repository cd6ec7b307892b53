"""The table of the parts, and what a visitor must not lose or misread, in Chromium."""

import io

import numpy as np
import pandas as pd

from tests.browser.test_pointing import link

PHONE = {"width": 390, "height": 844, "phone": True}


def test_a_row_shows_its_part_is_in_the_link_and_is_undone_in_one_click(server, new_visitor):
    visitor = new_visitor(height=768).open(f"{server.url}/?example=machine&draws=199")
    page = visitor.page
    table = page.locator(".mfb-table").first.bounding_box()
    assert table["y"] + table["height"] <= 768
    assert page.locator(".nsewdrag").first.bounding_box()["height"] >= 140
    assert [row["When"] for row in visitor.table()] == ["From 3.001 s on", "Throughout", ""]
    page.get_by_role("cell", name="± 0.159 g").click()
    assert link(visitor.settle())["part"] == "2"
    visitor.open(page.url)
    assert "A cycle at 29.5 Hz explains" in visitor.boxes("pattern")
    assert visitor.traces(0)[1]["name"] == "A cycle at 29.5 Hz"
    shapes = page.locator(".js-plotly-plot").nth(1).evaluate("chart => chart.layout.shapes")
    ((low, high),) = [(one["x0"], one["x1"]) for one in shapes if one["type"] == "rect"]
    assert low < 29.5 / 1000 < high
    assert "part" not in link(visitor.click("Clear the part"))
    parts = pd.read_csv(io.BytesIO(visitor.download("Download the parts")))
    assert np.allclose(parts.iloc[:, 2:].sum(axis=1), parts["value"])
    assert "no part 9" in visitor.open(f"{server.url}/?example=nile&part=9").page.inner_text("body")


def test_any_place_in_a_shaded_stretch_can_be_clicked_and_is_then_marked(server, visitor):
    for across, down in ((0.07, 0.12), (0.61, 0.85)):
        visitor.open(f"{server.url}/sub_periods?example=machine&draws=199&window=500&step=500")
        area = visitor.page.locator(".subplot.xy2 .js-fill").first.bounding_box()
        place = area["x"] + across * area["width"], area["y"] + down * area["height"]
        visitor.page.mouse.move(*place, steps=2)
        visitor.page.wait_for_timeout(150)
        visitor.page.mouse.click(*place)
        assert link(visitor.settle())["stretch"] == "3.001 to 5.999"
    (mark,) = visitor.page.locator(".js-plotly-plot").first.evaluate("chart => chart.layout.shapes")
    assert (round(mark["x0"], 3), round(mark["x1"], 3)) == (3.001, 5.999)


def test_on_a_phone_the_dates_can_be_read_and_a_swipe_on_the_bars_scrolls(server, new_visitor):
    visitor = new_visitor(**PHONE)
    page = visitor.page
    for address in ("sub_periods?example=wti", "?example=wti"):
        visitor.open(f"{server.url}/{address}&draws=199")
        chart = page.locator(".js-plotly-plot").first
        whole = chart.bounding_box()
        dates = [tick.bounding_box() for tick in chart.locator(".xtick text").all()]
        assert len(dates) >= 2
        assert all(box["y"] + box["height"] <= whole["y"] + whole["height"] for box in dates)
        assert not chart.locator(".legend").count()
    assert chart.locator(".ytick").count() >= 3
    bars = page.locator(".js-plotly-plot").nth(1)
    bars.scroll_into_view_if_needed()
    before = bars.bounding_box()
    touch = visitor.context.new_cdp_session(page)
    for kind, moved in (("touchStart", 0), *(("touchMove", -20 * n) for n in range(1, 8))):
        point = {"x": 220, "y": before["y"] + 200 + moved}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        page.wait_for_timeout(30)
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert bars.bounding_box()["y"] < before["y"] - 60


def test_after_a_failed_upload_the_old_answer_says_whose_it_is(server, visitor):
    visitor.open(f"{server.url}/?example=nile&level=0.01")
    assert "at 1%" in visitor.page.inner_text("h1")
    assert "still shows" not in visitor.boxes("warning")
    visitor.upload("notes.csv", b"no numbers\nin here\n")
    assert '"notes.csv" could not be loaded' in visitor.boxes("warning")
    assert "Nile" in visitor.boxes("warning")


def test_back_from_a_sample_returns_to_its_lesson(server, visitor):
    visitor.open(f"{server.url}/classroom?lesson=blind-spot&strength=0.5")
    lesson = visitor.page.inner_text("h1")
    visitor.click("Analyse this sample").page.go_back()
    assert visitor.settle().page.inner_text("h1") == lesson
    assert link(visitor)["strength"] == "0.5"


def test_on_a_phone_guess_is_in_view_and_a_reload_goes_on_with_it(server, new_visitor):
    visitor = new_visitor(**PHONE).open(f"{server.url}/classroom?lesson=guess")
    page = visitor.page
    score = page.get_by_text("Your score")
    assert score.bounding_box()["y"] < 800
    visitor.click("White noise").click("Next series")
    before = score.inner_text(), visitor.traces()[0]["y"]
    page.reload()
    visitor.settle()
    assert (score.inner_text(), visitor.traces()[0]["y"]) == before
    assert before[0].endswith("of 1")


def test_the_other_views_of_bands_share_one_place_and_are_in_the_link(server, visitor):
    visitor.open(f"{server.url}/bands?example=machine&draws=199")
    assert link(visitor.click("Correlograms"))["below"] == "correlograms"
    names = [visitor.traces(at)[0]["name"] for at in (1, 2)]
    assert names == ["Autocorrelation", "Partial autocorrelation"]
    assert visitor.click("Averaging curve").page.locator(".js-plotly-plot").count() == 2
    curve = pd.read_csv(io.BytesIO(visitor.download("Download the curve")))
    assert np.allclose(curve["deviation"], visitor.traces(1)[1]["y"])
