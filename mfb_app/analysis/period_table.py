"""Every single test on every calendar block, each checked for false alarms on that block."""

from contextlib import nullcontext

from mfb_app.analysis import blocks, every_test
from mfb_app.analysis.every_test import Row
from mfb_app.analysis.whole_series import Analysis
from mfb_app.hosting.memo import Memo
from mfb_app.hosting.remembering import remembered
from mfb_core import InputError
from mfb_core.util import Progress, in_parallel

#: A block without rows could not be tested.
PeriodRows = list[tuple[blocks.Span, list[Row]]]


def by_period(analysis: Analysis, choices: blocks.BlockChoices) -> PeriodRows:
    """The whole series, then each block."""
    spans = [block.span for block in blocks.tested(analysis, choices, single_tests=False)]
    return [(spans[0], every_test.checked_rows(analysis)), *_of_blocks(analysis, spans[1:])]


@remembered("Running and checking every test on each block")
def _of_blocks(analysis: Analysis, progress: Progress, spans: list[blocks.Span]) -> PeriodRows:
    def rows(span: blocks.Span, report: Progress) -> tuple[blocks.Span, list[Row]]:
        series = analysis.series.taking(slice(span.start, span.stop))
        part = Analysis(series, analysis.settings, Memo(), lambda _: nullcontext(report))
        try:
            return span, every_test.checked_rows(part)
        except InputError:
            return span, []

    return in_parallel(rows, spans, progress)
