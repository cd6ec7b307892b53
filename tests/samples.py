"""Made-up data, and ways to save it."""

import io
import json
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from mfb_app.analysis.settings import Settings
from mfb_app.analysis.whole_series import Analysis
from mfb_app.data import prepare, read_bytes

COUNT = 60
_rng = np.random.default_rng(7)
RETURNS = _rng.standard_normal(COUNT).round(2)
PRICES = (1000 * np.exp(np.cumsum(_rng.standard_normal(COUNT)) / 50)).round(2)
DAYS = pd.bdate_range("2024-02-26", periods=COUNT)
MONTHS = pd.date_range("1998-01-01", periods=COUNT, freq="MS")
QUARTERS = pd.date_range("1990-01-01", periods=COUNT, freq="QS")
YEARS = pd.date_range("1950-01-01", periods=COUNT, freq="YS")
HOURS = pd.date_range("2024-03-11 08:00", periods=COUNT, freq="h")
#: A name that Markdown, HTML and spreadsheets would each act on.
NASTY = "=1+1 <img src=x> **b** ![i](/leak) www.example.invalid `c` %{x} $a$"


def lines(header, row, dates=DAYS, values=PRICES, *, reverse=False, footer=""):
    body = [row(day, value) for day, value in zip(dates, values, strict=False)]
    return header + "\n".join(body[::-1] if reverse else body) + "\n" + footer


def price_csv(name="Close", values=PRICES):
    dates = pd.bdate_range("2015-01-05", periods=len(values))
    return pd.DataFrame({"Date": dates, name: values}).to_csv(index=False)


def german(value, digits=2):
    return f"{value:,.{digits}f}".translate(str.maketrans(",.", ".,"))


def workbook(sheets, kind="xlsx"):
    buffer = io.BytesIO()
    if kind == "xls":
        import xlwt

        book = xlwt.Workbook()
        dated = xlwt.easyxf(num_format_str="YYYY-MM-DD")
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    sheet.write(r, c, cell, *([dated] if isinstance(cell, datetime) else []))
        book.save(buffer)
    else:
        with pd.ExcelWriter(buffer, engine={"xlsx": "openpyxl", "ods": "odf"}[kind]) as writer:
            for name, rows in sheets.items():
                frame = pd.DataFrame([dict(enumerate(row)) for row in rows], dtype=object)
                frame.to_excel(writer, sheet_name=name, header=False, index=False)
    return buffer.getvalue()


def series_of(values, dated=False, start="2015-01-05", **options):
    """``values`` as read from a file. ``dated`` may name a pandas frequency."""
    frame = pd.DataFrame({"x": values})
    if dated:
        frequency = "B" if dated is True else dated
        frame.insert(0, "Date", pd.date_range(start, periods=len(values), freq=frequency))
    table = read_bytes(frame.to_csv(index=False).encode(), "file")
    return prepare(table, **{"transform": "none"} | options)


def analysis_of(values, dated=False, start="2015-01-05", **settings):
    return Analysis(series_of(values, dated, start), Settings(**{"draws": 199} | settings))


def table_text(rows, separator=" "):
    return "\n".join(separator.join(map(str, row)) for row in rows) + "\n"


def known(name):
    """A series of R's, with its dates."""
    found = json.loads((Path(__file__).parent / "reference" / "series.json").read_text())[name]
    index = found["start"] and pd.date_range(
        found["start"], periods=len(found["values"]), freq=found["step"]
    )
    return pd.Series(found["values"], index, name=name, dtype=float)


def planner(products=4, months=60, biased=1, ar=0.0, seed=0):
    """A long table. The first forecasts run low by one standard deviation of their errors."""
    rng, dates = np.random.default_rng(seed), pd.date_range("2020", periods=months, freq="MS")
    level = rng.uniform(200, 1000, (products, 1))
    actual = level * (1 + 0.1 * rng.standard_normal((products, months)))
    shocks = rng.standard_normal((products, months + 20))
    errors = lfilter([(1 - ar**2) ** 0.5], [1, -ar], shocks)[:, 20:]
    errors += (np.arange(products) < biased)[:, None]
    return pd.DataFrame({
        "Month": np.tile(dates, products),
        "Product": np.repeat([f"P{number}" for number in range(products)], months),
        "Actual": actual.ravel().round(1),
        "Forecast": (actual - 0.05 * level * errors).ravel().round(1),
    })  # fmt: skip
