"""Flawed input: what is dropped is named, what is ambiguous is said, what is refused is clear."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from mfb_app.data import EXAMPLES, DataError, ReadOptions, load_example, prepare, read_bytes
from tests.app.data.test_layouts import LAYOUTS
from tests.samples import DAYS, MONTHS, PRICES, RETURNS, lines, price_csv, workbook


def load(text, column=None, options=None, **choices):
    return prepare(read_bytes(text.encode(), "file.csv", options), column, **choices)


def warnings(series):
    return " ".join(note.text for note in series.notes if note.warning)


def said(series):
    return " ".join(note.text for note in series.notes)


def with_cell(position, cell, values=PRICES):
    return price_csv(values=[*values[:position], cell, *values[position + 1 :]])


@pytest.mark.parametrize("values", [[0.01] * 100, 0.1 * np.arange(1, 900), 1.01 ** np.arange(99)])
def test_constant_before_or_after_the_transform(values):
    with pytest.raises(DataError, match="constant"):
        load(price_csv(values=values), transform="difference" if values[0] == 0.1 else "auto")


def test_returns_span_a_gap():
    series = load(with_cell(10, None))
    assert_allclose(series.values, 100 * np.diff(np.log(np.delete(PRICES, 10))))
    assert "Dropped 1 row with a missing value; the first is row 12" in said(series)


def test_an_empty_line_in_one_column_is_a_gap():
    series = load("\n".join(["x", *map(str, RETURNS[:30]), "", *map(str, RETURNS[30:])]))
    assert_array_equal(series.values, RETURNS)
    assert "1 row with a missing value; the first is row 32" in said(series)


@pytest.mark.parametrize("position", [0, 1, 5, 30, 59])
@pytest.mark.parametrize("cell", ["oops", "about 12", "inf", "1.2.3"])
def test_a_stray_cell_is_named(position, cell):
    series = load(with_cell(position, cell), transform="none")
    assert_array_equal(series.values, np.delete(PRICES, position))
    assert f'the first is row {position + 2}, "{cell}"' in warnings(series)


@pytest.mark.parametrize("position", [1, 5, 30])
def test_a_stray_word_in_one_column_does_not_become_the_header(position):
    cells = ["x", *map(str, RETURNS[:position]), "oops", *map(str, RETURNS[position:])]
    series = load("\n".join(cells))
    assert (series.column, series.values.tolist()) == ("x", RETURNS.tolist())
    assert f'row {position + 2}, "oops"' in warnings(series)


def test_repeated_and_unreadable_dates_are_named():
    rows = price_csv().splitlines()
    rows.insert(8, rows[7])
    rows[20] = "2015-02-31,1000"
    series = load("\n".join(rows), transform="none")
    assert len(series.values) == 60
    assert "Kept 1 row with a repeated date; the first is row 9 (2015-01-13)" in warnings(series)
    assert "no readable date; the first is row 21" in warnings(series)


def test_a_row_with_too_many_cells_is_not_misread():
    rows = price_csv().splitlines()
    rows[5] = rows[5][:10] + ",1,004.50"
    series = load("\n".join(rows), transform="none")
    assert_array_equal(series.values, np.delete(PRICES, 4))
    assert "more cells than the rest; the first is row 6" in warnings(series)


def test_shuffled_rows_are_sorted():
    header, *rows = price_csv().splitlines()
    series = load(
        "\n".join([header, *np.random.default_rng(0).permutation(rows)]), transform="none"
    )
    assert_array_equal(series.values, PRICES)
    assert "sorted" in said(series)


def test_levels_and_over_differencing_get_warnings():
    assert "look like prices" in said(load(price_csv()))
    assert not warnings(load(price_csv()))
    assert "almost never white noise" in warnings(load(price_csv(), transform="none"))
    returns = price_csv("Close", RETURNS)
    assert load(returns).transform == "none"
    assert "false rejection" in warnings(load(returns, transform="difference"))


def test_a_negative_price_is_named_and_differences_are_offered():
    prices = 40 + np.cumsum(np.random.default_rng(1).standard_normal(300))
    text = with_cell(200, -37.63, prices)
    with pytest.raises(DataError, match=r"row 202 \(2015-10-12\) holds -37.63.*difference"):
        load(text, transform="log-return")
    assert load(text).transform == "difference"
    assert "row 202" in warnings(load(text))
    assert len(load(text, transform="log-return", end="2015-10-09").values) == 199


@pytest.mark.parametrize(
    ("choices", "expected"),
    [
        ({"transform": "simple-return"}, 100 * np.diff(PRICES) / PRICES[:-1]),
        ({"transform": "difference", "afterwards": "squared"}, np.diff(PRICES) ** 2),
        ({"afterwards": "absolute"}, np.abs(100 * np.diff(np.log(PRICES)))),
        ({"transform": "none", "start": "2015-01-06", "end": "2015-02-02"}, PRICES[1:21]),
    ],
)
def test_transforms_and_dates(choices, expected):
    assert_allclose(load(price_csv(), **choices).values, expected)


@pytest.mark.parametrize(("factor", "shift"), [(1e-200, 0), (1e200, 0), (1, 1e9)])
def test_extreme_magnitudes_load_unchanged(factor, shift):
    values = RETURNS * factor + shift
    assert_array_equal(load(price_csv("x", values)).values, values)


def test_ambiguous_numbers_are_said_and_can_be_settled():
    text = lines("x\n", lambda _, p: f"{p + 1000:,.0f}")
    assert_array_equal(load(text, transform="none").values, (PRICES + 1000).round())
    assert "ambiguous" in warnings(load(text))
    settled = load(text, options=ReadOptions(decimal="comma"), transform="none")
    assert_allclose(settled.values, (PRICES + 1000).round() / 1000)
    assert "ambiguous" not in said(settled)


def test_a_first_zero_that_could_be_a_name_is_said():
    text = pd.Series(RETURNS).to_csv(index=False)
    assert "set the header row" in warnings(load(text))
    assert_array_equal(load(text, options=ReadOptions(header_row=1)).values, RETURNS)


def test_another_column_settles_an_ambiguous_number():
    text = lines("Datum;Kurs;Zins\n", lambda d, p: f"{d:%F};{p:,.0f};0,5".replace(";1,", ";1."))
    assert_array_equal(load(text, transform="none").values, PRICES.round())


@pytest.mark.parametrize("pattern", ["%d/%m/%Y", "%m/%d/%Y"])
def test_ambiguous_dates_are_said_and_can_be_settled(pattern):
    text = lines("Date,x\n", lambda d, p: f"{d:{pattern}},{p}", MONTHS)
    assert_array_equal(load(text).dates, MONTHS[1:].to_numpy())
    assert "ambiguous" in warnings(load(text))
    other = ReadOptions(date_order="month-first" if pattern[1] == "d" else "day-first")
    assert load(text, options=other).labels([0]) == ["1998-01-02"]


def test_header_row_and_date_column_can_be_set():
    data = LAYOUTS["french"][0]
    with pytest.raises(DataError, match="Row 3 is empty"):
        read_bytes(data, "f", ReadOptions(header_row=3))
    table = read_bytes(data, "f", ReadOptions(header_row=68))
    assert (len(table.rows), str(table.dates.local[0])[:4]) == (95, "1927")
    text = lines("a,b,x\n", lambda d, p: f"{d:%F},{d + pd.Timedelta('1D'):%F},{p}")
    assert load(text, options=ReadOptions(date_column="b")).dates[0] == DAYS[2]
    assert load(text, options=ReadOptions(date_column="none")).dates is None


def zipped(name, content):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return buffer.getvalue()


def far_cell():
    import openpyxl

    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


REFUSALS = {
    "empty": (b"", "empty"),
    "pdf": (b"%PDF-1.7 ...", "a PDF"),
    "png": (b"\x89PNG\r\n\x1a\n", "an image"),
    "binary": (bytes(range(256)) * 9, "binary"),
    "html": (b"<!DOCTYPE html><table>", "web page"),
    "docx": (zipped("word/document.xml", "x"), "a document"),
    "cut workbook": (workbook({"a": [[1]]})[:500], "damaged"),
    "cut parquet": (b"PAR1....PAR1", "damaged"),
    "far cell": (far_cell(), 'Sheet "Sheet": Its cells reach as far as XFD1048576'),
    "prose": (b"Dear reader,\nthere is no table here.\n", "No rows of numbers"),
    "eight values": (price_csv(values=PRICES[:8]).encode(), "8 rows.*at least 16"),
    "open quote": (price_csv().replace("2015-02-10,", '2015-02-10,"').encode(), "quotation mark"),
    "unquoted commas": (lines("Date,x\n", lambda d, p: f"{d:%F},{p:.0f},5").encode(), "quotes"),
    "mixed dates": (
        lines("Date,x\n", lambda d, p: f"{d:{'%F' if d.day > 12 else '%d/%m/%Y'}},{p}").encode(),
        "do not fit the format",
    ),
    "wide": (b"\n".join([b"1.5," * 2001 + b"1"] * 20), "2,002 columns"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_refusals(name):
    data, message = REFUSALS[name]
    with pytest.raises(DataError, match=message):
        read_bytes(data, "file.csv")


@pytest.mark.parametrize(
    ("variable", "value", "data", "message"),
    [
        ("MFB_MAX_FILE_MB", "1", b"1\n" * 600_000, "limit of 1 MB"),
        ("MFB_MAX_ROWS", "59", price_csv().encode(), "60 rows"),
        ("MFB_MAX_ROWS", "59", b"1\n" * 5000, "5,000 rows"),
        ("MFB_MAX_UNPACKED_MB", "1", zipped("xl/a.xml", " " * 2_000_000), "unpacks"),
        ("MFB_MAX_ROWS", "many", price_csv().encode(), "MFB_MAX_ROWS is 'many'"),
    ],
    ids=range(5),
)
def test_limits_come_from_the_environment(monkeypatch, variable, value, data, message):
    monkeypatch.setenv(variable, value)
    with pytest.raises(ValueError, match=message):
        read_bytes(data, "file")


@settings(max_examples=50)
@given(st.sampled_from(list(LAYOUTS)), st.integers(0, 10**6))
def test_damage_gives_a_series_or_a_message(name, seed):
    rng = np.random.default_rng(seed)
    data = bytearray(LAYOUTS[name][0])
    for _ in range(rng.integers(1, 12)):
        at = int(rng.random() ** 3 * len(data))
        data[at : at + rng.integers(12)] = rng.choice(
            [*',;"\n\t x-.', "\n\n", "", "9" * 9]
        ).encode()
    try:
        outcome = prepare(read_bytes(bytes(data), "file")).values
    except DataError as error:
        outcome = str(error)
    assert "\n" not in outcome if isinstance(outcome, str) else np.isfinite(outcome).all()


@pytest.mark.parametrize(
    ("name", "nobs", "unit"),
    [("wti", 8320, "trading day"), ("gdp", 202, "quarter"), ("sunspots", 309, "year"),
     ("nile", 100, "year"), ("macro", 202, "quarter")],
)  # fmt: skip
def test_examples_load_with_their_credit(name, nobs, unit):
    series = prepare(load_example(name))
    assert (len(series.values), series.spacing.unit) == (nobs, unit)
    assert EXAMPLES[name].credit in said(series)
