"""One series that is written across the lines."""

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from benchmarks import cases
from mfb_app.data import ReadOptions
from tests.app.data.test_faults import load, warnings
from tests.app.data.test_kinds import SMALL
from tests.samples import RETURNS, table_text

SMOOTH = cases.arma([1.5, -0.6], [], 296, 0).round(3)
GRID = (cases.noise(120, 0) + 10).round(2).reshape(10, 12)
BY_YEAR = [[1990 + at, *row] for at, row in enumerate(GRID)]
MONTH_NAMES = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember"


def r_ts(values, start, width):
    """As R prints a monthly series that starts late in its first year, in blocks of ``width``."""
    cells = [*[""] * start, *values, *[""] * (-(start + len(values)) % 12)]
    names, text = pd.date_range("2000", periods=12, freq="MS").strftime("%b"), ""
    for first in range(0, 12, width):
        text += "    " + "".join(f"{name:>7}" for name in names[first : first + width]) + "\n"
        for year in range(len(cells) // 12):
            part = cells[12 * year : 12 * year + 12][first : first + width]
            text += f"{1990 + year}" + "".join(f"{cell:>7}" for cell in part) + "\n"
    return text


@pytest.mark.parametrize(
    ("text", "values", "first"),
    [
        (table_text([["Jahr", *MONTH_NAMES.split()], *BY_YEAR[::-1]], ";"),
         GRID.ravel(), "1990-01-01"),
        ("Year,Qtr1,Qtr2,Qtr3,Qtr4,Annual\n" + table_text((row[:6] for row in BY_YEAR), ","),
         GRID[:, :4].ravel(), "1990-01-01"),
        (table_text(BY_YEAR), GRID.ravel(), "1990-01-01"),
        (r_ts(GRID.ravel()[:50], 4, 12), GRID.ravel()[:50], "1990-05-01"),
        (r_ts(GRID.ravel()[:50], 2, 9), GRID.ravel()[:50], "1990-03-01"),
        ("SERIES J\n" + table_text(SMOOTH.reshape(-1, 8)), SMOOTH, None),
        (table_text(SMOOTH.reshape(-1, 4), ","), SMOOTH, None),
        ("> x\n" + table_text([f"[{at + 1}]", *RETURNS[at : at + 7]] for at in range(0, 60, 7)),
         RETURNS, None),
        (table_text([at + 1, *SMOOTH[at : at + 8]] for at in range(0, 296, 8)), SMOOTH, None),
        (" 1990 1999\n" + table_text(BY_YEAR) + " -99.99\n An index\n from an office\n",
         GRID.ravel(), "1990-01-01"),
        ("296\n" + table_text(SMOOTH.reshape(-1, 8)), SMOOTH, None),
        (table_text(zip(["Monat", *MONTH_NAMES.split()], *BY_YEAR[:3], strict=True), ","),
         GRID[:3].ravel(), "1990-01-01"),
    ],
    ids=["German grid", "quarters", "no header", "R ts", "R ts in blocks", "continuing",
         "commas", "R vector", "numbered lines", "span above, code below", "count above",
         "months down the side"],
)  # fmt: skip
def test_a_series_written_across(text, values, first):
    series = load(text, transform="none")
    assert_allclose(series.values, values)
    assert (first is None and series.dates is None) or series.labels([0]) == [first]


def test_unrelated_columns_stay_columns_with_a_warning_until_the_layout_is_set():
    matrix = cases.noise(500, 0).round(3).reshape(100, 5)
    assert_allclose(load(table_text(matrix)).values, matrix[:, 0])
    assert "set the layout to across" in warnings(load(table_text(matrix)))
    assert_allclose(
        load(table_text(matrix), options=ReadOptions(layout="across")).values, matrix.ravel()
    )
    walks = (100 + matrix.cumsum(axis=0) + matrix[:, :1].cumsum(axis=0)).round(2)
    assert load(table_text(walks)).column == "Column 1"


def test_a_stray_word_at_the_start_of_a_grid_is_named():
    text = (SMALL / "silent_year_by_month.csv").read_text().replace("2001,0.03", "2001,about 0.03")
    assert 'row 2, "about 0.03"' in warnings(load(text))
