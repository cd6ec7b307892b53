"""Exploring by pointing, in Chromium."""

import io
from urllib.parse import parse_qsl, urlsplit

import pandas as pd
import pytest

import mfb_core as mfb
from mfb_app.data import load_example, prepare


def link(visitor):
    return dict(parse_qsl(urlsplit(visitor.page.url).query))


def click(visitor, marks, at=0):
    box = visitor.page.locator(marks).nth(at).bounding_box()
    visitor.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=2)
    visitor.page.wait_for_timeout(150)
    visitor.page.mouse.down()
    visitor.page.mouse.up()
    return visitor.settle()


def test_the_first_screen_and_a_drag_and_a_click_on_it(server, new_visitor):
    visitor = new_visitor(height=768).open(f"{server.url}/?example=sunspots&scale=3&picture=svg")
    plots = visitor.page.locator(".js-plotly-plot")
    series, bars = (plots.nth(at).locator(".nsewdrag").bounding_box() for at in (0, 1))
    whole = plots.nth(1).bounding_box()
    assert (bars["height"] > 215, whole["y"] + whole["height"] <= 768) == (True, True)
    assert "white noise" in visitor.page.inner_text(".mfb-name")
    with visitor.page.expect_download() as saved:
        plots.first.locator(".modebar-btn").first.click(force=True)
    assert saved.value.suggested_filename.endswith(".svg")

    click(visitor, "[class*=barlayer] .point path")
    band = int(link(visitor)["band"])
    part = pd.read_csv(io.BytesIO(visitor.download("Download this part"))).iloc[:, 2]
    assert [*part] == pytest.approx(
        mfb.band_component(prepare(load_example("sunspots")).values, 3, band)
    )
    assert "band" not in link(visitor.click("Clear the band"))

    mouse, middle = visitor.page.mouse, series["y"] + series["height"] / 2
    mouse.move(series["x"] + series["width"] / 4, middle)
    mouse.down()
    mouse.move(series["x"] + series["width"] / 2, middle, steps=5)
    mouse.up()
    first, last = (int(end[:4]) for end in link(visitor.settle())["stretch"].split(" to "))
    assert (first, last) == pytest.approx((1777, 1854), abs=4)
    assert f"From {first} to {last}" in visitor.boxes("pattern")
    assert "in the rest" in visitor.click("Compare it with the rest").boxes("finding")
    assert "against" not in link(visitor.click("Clear"))


def test_a_window_a_found_stretch_and_a_block_show_their_bands(server, visitor):
    visitor.open(f"{server.url}/sub_periods?example=machine&draws=199&window=500&step=500")
    click(visitor, ".subplot.xy .scatterlayer .point", 2)
    assert link(visitor)["stretch"] == "1 to 1.499"
    assert visitor.traces(1)[-1]["name"] == "The whole series"
    click(visitor, ".subplot.xy2 .scatterlayer .point", 5)
    assert link(visitor)["stretch"] == "3.001 to 5.999"
    visitor.click("Clear the stretch").click("Calendar blocks")
    assert link(click(visitor, ".scatterlayer .point", 1))["stretch"] == "1.5 to 2.999"
    assert b"triangle" not in visitor.download("The paper's table, as LaTeX")
    table = visitor.click("With every variant").download("The paper's table, as LaTeX").decode()
    assert (table.count("triangle &"), r"\caption{P-values" in table) == (5, True)


def test_on_model_the_terms_and_the_verdict_stay_in_view(server, new_visitor):
    visitor = new_visitor(height=768).open(f"{server.url}/model?example=nile")
    field = visitor.click("Set the terms yourself").page.get_by_label("AR terms", exact=True)
    before = field.bounding_box()["y"]
    assert "ARIMA(1,0,0)" in visitor.type("AR terms", "1").boxes("finding")
    assert abs(field.bounding_box()["y"] - before) < 60
    assert visitor.page.locator("h1").bounding_box()["y"] > 0


def test_a_stopped_simulation_leaves_the_lesson_and_no_bar(server, visitor):
    visitor.open(f"{server.url}/classroom?lesson=power&power_length=1000&reps=10000")
    visitor.page.get_by_text("Run the simulation").first.click()
    visitor.page.get_by_role("progressbar").wait_for()
    visitor.page.get_by_test_id("stStatusWidget").get_by_text("Stop").click()
    visitor.settle()
    assert not visitor.page.get_by_role("progressbar").is_visible()
    assert "In AR(5)" in visitor.page.get_by_test_id("stMain").inner_text()
    assert visitor.page.locator(".js-plotly-plot").count() == 1
