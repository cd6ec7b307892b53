"""Guess what a mystery series is, then see the truth and the tests."""

import secrets
from dataclasses import dataclass

import streamlit as st

from mfb_app.charts.series import series_chart
from mfb_app.data import prepare
from mfb_app.data.sources.mystery import ANSWERS, mystery, mystery_table
from mfb_app.ui import controls, display, state
from mfb_app.ui.lessons.shared import take_away, three_views, verdict_on
from mfb_app.wording.answer import Answer

_MOST_GUESSES = 200
#: Each answer is a letter in the address.
_LETTERS = dict(zip("abcdefghij", ANSWERS, strict=False))


@dataclass(frozen=True)
class Game:
    """It is all in the address, so that a reload goes on with it."""

    seed: int
    #: Of the series that is shown, from 1.
    number: int
    #: By that number.
    guesses: dict[int, str]

    def guess(self, answer: str) -> None:
        """Only the first guess at a series counts."""
        codes = {name: letter for letter, name in _LETTERS.items()}
        letters = "".join(
            codes[one]
            for one in (
                self.guesses | {self.number: self.guesses.get(self.number, answer)}
            ).values()
        )
        state.put(guesses=f"{self.seed}-{letters}")

    def go_on(self) -> None:
        state.put(mystery=len(self.guesses) + 1)

    @property
    def right(self) -> int:
        return sum(mystery(self.seed, n)[0].answer == guess for n, guess in self.guesses.items())


def _game() -> Game:
    """The class's, or else this student's own. Guesses at another game do not count."""
    if (seed := state.get("game")) is None:
        if state.get("own_game") is None:
            state.put(own_game=secrets.randbelow(2**31))
        seed = state.get("own_game")
    played, _, letters = state.get("guesses").partition("-")
    letters = letters[:_MOST_GUESSES] if played == str(seed) else ""
    guesses = dict(enumerate((_LETTERS[one] for one in letters if one in _LETTERS), 1))
    return Game(seed, min(max(state.get("mystery"), len(guesses)), len(guesses) + 1), guesses)


def answer() -> Answer:
    game = _game()
    if (guess := game.guesses.get(game.number)) is None:
        return Answer("White noise, or not?", f"Look at mystery series {game.number}, and guess.")
    truth = mystery(game.seed, game.number)[0]
    if guess == truth.answer:
        return Answer("Right", f"It is {truth.truth}.")
    return Answer("Not this time", f"You said {ANSWERS[guess].lower()}. It is {truth.truth}.")


def text() -> str:
    return (
        "With **momentum**, a high value tends to be followed by another. With **reversal**, it "
        "tends to be followed by a low one. Calm and wild stretches alone are still white noise."
    )


def lesson() -> None:
    game = _game()
    table = mystery_table(game.seed, game.number)
    with st.sidebar:
        controls.draw("game", placeholder="None")
    # Above the charts, where a phone shows them.
    with st.container(horizontal=True, vertical_alignment="center"):
        if game.number in game.guesses:
            st.button("Next series", type="primary", on_click=game.go_on)
        else:
            for name, label in ANSWERS.items():
                st.button(label, on_click=game.guess, args=(name,))
        st.markdown(f"Your score: **{game.right} of {len(game.guesses)}**", width="content")
    if game.number not in game.guesses:
        display.chart(series_chart(prepare(table), 330), table.source)
        return
    analysis = three_views(prepare(table))
    st.caption(verdict_on(analysis, mystery(game.seed, game.number)[0].answer == "white"))
    with st.sidebar.container(horizontal=True):
        take_away(table)
