"""Other forms of the everyday kinds, written as text here."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from benchmarks import cases
from mfb_app.data import ReadOptions, read_bytes
from tests.app.data.test_faults import load, said, warnings
from tests.samples import MONTHS, lines, table_text

RNG = np.random.default_rng(3)
Y = (50 + 5 * cases.noise(60, 3)).round(1)
OTHER = (20 + cases.noise(60, 4)).round(2)
DAYS = pd.date_range("2023-01-02", periods=60)
HOURS = pd.date_range("2023-10-28", periods=60, freq="h", tz="Europe/Berlin")
WEEKS = pd.date_range("2020-06-01", periods=60, freq="7D")
US_WEEKS = pd.date_range("2014-06-01", periods=60, freq="7D")
TIMES = pd.date_range("2023-05-15", periods=60, freq="h")
EVENTS = pd.Timestamp("2023-03-01") + pd.to_timedelta(np.sort(RNG.uniform(0, 40, 900)), "D").round(
    "s"
)
FARES = RNG.uniform(5, 40, 900).round(2)
BY_DAY = pd.Series(FARES, EVENTS).resample("D")
CHANNELS = np.column_stack([cases.at_lag(1, 0.8, 40, seed) for seed in range(6)]).round(3)


def csv(**columns):
    return pd.DataFrame(columns).to_csv(index=False)


def interval(start, value):
    return (
        f"{start:%d.%m.%Y %H:%M} - {start + pd.Timedelta('1h'):%d.%m.%Y %H:%M} (CET/CEST),{value}"
    )


FORMS = {
    "units before a unit price": (csv(Date=DAYS, Units=Y, Price=OTHER), "Units", Y, DAYS),
    "an id and a flag first":
        (csv(Date=DAYS, zip=RNG.integers(1e4, 9e4, 60), promo=Y > 50, Open=(Y > 45) * 1, Sales=Y),
         "Sales", Y, DAYS),
    "last year's sales": (csv(Date=DAYS, Sales=Y, **{"Sales last year": OTHER}), "Sales", Y, DAYS),
    "a high temperature": (csv(Date=DAYS, High=Y, Low=OTHER), "High", Y, DAYS),
    "a shop's returns": (csv(Date=DAYS, Sales=Y, Returns=OTHER), "Sales", Y, DAYS),
    "a gas named no": (csv(Date=DAYS, NO2=Y, O3=OTHER), "NO2", Y, DAYS),
    "response time": (csv(Date=DAYS, **{"Response time (ms)": Y}, errors=OTHER),
         "Response time (ms)", Y, DAYS),
    "trips, timed": (csv(pickup=EVENTS, fare=FARES), "fare, daily total", BY_DAY.sum(),
         BY_DAY.sum().index),
    "orders, newest first, with ids":
        (csv(order_id=np.arange(900)[::-1] + 7, date=EVENTS.date[::-1], customer=RNG.integers(1,
         200, 900).astype(str).astype(object) + "c",
             total=FARES[::-1]), "total, daily total", BY_DAY.sum(), BY_DAY.sum().index),
    "times alone": (csv(created=EVENTS), "Rows, daily count", BY_DAY.count(), BY_DAY.sum().index),
    "numbered tickets":
        (csv(ticket_no=RNG.permutation(900) + 5000, opened=EVENTS), "Rows, daily count",
                         BY_DAY.count(), BY_DAY.sum().index),
    "ratings by day": (csv(date=EVENTS.date, rating=FARES), "rating, daily mean", BY_DAY.mean(),
         BY_DAY.sum().index),
    "uneven readings": (csv(time=EVENTS, temperature=FARES), "temperature", FARES, EVENTS),
    "hours after a station": (csv(STATIONS_ID=433, MESS_DATUM=TIMES.strftime("%Y%m%d%H"), TT=Y),
         "TT", Y, TIMES),
    "a colon before the time": (csv(time=TIMES.strftime("%Y%m%d:%H%M"), P=Y), "P", Y, TIMES),
    "intervals over a clock change": (lines("MTU,Load\n", interval, HOURS, Y), "Load", Y,
         HOURS.tz_localize(None)),
    "weeks as intervals":
        (lines("Week,x\n", lambda d, v: f"{d:%F} - {d + pd.Timedelta('6D'):%F},{v}", WEEKS, Y),
         "x", Y, WEEKS),
    "ISO intervals": (lines("t,x\n", lambda d,
         v: f"{d:%FT%H:%M}Z/{d + pd.Timedelta('1h'):%FT%H:%M}Z,{v}", TIMES, Y), "x", Y, TIMES),
    "weeks as digits": (csv(yearweek=WEEKS.strftime("%G%V"), cases=Y), "cases", Y, WEEKS),
    "weeks in German": (csv(Woche=WEEKS.strftime("KW%V/%G"), Fälle=Y), "Fälle", Y, WEEKS),
    "a week 53 that ISO lacks":
        (csv(YEAR=[2014] * 31 + [2015] * 29, WEEK=[*range(23, 54), *range(1, 30)], ILI=Y), "ILI",
         Y, US_WEEKS),
    "months and years together":
        (csv(TIME=[*map(str, range(1998, 2003)), *MONTHS.strftime("%Y-%m")], Value=[*OTHER[:5],
         *Y]), "Value", Y, MONTHS),
    "stations in turn":
        (csv(station=["north"] * 60 + ["south"] * 60, date=pd.date_range("2023-01-02",
         periods=120), flow=[*Y, *OTHER]),
         "flow of north", Y, DAYS),
    "sensors that take turns":
        (csv(time=np.c_[TIMES, TIMES + pd.Timedelta("7s")].ravel(), sensor=["a", "b"] * 60,
         value=np.c_[Y, OTHER].ravel()), "a", Y, TIMES),
    "ids typed in several ways":
        (csv(date=DAYS.repeat(2), shop=["Main St", "Quay", "main st", "QUAY", "Main  St",
         "quay"] * 20, value=np.c_[Y, OTHER].ravel()),
         "Main St", Y, DAYS),
    "a month before the year":
        (lines("MON YR SST\n", lambda d, v: f"{d:%b %Y} {v}", MONTHS, Y), "SST", Y, MONTHS),
    "a remark on most rows":
        (lines("Station data for a farm.\nyyyy mm tmax\n", lambda d,
         v: f"{d:%Y %m} {v}" + " Provisional" * (d.year > 1998), MONTHS, Y),
         "tmax", Y, MONTHS),
    "a row of units": (lines("time,wind\nUTC,m/s\n", lambda d, v: f"{d},{v}", TIMES, Y), "wind",
         Y, TIMES),
    "degrees": (csv(date=DAYS, t=[f"{v}°C" for v in Y]), "t", Y, DAYS),
    "a unit and a decimal comma":
        (lines("Tag;Nitrat\n", lambda d, v: f"{d:%F};{v} mg/l".replace(".", ","), DAYS, Y),
         "Nitrat", Y, DAYS),
    "limits with a unit":
        (csv(date=DAYS, lead=["< 0.4 µg/L", ">90 µg/L", *(f"{v} µg/L" for v in Y[2:])]), "lead",
         [0.2, 90, *Y[2:]], DAYS),
    "units in one column": ("weight\n" + "\n".join(f"{v} kg" for v in Y), "weight", Y, None),
    "six channels, cut short": (table_text(CHANNELS) + "0.1 0.2\n", "Column 1", [*CHANNELS[:, 0],
         0.1], None),
    "a series a row, ragged":
        (table_text([[f"V{n}" for n in range(1, 62)], ["M1", *Y], ["M2", *OTHER[:40],
         *[""] * 20]], ","), "M1", Y, None),
    "a series a row, no header": (table_text([["sales", *Y], ["costs", *OTHER]], ","), "sales", Y,
         None),
}  # fmt: skip


@pytest.mark.parametrize("name", FORMS)
def test_form(name):
    text, title, values, dates = FORMS[name]
    series = load(text, transform="none")
    assert (series.title, series.missing) == (title, 0)
    assert_allclose(series.values, values)
    assert series.dates is None if dates is None else (series.dates == dates.to_numpy()).all()
    assert "repeated date" not in said(series)


def test_rows_can_be_asked_for_where_the_columns_could_be_the_series():
    rows = [[f"s{n}", *cases.noise(20, n).round(2)] for n in range(30)]
    text = table_text([["id", *(f"d_{n}" for n in range(1, 21))], *rows], ",")
    assert "set the layout to rows" in warnings(load(text))
    assert read_bytes(text.encode(), "f", ReadOptions(layout="rows")).names[:2] == ("s0", "s1")


def test_a_second_unit_is_named_and_not_read_as_the_first():
    series = load(csv(date=DAYS, w=["160 lb", *(f"{v} kg" for v in Y[1:])]))
    assert (len(series.values), '"160 lb"' in warnings(series)) == (59, True)
