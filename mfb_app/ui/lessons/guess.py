"""Guess what a mystery series is, then see the truth and the tests."""

import secrets
from dataclasses import dataclass, field

import streamlit as st

from mfb_app.charts.series import series_chart
from mfb_app.data import prepare
from mfb_app.data.sources.mystery import ANSWERS, mystery, mystery_table
from mfb_app.ui import controls, display, state
from mfb_app.ui.lessons.shared import take_away, three_views, verdict_on
from mfb_app.wording.answer import Answer


@dataclass
class Game:
    seed: int
    #: Of the series that is shown, from 1.
    number: int = 1
    #: By that number.
    guesses: dict[int, str] = field(default_factory=dict)

    def guess(self, answer: str) -> None:
        """Only the first guess at a series counts."""
        self.guesses.setdefault(self.number, answer)

    def go_on(self) -> None:
        if self.number in self.guesses:
            self.number += 1

    @property
    def right(self) -> int:
        return sum(mystery(self.seed, n)[0].answer == guess for n, guess in self.guesses.items())


def _game() -> Game:
    """The class's, or else this student's own."""
    games: dict[int | None, Game] = st.session_state.setdefault("games", {})
    number = state.get("game")
    return games.setdefault(number, Game(secrets.randbelow(2**31) if number is None else number))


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
        st.metric("Your score", f"{game.right} of {len(game.guesses)}")
        controls.draw("game", placeholder="None")
    if game.number not in game.guesses:
        display.chart(series_chart(prepare(table), 330), table.source)
        with st.container(horizontal=True):
            for name, label in ANSWERS.items():
                st.button(label, on_click=game.guess, args=(name,))
        return
    analysis = three_views(prepare(table))
    st.button("Next series", type="primary", on_click=game.go_on)
    st.caption(verdict_on(analysis, mystery(game.seed, game.number)[0].answer == "white"))
    with st.sidebar.container(horizontal=True):
        take_away(table)
