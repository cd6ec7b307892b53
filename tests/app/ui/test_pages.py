"""The pages' logic, without a browser."""

import html
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import plotly.io
import pytest
from streamlit.testing.v1 import AppTest

from mfb_app.hosting.memo import Memo
from mfb_app.ui import access
from mfb_app.ui.access import is_allowed
from mfb_app.ui.frame import PAGES
from mfb_app.ui.preferences import LINKABLE
from tests.app.data.test_everyday import FOLDER
from tests.browser.driver import ROOT
from tests.samples import RETURNS


def opened(page="", **query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=60)
    app.query_params.update(query)
    return app.switch_page(PAGES[page][0]).run()


def boxes(app, kind):
    assert not app.exception
    bodies = (element.proto.body for element in app.get("html"))
    return html.unescape(" ".join(body for body in bodies if f'"mfb-box {kind}' in body))


def charts(app):
    """The pages skip plotly's checks, so they are made here."""
    return [plotly.io.from_json(chart.proto.spec) for chart in app.get("plotly_chart")]


def unfolded(app, label):
    app.session_state[f"open {label}"] = True
    return app.run()


def details(app):
    """The verdict in full."""
    said = unfolded(app, "What was tested, and how").get("html")
    return html.unescape(" ".join(e.proto.body for e in said if "mfb-text" in e.proto.body))


def press(app, label):
    return next(button for button in app.button if button.label == label).click().run()


@pytest.mark.parametrize("page", list(PAGES)[:6])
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
    charts(app)


@pytest.mark.parametrize(
    ("query", "count"),
    [("filter=d10&depth=5", 2), ("lesson=spectrum", 2), ("lesson=blind-spot", 3),
     ("lesson=false-alarms&length=100&reps=100", 5), ("lesson=power&reps=100", 3),
     ("lesson=power&against=A2&reps=100", 5)],
)  # fmt: skip
def test_lessons_draw_and_keep_their_address(query, count):
    app = opened("classroom", **(link := dict(parse_qsl(query))))
    if "reps" in link:
        press(app, "Run the simulation")
    assert (len(charts(app)), boxes(app, "error"), dict(app.query_params)) == (count, "", link)


@pytest.mark.parametrize("page", PAGES)
def test_bad_values_in_a_link_fall_back_with_a_notice(page):
    free_text = ("ticker", "column", "breaks", "name", "ar_lags", "cycles", "shifts")
    free_text += ("calendar_means", "regressors", "minus", "other_means", "compare_with", "against")
    free_text += ("data", "stretch", "guesses", "inputs", "screen_column", "auto_column")
    app = opened(page, **{name: "nan" for name in LINKABLE if name not in free_text})
    assert boxes(app, "warning").count("is not valid") == len(LINKABLE) - len(free_text)
    assert not boxes(app, "error")


@pytest.mark.parametrize("term", ["other_means", "cycles", "ar_lags"])
@pytest.mark.parametrize("size", ["1e300", "9" * 30, "9" * 400])
def test_a_huge_number_in_a_model_gets_a_message(term, size):
    app = opened("model", example="nile", draws="99", **{term: size})
    said = boxes(app, "error") + boxes(app, "warning")
    assert said
    assert "went wrong" not in said


def test_values_that_do_not_fit_the_data_fall_back_too():
    app = opened("sub_periods", example="nile", column="x", start="2030-01-01", step="5")
    assert boxes(app, "warning").count("does not fit") == 2
    assert "Nile flow" in boxes(app, "finding")


def test_pasted_numbers_load_and_survive_a_bad_paste():
    app = opened()
    app.button_group("widget_source").set_value("Paste").run()
    app.text_area("widget_pasted").set_value("\n".join(map(str, RETURNS)))
    assert "60 values" in details(press(app, "Use these numbers"))
    app.text_area("widget_pasted").set_value("1\n2\n3")
    assert "at least 16" in boxes(press(app, "Use these numbers"), "error")
    assert "60 values" in details(app)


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
    assert "5 blocks" in boxes(app, "info")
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
    monkeypatch.setattr("mfb_app.wording.verdict.answer", lambda _: {}["secret"])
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


def test_from_the_overview_to_a_model_whose_residuals_reach_every_page():
    app = press(opened(example="nile"), "Find a model").switch_page(PAGES["model"][0]).run()
    assert "The model leaves no clear pattern" in boxes(app, "finding")
    assert "chosen partly to pass" in boxes(app, "info")
    app.toggle("widget_residuals").set_value(True).run()
    link = {name: app.query_params[name] for name in app.query_params}
    assert (link["shifts"], link["residuals"]) == ("1899-01-01", "true")
    for page in ("", "bands", "p_values", "sub_periods"):
        other = opened(page, **link)
        assert "residuals of a model with a shift at 1899" in boxes(other, "info")
    assert "do not allow for the fit" in boxes(other, "warning")


def test_a_model_that_cannot_be_fitted_keeps_its_controls():
    app = opened("model", example="nile", ar="60")
    assert "too many terms" in boxes(app, "error")
    unfolded(app, "Set the terms yourself").number_input("widget_ar").set_value(0).run()
    assert "Not white noise" in boxes(app, "finding")


def test_the_overviews_buttons():
    app = opened(example="wti", start="2010-01-01")
    assert "absolute 100 × log returns" in boxes(press(app, "Show the clustering"), "finding")
    press(press(app, "Back to the moves themselves"), "Even out volatility")
    assert boxes(app, "finding").count("with volatility evened out") == 1
    assert "second question" in boxes(app, "info")
    assert "Even out volatility" not in [b.label for b in opened(example="nile").button]


def pasted(values):
    app = opened()
    app.button_group("widget_source").set_value("Paste").run()
    app.text_area("widget_pasted").set_value("\n".join(map(str, values)))
    return press(app, "Use these numbers")


def test_a_dominant_value_is_left_out_by_one_click_and_can_be_put_back():
    app = pasted([500, *RETURNS])
    assert "One value holds" in boxes(app, "warning")
    assert "60 values" in details(press(app, "Leave them out"))
    assert "61 values" in details(press(app, "Put them back"))


def test_choices_survive_a_look_at_another_source_and_a_reload_says_what_it_lost():
    app = pasted(RETURNS)
    unfolded(app, "Dates, gaps and later steps").text_input("widget_name").set_value("Mine").run()
    app.button_group("widget_source").set_value("Example").run()
    assert "WTI price" in boxes(app, "finding")
    app.button_group("widget_source").set_value("Paste").run()
    assert "series Mine" in details(app)
    assert "a reload does not keep" in boxes(opened(**app.query_params), "warning")


def test_results_on_a_users_own_data_stay_out_of_the_shared_store(monkeypatch):
    shared = Memo()
    monkeypatch.setattr("mfb_app.ui.frame._SHARED_MEMO", shared)
    app = pasted(RETURNS)
    held = len(shared)
    app.text_area("widget_pasted").set_value("\n".join(map(str, RETURNS[1:])))
    assert "59 values" in details(press(app, "Use these numbers"))
    assert len(shared) == held > 0


@pytest.mark.parametrize(
    ("page", "query", "message"),
    [("", {"start": "1950-01-01", "end": "1900-01-01"}, "comes before the first"),
     ("sub_periods", {"window": "500"}, "500 values is longer than the series, which has 100")],
)  # fmt: skip
def test_impossible_choices_get_plain_messages(page, query, message):
    assert message in boxes(opened(page, example="nile", **query), "error")


def test_a_retry_fetches_only_the_rest_and_a_setting_fetches_nothing(yahoo):
    def asked():
        return {path.rsplit("/", 1)[-1] for path in yahoo.paths if "/chart/" in path}

    app = opened("screen", draws="199")
    app.button_group("widget_screen_source").set_value("tickers").run()
    app.text_area("widget_screen_symbols").set_value("AB LIMITED CD")
    assert "of 1 series" in boxes(press(app, "Fetch and test"), "finding")
    assert asked() == {"AB", "LIMITED"}
    yahoo.paths.clear()
    yahoo.limited = None
    assert "of 3 series" in boxes(press(app, "Fetch and test"), "finding")
    assert asked() == {"LIMITED", "CD"}
    yahoo.paths.clear()
    unfolded(app, "Test settings").selectbox("widget_level").set_value(0.1).run()
    assert ("held to 10%" in boxes(app, "finding"), yahoo.paths) == (True, [])


@pytest.mark.parametrize(("address", "let_in"), [("a@example.org", True), ("a@example.net", False)])
def test_the_list_of_allowed_users_is_applied(monkeypatch, address, let_in):
    monkeypatch.setenv("MFB_ALLOWED_USERS", "example.org")
    monkeypatch.setattr(access, "_auth_section", lambda: dict.fromkeys(access._AUTH_KEYS, "x"))
    monkeypatch.setattr("streamlit.user", {"is_logged_in": True, "email": address})
    app = opened(example="nile")
    assert (bool(boxes(app, "finding")), "not on" in boxes(app, "error")) == (let_in, not let_in)


@pytest.mark.parametrize(
    ("allowed", "keys", "logged"),
    [(None, 0, "names nobody"), (" ", 0, "names nobody"), ("example.org", 1, "lacks")],
)
def test_half_a_sign_in_lets_nobody_in(monkeypatch, caplog, allowed, keys, logged):
    if allowed is not None:
        monkeypatch.setenv("MFB_ALLOWED_USERS", allowed)
    monkeypatch.setattr(
        access, "_auth_section", lambda: dict.fromkeys(access._AUTH_KEYS[keys:], "x")
    )
    monkeypatch.setattr("streamlit.user", {"is_logged_in": True, "email": "a@example.org"})
    app = opened(example="nile")
    assert ("nobody can enter" in boxes(app, "error"), boxes(app, "finding")) == (True, "")
    assert (logged in caplog.text, access.is_open()) == (True, False)


def test_one_click_shows_the_other_part_of_the_answer_or_another_period():
    app = press(opened(example="co2"), "Show the values themselves")
    assert "differences" not in boxes(app, "finding")
    assert "differences" in boxes(press(app, "Show their changes"), "finding")
    assert "monthly mean" in boxes(press(app, "Test by month"), "finding")
    assert app.query_params["per"] == "month"


def test_a_guessed_column_and_absent_days_are_settled_by_one_click():
    days = pd.date_range("2024", periods=90).delete(slice(3, None, 4))
    frame = pd.DataFrame(
        {"staff": 5 + np.arange(68) % 3, "*units*": 1 + np.arange(68) ** 2 % 7}, days
    )
    app = press(pasted([frame.to_csv()]), "Test `*units* `")
    assert "series *units* (68 values" in details(app)
    assert "(90 values" in details(press(app, "Count the gaps as 0"))


def test_a_long_table_has_a_control_for_the_measurement_and_one_for_the_id():
    app = pasted([(FOLDER / "column_price_word_in_long_table.csv").read_text()])
    app.selectbox("widget_columnOf").set_value("2: Weekly_Takings").run()
    assert app.selectbox("widget_column").options == ["Weekly_Takings", "Holiday", "Diesel_Price"]
    app.selectbox("widget_column").set_value("2: Diesel_Price").run()
    assert "Diesel_Price of Shop 2" in boxes(app, "finding")
