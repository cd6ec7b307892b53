"""The results that a reader of one page is likely to want next."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from mfb_app.analysis import blocks, every_test, timing, windows
from mfb_app.analysis.whole_series import Analysis
from mfb_app.hosting.ahead import Work
from mfb_app.hosting.remembering import Tracker, untracked

# Values times draws. Each step is then a second or so.
_MOST_WORK = 10_000_000
_STEPS: tuple[Callable[[Analysis], object], ...] = (
    every_test.checked_rows,
    timing.timing,
    lambda analysis: windows.rolling(analysis, windows.WindowChoices()),
    lambda analysis: blocks.tested(analysis, blocks.BlockChoices(), single_tests=False),
)


def likely_next(shown: Analysis) -> Work:
    """With no steps where they would be long."""
    # The page's own tracker would keep its session alive.
    analysis = replace(shown, track=untracked)

    def taken(step: Callable[[Analysis], object], track: Tracker) -> object:
        return step(replace(analysis, track=track))

    is_small = analysis.nobs * analysis.settings.draws <= _MOST_WORK and analysis.max_scale <= 5
    steps = [partial(taken, step) for step in _STEPS] if is_small and not analysis.fit else []
    return Work((analysis.series.digest, analysis.settings), steps)
