"""How the pages read: on a laptop, on a phone, to a screen reader, and in print."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from mfb_app.data import load_example
from mfb_app.notebook import explain

LABELS = ("Overview", "Bands", "P-values", "Model", "Sub-periods", "Screen", "Classroom")
_CLIPPED = """() => [...document.querySelectorAll(
    '[data-testid="stMain"] :is(h1, p, button, .gtitle, .gtitle-subtitle, .legendtext, .xtitle)'
)].filter(e => e.getBoundingClientRect().right > innerWidth && e.checkVisibility())
    .map(e => e.textContent)"""
_MARGINS = """() => [...document.querySelectorAll('.js-plotly-plot')].map(
    chart => [chart.layout.margin, chart._fullLayout._size].map(({l, r, b}) => [l, r, b]))"""


@pytest.mark.parametrize(
    ("example", "theme", "kind"),
    [("nile", "light", "found"), ("wti&start=2015-01-01", "dark", "clear")],
)
def test_each_page_leads_with_a_short_answer_and_a_chart(server, new_visitor, example, theme, kind):
    visitor = new_visitor(height=768, color_scheme=theme).open(f"{server.url}/?example={example}")
    assert visitor.boxes(f"finding.{kind}")
    beside = visitor.page.locator(".mfb-table, .mfb-box:not(.finding)").first.bounding_box()
    assert beside["y"] + beside["height"] < 768
    for label in LABELS:
        seen = (visitor if label == "Overview" else visitor.go(label)).first_screen()
        assert 0 < len(visitor.page.inner_text("h1").strip("!–").split()) <= 8, label
        assert seen["words"] <= 60, label
        assert label in ("Model", "Screen") or seen["bottom"] <= 768, label
        faults = Axe().run(visitor.page).response["violations"]
        assert [f["id"] for f in faults if f["impact"] in ("serious", "critical")] == [], label


def test_the_labels_fit_the_margins_so_that_no_chart_is_drawn_twice(server, visitor):
    visitor.open(server.url)
    for label in ("Bands", "Classroom", "Overview"):
        margins = visitor.go(label).page.evaluate(_MARGINS)
        assert margins, label
        assert [used for _, used in margins] == [asked for asked, _ in margins], label


def test_on_a_phone_nothing_is_clipped_and_a_drag_scrolls(server, new_visitor):
    visitor = new_visitor(width=390, height=800, phone=True)
    visitor.open(f"{server.url}/screen?example=macro&draws=199")
    for label in ("Sub-periods", "P-values", "Overview"):
        assert visitor.page.evaluate(_CLIPPED) == []
        visitor.go(label)
    assert visitor.page.evaluate(_CLIPPED) == []
    plot = visitor.page.locator(".js-plotly-plot .nsewdrag").first.bounding_box()
    touch, y = visitor.context.new_cdp_session(visitor.page), plot["y"] + plot["height"] / 2
    for kind, up in ("Start", 0), *(("Move", 20 * step) for step in range(1, 8)), ("End", None):
        points = [] if up is None else [{"x": 200, "y": y - up}]
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    visitor.page.wait_for_function("document.querySelector('[data-testid=stMain]').scrollTop > 50")


def test_the_reports_memo_fits_one_printed_page(visitor, tmp_path):
    found = explain(load_example("co2"), draws=99)
    found.write_report(tmp_path / "report.html")
    visitor.page.goto((tmp_path / "report.html").as_uri())
    memo = visitor.page.locator(".memo")
    assert all(text in memo.inner_text() for text in (found.sentence, *found.parts["What"][:2]))
    assert memo.locator(".js-plotly-plot").count() == 1
    dated = visitor.page.locator(".js-plotly-plot").nth(1)
    whole, date = dated.bounding_box(), dated.locator(".xtick text").first.bounding_box()
    assert date["y"] + date["height"] <= whole["y"] + whole["height"]
    # US Letter, less the margins.
    assert memo.bounding_box()["height"] < 11 * 96 - 2 * 46
