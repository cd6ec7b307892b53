"""The pages' logic, without a browser."""

import html

import pytest
from streamlit.testing.v1 import AppTest

from mfb_app.ui.access import is_allowed
from mfb_app.ui.frame import PAGES
from mfb_app.ui.preferences import LINKABLE
from tests.browser.driver import ROOT
from tests.samples import RETURNS


def opened(page="", **query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60)
    app.query_params.update(query)
    return app.switch_page(PAGES[page][0]).run()


def boxes(app, kind):
    assert not app.exception
    bodies = (element.proto.body for element in app.get("html"))
    return html.unescape(" ".join(body for body in bodies if f'"mfb-box {kind}"' in body))


def press(app, label):
    return next(button for button in app.button if button.label == label).click().run()


@pytest.mark.parametrize("page", list(PAGES)[:5])
@pytest.mark.parametrize(
    "query",
    [
        {"example": "gdp", "afterwards": "squared", "level": "0.01", "view": "blocks"},
        {"example": "sunspots", "wavelet": "d10", "max_scale": "8", "variant": "e"},
        {"example": "nile", "end": "1886-01-01", "test": "ljung_box", "model_df": "2"},
        {"example": "macro", "demean": "false", "blocks": "quarter", "view": "blocks"},
    ],
    ids=lambda query: query["example"],
)
def test_pages_draw_with_unusual_settings(page, query):
    app = opened(page, **query)
    assert boxes(app, "finding")
    assert not boxes(app, "error")


@pytest.mark.parametrize("page", PAGES)
def test_bad_values_in_a_link_fall_back_with_a_notice(page):
    free_text = ("ticker", "column", "breaks")
    app = opened(page, **{name: "nan" for name in LINKABLE if name not in free_text})
    assert boxes(app, "warning").count("is not valid") == len(LINKABLE) - len(free_text)
    assert not boxes(app, "error")


def test_values_that_do_not_fit_the_data_fall_back_too():
    app = opened("sub_periods", example="nile", column="x", start="2030-01-01", window="500")
    assert boxes(app, "warning").count("does not fit") == 3
    assert "Nile flow" in boxes(app, "finding")


def test_pasted_numbers_load_and_survive_a_bad_paste():
    app = opened()
    app.button_group("widget_source").set_value("Paste").run()
    app.text_area("widget_pasted").set_value("\n".join(map(str, RETURNS)))
    assert "60 values" in boxes(press(app, "Use these numbers"), "finding")
    app.text_area("widget_pasted").set_value("1\n2\n3")
    assert "at least 16" in boxes(press(app, "Use these numbers"), "error")
    assert "60 values" in boxes(app, "finding")


def test_a_ticker_failure_keeps_the_series_and_a_retry_works(yahoo):
    app = opened(example="nile")
    app.button_group("widget_source").set_value("Ticker").run()
    app.text_input("widget_ticker").set_value("ab")
    yahoo.mode = "rate limit"
    assert "limiting" in boxes(press(app, "Fetch"), "error")
    assert "Nile" in boxes(app, "finding")
    yahoo.mode = "working"
    finding = boxes(press(app, "Fetch"), "finding")
    assert "AB Adj Close" in finding
    assert boxes(opened(**app.query_params), "finding") == finding


def test_the_preset_opens_the_papers_sub_periods(yahoo):
    app = press(opened("classroom"), "Open the paper's S&P 500 study")
    assert "5 blocks" in boxes(app, "finding")
    assert any("2008-2009" in element.proto.body for element in app.get("html"))


def test_a_list_of_tickers_is_screened(yahoo):
    app = opened("screen")
    app.button_group("widget_screen_source").set_value("tickers").run()
    app.text_area("widget_screen_symbols").set_value("AB, NOPE\nCD")
    assert "of 2 series" in boxes(press(app, "Fetch and test"), "finding")


def test_with_tickers_off_a_link_fetches_nothing(yahoo, monkeypatch):
    monkeypatch.setenv("MFB_TICKERS", "off")
    app = opened(ticker="AB")
    assert "switched off" in boxes(app, "warning")
    assert "Ticker" not in app.button_group("widget_source").options
    assert yahoo.paths == []


def test_an_unexpected_error_goes_to_the_log_alone(monkeypatch, caplog):
    monkeypatch.setattr("mfb_app.analysis.wording.verdict_sentence", lambda _: {}["secret"])
    shown = boxes(opened(), "error")
    assert "Something went wrong" in shown
    assert "secret" not in shown
    assert "KeyError: 'secret'" in caplog.text


def test_a_process_that_is_not_stationary_is_explained():
    assert "not stationary" in boxes(
        opened("classroom", lesson="spectrum", ar1="0.9", ar2="0.5"), "error"
    )


@pytest.mark.parametrize(
    ("user", "allowed"),
    [
        ({"email": "Ann@Example.org"}, True),
        ({"email": "one@example.com", "email_verified": True}, True),
        ({"email": "two@example.com"}, False),
        ({"email": "a@example.org", "email_verified": False}, False),
        ({"email": "a@example.org", "email_verified": "false"}, False),
        ({"email": "a@notexample.org"}, False),
        ({"email": "a@sub.example.org"}, False),
        ({"email": "a@example.org@example.net"}, False),
        ({"email": "example.org"}, False),
        ({}, False),
    ],
)
def test_the_list_of_allowed_users(user, allowed):
    assert is_allowed(user, ["example.org", "one@example.com"]) is allowed
