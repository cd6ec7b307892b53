"""Each series keeps its own choices, and the page says which did not carry over."""

import html

import pandas as pd
import pytest
from streamlit.util import AttributeDictionary

from benchmarks import cases
from mfb_app.ui.frame import PAGES
from tests.app.data.test_long_tables import FORECASTS
from tests.app.recipe.test_one_run import SHOP
from tests.app.ui.test_pages import boxes, opened, pasted, press, unfolded
from tests.samples import workbook

STEPS = "Dates, gaps and later steps"


def on(app, page):
    return app.switch_page(PAGES[page][0]).run()


def said(app):
    return html.unescape(" ".join(element.proto.body for element in app.get("html")))


def with_ar(app, order=3):
    app = unfolded(on(app, "model"), "Set the terms yourself")
    return app.number_input("widget_ar").set_value(order).run()


def has_model(app, order=3):
    return f"AR({order})" in boxes(app, "finding")


def errors_of_a():
    return press(pasted([FORECASTS.read_text()]), "Test `A: Actual ` minus `A: Forecast `")


def tick(app, monkeypatch, name):
    """AppTest cannot select a row, so the table answers as the browser would."""

    def ticked(frame, **_):
        rows = [list(frame.data["Series"]).index(name)]
        return AttributeDictionary({"selection": {"rows": rows}})

    with monkeypatch.context() as patch:
        patch.setattr("streamlit.dataframe", ticked)
        return on(app, "screen")


@pytest.mark.parametrize(
    ("control", "other", "own"),
    [
        ("column", "Real GDP", "Consumer prices"),
        ("per", "year", "none"),
        ("example", "nile", "macro"),
    ],
)
def test_a_model_waits_for_its_series(control, other, own):
    app = with_ar(opened(example="macro", draws="199"))
    app.selectbox(f"widget_{control}").set_value(other).run()
    assert not has_model(app)
    assert "Not carried over, but kept for" in boxes(app, "info")
    assert "the model" in boxes(app, "info")
    with_ar(app, 1).selectbox(f"widget_{control}").set_value(own).run()
    assert has_model(app)
    assert has_model(app.selectbox(f"widget_{control}").set_value(other).run(), 1)


def test_each_file_and_each_sheet_keeps_its_model():
    def rows(seed):
        days = pd.date_range("2024", periods=90).to_pydatetime()
        return [["Date", "Sales"], *zip(days, cases.noise(90, seed), strict=True)]

    app = opened(draws="199").button_group("widget_source").set_value("File").run()
    book = "book.xlsx", workbook({"North": rows(0), "South": rows(1)}), "application/zip"
    app.file_uploader[0].set_value([book, ("shop.csv", SHOP.to_csv().encode(), "text/csv")]).run()
    app = with_ar(app)
    assert not has_model(app.selectbox("widget_sheet").set_value("South").run())
    assert has_model(app.selectbox("widget_sheet").set_value("North").run())
    assert not has_model(app.selectbox("widget_file").set_value("shop.csv").run())
    assert has_model(app.selectbox("widget_file").set_value("book.xlsx").run())


def test_minus_follows_the_product_and_reaches_screen(monkeypatch):
    app = errors_of_a()
    app.selectbox("widget_columnOf").set_value("B: Actual").run()
    assert "Actual of B minus Forecast" in boxes(app, "finding")
    assert "Forecast runs high" in said(app)
    assert "Each series is tested minus Forecast." in said(on(app, "screen"))
    assert "1 forecast is biased, and none leaves a pattern" in boxes(app, "finding")
    assert "Actual of A minus Forecast" in boxes(tick(app, monkeypatch, "A: Actual"), "finding")


def test_screen_says_that_it_leaves_the_model_and_ticking_the_open_series_keeps_it(monkeypatch):
    app = with_ar(opened(example="macro", draws="199", start="1970-01-01"))
    text = said(on(app, "screen"))
    assert "tested from 1970-01-01. Not carried over from the other pages: the model." in text
    assert set(app.dataframe[0].value["Values"]) <= {158, 159}
    assert "You picked this series" in boxes(tick(app, monkeypatch, "Consumer prices"), "info")
    assert has_model(on(app, "model"))


def test_the_errors_model_stays_with_the_errors():
    app = with_ar(errors_of_a())
    app.toggle("widget_residuals").set_value(True).run()
    app = press(on(app, ""), "Stop subtracting")
    assert "residuals" not in boxes(app, "finding")
    assert "kept for A: Actual minus Forecast: the model" in boxes(app, "info")
    assert not has_model(on(app, "model"))
    unfolded(app, STEPS).selectbox("widget_minus").set_value("Forecast").run()
    assert has_model(app)


def test_the_search_keeps_the_regressors_and_one_click_brings_the_earlier_model_back():
    app = pasted([SHOP.to_csv()]).selectbox("widget_column").set_value("sales").run()
    app = with_ar(app).multiselect("widget_regressors").set_value(["promotion"]).run()
    own = boxes(app, "finding")
    press(press(app, "Find a model"), "Find a model")
    assert "AR(1) and a regression on promotion" in boxes(app, "finding")
    assert boxes(press(app, "Bring back your model"), "finding") == own


def test_a_term_that_cannot_be_read_stops_only_the_pages_that_use_it():
    app = opened(example="nile", cycles="abc")
    assert "Not white noise" in boxes(app, "finding")
    assert "cannot be read" in boxes(on(app, "model"), "error")
    assert not boxes(press(app, "Clear the model"), "error")
