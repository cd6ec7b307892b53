"""Is a plain shape tested as it is, and named first? And do random walks still get changes?"""

import re
import sys
from functools import partial

from benchmarks.plain_cases import SHAPES, WALKS, Plain
from benchmarks.publish import markdown_table, publish
from benchmarks.rates import DRAWS, marked, percent, run
from mfb_app.notebook import explain


def is_right(case: Plain, seed: int) -> bool:
    told = explain(case.series(seed), draws=DRAWS)
    is_kept = told.result.series.transform == "none"
    if not case.first:
        return not is_kept
    return is_kept and any(re.match(case.first, sentence) for sentence in told.findings[:1])


def plain_shapes() -> None:
    def rate(case: Plain, reps: int) -> str:
        return marked(case.name, percent(case.name, partial(is_right, case), reps)[0], case.least)

    rows = [[case.name, f"{case.first.partition('.')[0]}…", rate(case, 200)] for case in SHAPES]
    rows += [[case.name, "Its changes are tested", rate(case, 2000)] for case in WALKS]
    publish("calibration.md", "plain", markdown_table(["Series", "What is right", "Right"], rows))


if __name__ == "__main__":
    sys.exit(run([plain_shapes]))
