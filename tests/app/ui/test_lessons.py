"""The Classroom's first lessons, and words that follow their charts."""

import numpy as np
import pytest

import mfb_core as mfb
from mfb_app.analysis.lessons import demonstration
from mfb_app.data import mystery_table, prepare
from mfb_app.data.sources.mystery import ANSWERS, mystery
from mfb_app.notebook import explain
from tests.app.ui.test_pages import boxes, charts, details, opened, press


def words(app):
    return " ".join([boxes(app, "finding"), *(e.value for e in (*app.markdown, *app.caption))])


@pytest.mark.parametrize(
    ("link", "headline"),
    [({}, "the past is no guide"), ({"lesson": "packets"}, "mixes all speeds"),
     ({"filter": "d4"}, "mixes all speeds"),
     ({"process": "walk", "lesson": "noise"}, "never forgets")],
)  # fmt: skip
def test_it_starts_at_the_beginning_and_released_addresses_keep_their_lesson(link, headline):
    app = opened("classroom", **link)
    assert (headline in boxes(app, "finding"), dict(app.query_params)) == (True, link)


@pytest.mark.parametrize("process", ["noise", "ar", "cycle", "walk", "clustered"])
def test_each_series_is_what_the_first_lesson_says(process):
    def rejected(strength):
        model, parameters = demonstration(process, strength)
        samples = mfb.simulate(model, 300, 30, **parameters).T
        return np.mean([mfb.diagnose(y, draws=99).rejected for y in samples])

    is_white = process in ("noise", "clustered")
    assert rejected(0) < 0.2
    assert rejected(0.8) < 0.2 if is_white else rejected(0.8) == 1
    app = opened("classroom", lesson="noise", process=process)
    assert (len(charts(app)), "not white noise" in boxes(app, "finding")) == (3, not is_white)
    assert f"rightly {'does not reject' if is_white else 'rejects'}" in words(app)


@pytest.mark.parametrize(
    ("link", "said", "unsaid"),
    [({"lesson": "blind-spot", "strength": "0"}, "this is white noise", "is correlated"),
     ({"lesson": "noise", "process": "cycle", "strength": "0"}, "this is white noise", "every 12"),
     ({"lesson": "power", "against": "A2"}, "one three steps before", "AR(5)"),
     ({"lesson": "power", "against": "AR1"}, "In AR(1)", "AR(5)"),
     ({"lesson": "false-alarms", "null": "N1"}, "Steady noise", "can fool")],
)  # fmt: skip
def test_a_lessons_words_follow_its_chart(link, said, unsaid):
    text = words(opened("classroom", **link))
    assert (said in text, unsaid in text) == (True, False)


def test_a_class_gets_the_same_series_and_each_student_else_their_own():
    def series(**link):
        return str(charts(opened("classroom", lesson="guess", **link))[0].data[0].y)

    assert series(game="7") == series(game="7") != series(game="8")
    assert series() != series()


def test_a_guess_is_scored_and_no_name_gives_the_answer_away():
    def score():
        return next(text.value for text in app.markdown if "Your score" in text.value).split("**")[
            1
        ]

    app = opened("classroom", lesson="guess", game="7")
    assert [chart.layout.title.text for chart in charts(app)] == ["Mystery series 1"]
    press(app, ANSWERS[mystery(7, 1)[0].answer])
    assert ("Right" in boxes(app, "finding"), score()) == (True, "1 of 1")
    wrong = next(label for name, label in ANSWERS.items() if name != mystery(7, 2)[0].answer)
    press(press(app, "Next series"), wrong)
    assert (mystery(7, 2)[0].truth in boxes(app, "finding"), score()) == (
        True,
        "1 of 2",
    )
    assert "the series Mystery" in details(
        press(app, "Analyse this sample").switch_page("app.py").run()
    )


def test_the_mysteries_are_what_they_are_said_to_be():
    right = []
    for number in range(36):
        answer, table = mystery(0, number)[0].answer, mystery_table(0, number)
        values = prepare(table).values
        is_white = not explain(table, draws=99).verdict.rejected
        is_reversal = np.corrcoef(values[1:], values[:-1])[0, 1] < -0.2
        right.append((is_white, is_reversal) == (answer == "white", answer == "reversal"))
    assert np.mean(right) > 0.85


def test_without_tickers_the_study_is_offered_on_oil(monkeypatch):
    monkeypatch.setenv("MFB_TICKERS", "off")
    labels = [button.label for button in opened("classroom").button]
    assert ("Ask the same of oil prices" in labels, "S&P" in str(labels)) == (True, False)
