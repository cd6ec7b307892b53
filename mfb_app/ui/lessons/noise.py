"""What is white noise? Some series, each as itself, its correlogram and its bands."""

import streamlit as st

from mfb_app.analysis.lessons import demonstration
from mfb_app.ui import controls, state
from mfb_app.ui.lessons.shared import sample, three_views, verdict_on
from mfb_app.wording.answer import Answer

_LENGTH = 300
#: For each series: its headline, its sentence, and what to see in the charts.
_WORDS = {
    "noise": (
        "In white noise, the past is no guide",
        "Each value is uncorrelated with all the earlier ones, so they give no linear forecast of "
        "it.",
        "The correlations are near zero, and each band holds about the same share of the variance. "
        "Draw new samples: some bars stray, but never the same ones.",
    ),
    "ar": (
        "An autoregression remembers its last value",
        "Each value is a share of the one before it, plus noise, so it is not white noise.",
        "The correlation is largest at lag 1 and then fades, and the slow bands gain variance.",
    ),
    "cycle": (
        "A cycle fills one band",
        "A swing that comes round every 12 steps is added to the noise, so it is not white noise.",
        "The correlations swing every 12 lags, and the band that holds that length stands out.",
    ),
    "walk": (
        "A random walk never forgets",
        "Each step is added to all the earlier ones, so the level wanders and is not white noise.",
        "The correlations fade very slowly, and the slowest band gains most. The steps of a pure "
        "walk, at strength 1, are white noise. That is why prices are tested through their "
        "returns.",
    ),
    "clustered": (
        "Clustered volatility is still white noise",
        "Large moves follow large moves, but their direction cannot be foretold.",
        "The correlations are still zero in truth, but stray further by chance. The orange lines "
        "widen to allow for that. The dashed ones, which most programs draw, do not.",
    ),
    "pink": (
        "Pink noise has a long memory",
        "Slow swings hold more of the variance, as red does in pink light. At strength 1 it falls "
        "as 1 / frequency.",
        "The correlations fall at first, then linger. White noise is named after white light, "
        "which has every frequency alike. A random walk is redder still, and is called brown.",
    ),
    "blue": (
        "Blue noise swings too fast",
        "Fast swings hold more of the variance, as in blue light. At strength 1 it rises in step "
        "with the frequency.",
        "The correlation at lag 1 is negative, and the slow bands lose variance to the fast ones.",
    ),
}
_AT_ZERO = (
    "At strength 0, this is white noise",
    "Nothing has been added to the noise. Raise the strength in the sidebar.",
    _WORDS["noise"][2],
)


def _words() -> tuple[str, str, str]:
    process = state.get("process")
    return _WORDS[process] if state.get("strength") or process == "noise" else _AT_ZERO


def answer() -> Answer:
    return Answer(*_words()[:2])


def text() -> str:
    return (
        "The **correlogram** shows how each value goes with the one so many steps earlier, and "
        "its lines how far chance reaches. The "
        f"**bands** split the variance between slow and fast swings. {_words()[2]}"
    )


def lesson() -> None:
    with st.sidebar:
        process = controls.draw("process", "radio")
        strength = controls.draw("strength", disabled=process == "noise")
    model, parameters = demonstration(process, strength)
    analysis = three_views(sample(model, _LENGTH, **parameters))
    st.caption(verdict_on(analysis, is_white=process in ("noise", "clustered") or not strength))
