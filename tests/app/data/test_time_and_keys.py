"""The time and the ids are what tells the rows apart. times_and_keys/ has made-up files."""

import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import wavfile

from mfb_app.data import ReadOptions, prepare, read_bytes, read_table
from mfb_app.data.preparing.totals import period_for_means
from mfb_app.notebook import explain
from tests.app.data.test_faults import warnings
from tests.released.record import printed

FOLDER = Path(__file__).parent / "times_and_keys"
#: The title, the count, the first and the last time, the number of ids, and a warning.
RIGHT = {
    "day_a_row.csv": ("All times of day", 1344, "2024-03-01T00:00 2024-03-28T23:30", 0, ""),
    "day_beside_stamp.csv": ("MW of EAST", 96, "2024-03-04T08 2024-03-08T07", 3, "sorted"),
    "day_beside_stamp.json":
        ("fields.consommation", 97, "2024-03-04T02 2024-03-05T02", 0, "sorted"),
    "decimal_years.csv": ("value", 520, "1991-02-06 2001-01-17", 0, ""),
    "epoch_before_1989.json": ("sales", 120, "1985-01-01 1994-12-01", 0, ""),
    "forecast_runs.csv":
        ("predicted_Price of horizon 7", 22, "2025-03-16T01 2025-04-06T01", 36, ""),
    "hour_ending.csv": ("Load (MWh)", 168, "2024-03-04T00 2024-03-10T23", 0, ""),
    "id_before_stamp.csv": ("amount, daily total", 200, "2024-01-03 2024-07-20", 0, ""),
    "issued_stamp.json": ("Forecast of Solar", 108, "2024-03-04T00 2024-03-05T02:45", 3, ""),
    "json_stat.json": ("value", 120, "2010-01-01 2019-12-01", 0, ""),
    "logger_units.dat": ("AirT_Avg", 120, "2024-05-19T00 2024-05-23T23", 0, ""),
    "one_day_us.csv": ("Gen MW", 288, "2025-02-01T00:05 2025-02-02T00:00", 0, ""),
    "record_types.csv": ("DEMAND_POE10 of AA1", 96, "2024-03-04T00 2024-03-05T23:30", 2, ""),
    "short_first.csv": ("Price of Birch", 33, "1990 2022", 2, ""),
    "start_interval.json": ("data of demand", 90, "2024-03-04T00 2024-03-05T20:30", 3, ""),
    "summary_then_data.csv": ("Activity", 600, "2024-02-04T11:45 2024-02-04T21:44", 0, "Skipped"),
    "three_equal_lists.json": ("a", 60, "2025-01-02T01:30:30 2025-01-02T01:45:15", 3, ""),
    "uneven_days.txt": ("MagR", 150, "1 150", 0, "are uneven"),
    "uneven_mjd.csv": ("mag", 150, "2017-09-05 2018-10-06", 0, "take means by period"),
    "zone_name.csv": ("acc", 120, "2024-05-07T00 2024-05-11T23", 0, ""),
}  # fmt: skip


def check(table, title, count, span, ids, warning):
    series = prepare(table)
    read = series.as_read
    assert (series.title, len(read.values), len(table.catalogue.ids)) == (title, count, ids)
    times = list(map(str, read.timeline.times[[0, -1]]))
    assert all(map(str.startswith, times, span.split())), times
    assert warning in warnings(series) if warning else not warnings(series)


@pytest.mark.parametrize("file", sorted(path.name for path in FOLDER.iterdir()))
def test_each_file_gets_its_right_reading(file):
    check(read_table(FOLDER / file), *RIGHT[file])


RNG = np.random.default_rng(0)
DAYS, HOURS = (
    pd.date_range("2023-01-02", periods=60),
    pd.date_range("2024-01-08", periods=96, freq="h"),
)
STAMPS = pd.Timestamp("2024-01-01") + pd.to_timedelta(np.sort(RNG.uniform(0, 60, 400)), "D").round(
    "s"
)
EPOCHS = (DAYS.astype("datetime64[s]").astype(int)).tolist()
MILLISECONDS_OF_MONTHS = (
    np.arange("1966", "1971", dtype="M8[M]").astype("M8[ms]").astype(int).tolist()
)
ISO = DAYS.strftime("%Y-%m-%d").tolist()
SIXTY, FOUR_DAYS = "2023-01-02 2023-03-02", "2024-01-08T00 2024-01-11T23"


def values(count):
    return (50 + RNG.standard_normal(count)).round(2).tolist()


def csv(**columns):
    return pd.DataFrame(columns).to_csv(index=False)


def cube(first_version):
    dimensions = {
        "Tid": {"category": {"index": [f"{2015 + m // 12}M{m % 12 + 1:02}" for m in range(48)]}},
        "Region": {"category": {"index": {"2": 1, "1": 0}, "label": {"1": "North", "2": "South"}}},
    }
    layout = {"id": ["Tid", "Region"], "size": [48, 2], "role": {"time": ["Tid"]}}
    if first_version:
        return {"dataset": {"dimension": dimensions | layout, "value": values(96)}}
    return {"dimension": dimensions, "value": values(96), **layout}


OTHER_FORMS = {
    "an invoice number, then two dates": (
        csv(
            invoice=45001 + np.arange(400),
            paid_at=STAMPS + pd.to_timedelta(RNG.integers(0, 9, 400), "D"),
            created_at=STAMPS,
            total=values(400),
        ),
        "total, daily total",
        60,
        "2024-01-01 2024-02-29",
        0,
        "",
    ),
    "an id like an epoch": (
        csv(ref=1_700_000_000 + 7 * np.arange(400), opened=STAMPS, amount=values(400)),
        "amount, daily total",
        60,
        "2024-01-01 2024-02-29",
        0,
        "",
    ),
    "serial numbers under created_at": (
        csv(
            order_id=10001 + np.arange(400),
            created_at=(STAMPS - pd.Timestamp("1899-12-30")) / pd.Timedelta("1D"),
            amount=values(400),
        ),
        "amount, daily total",
        60,
        "2024-01-01 2024-02-29",
        0,
        "",
    ),
    "an id and no dates": (
        csv(ticket_id=40001 + np.arange(60), wait=values(60)),
        "wait",
        60,
        "1 60",
        0,
        "",
    ),
    "a month beside the day": (
        csv(month=DAYS.strftime("%Y-%m"), sales=values(60), date=DAYS),
        "sales",
        60,
        SIXTY,
        0,
        "",
    ),
    "a week beside the day, for two shops": (
        csv(
            week_start=np.tile(DAYS - pd.to_timedelta(DAYS.day_of_week, "D"), 2),
            shop=np.repeat(["A", "B"], 60),
            day=np.tile(DAYS, 2),
            sales=values(120),
        ),
        "sales of A",
        60,
        SIXTY,
        2,
        "",
    ),
    "half hours counted from 1": (
        csv(
            SettlementDate=np.repeat(DAYS[:4], 48),
            SettlementPeriod=np.tile(np.arange(1, 49), 4),
            demand=values(192),
        ),
        "demand",
        192,
        "2023-01-02T00:00 2023-01-05T23:30",
        0,
        "",
    ),
    "HE, and a zone": (
        csv(
            Date=np.tile(HOURS.date, 2),
            Zone=np.repeat(["N", "S"], 96),
            HE=np.tile(HOURS.hour + 1, 2),
            Load=values(192),
        ),
        "Load of N",
        96,
        FOUR_DAYS,
        2,
        "",
    ),
    "the end before the start": (
        csv(interval_end=HOURS + pd.Timedelta("1h"), interval_start=HOURS, kwh=values(96)),
        "kwh",
        96,
        FOUR_DAYS,
        0,
        "",
    ),
    "Prophet's cross-validation": (
        csv(
            ds=np.concatenate([DAYS[at + 1 : at + 4] for at in range(40)]),
            yhat=values(120),
            y=values(120),
            cutoff=np.repeat(DAYS[:40], 3),
        ),
        "yhat of horizon 1",
        40,
        "2023-01-03 2023-02-11",
        3,
        "",
    ),
    "days in decimal years": (
        csv(time=(2021 + np.arange(400) / 365).round(6), flow=values(400)),
        "flow",
        400,
        "2021-01-01 2022-02-04",
        0,
        "",
    ),
    "Julian days": (csv(JD=2459946.5 + np.arange(60), flux=values(60)), "flux", 60, SIXTY, 0, ""),
    "negative epochs": (
        json.dumps({"rain": dict(zip(MILLISECONDS_OF_MONTHS, values(60), strict=True))}),
        "rain",
        60,
        "1966-01-01 1970-12-01",
        0,
        "",
    ),
    "Java's zoned stamps": (
        csv(at=HOURS.strftime("%Y-%m-%dT%H:%M+01:00[Europe/Paris]"), level=values(96)),
        "level",
        96,
        FOUR_DAYS,
        0,
        "",
    ),
    "JSON-stat 1": (json.dumps(cube(True)), "North", 48, "2015-01 2018-12", 2, ""),
    "JSON-stat 2": (json.dumps(cube(False)), "North", 48, "2015-01 2018-12", 2, ""),
    "a chart's reply": (
        json.dumps(
            {
                "chart": {
                    "result": [
                        {
                            "meta": {"symbol": "X"},
                            "timestamp": EPOCHS,
                            "indicators": {
                                "quote": [{"close": values(60), "volume": values(60)}],
                                "adjclose": [{"adjclose": values(60)}],
                            },
                        }
                    ]
                }
            }
        ),
        "adjclose",
        60,
        SIXTY,
        0,
        "",
    ),
    "categories and series": (
        json.dumps(
            {
                "xAxis": {"categories": ISO},
                "series": [{"name": n, "data": values(60)} for n in ("Tea", "Rice")],
            }
        ),
        "Tea",
        60,
        SIXTY,
        0,
        "",
    ),
    "hours and days": (
        json.dumps(
            {
                "hourly": {
                    "time": HOURS.strftime("%Y-%m-%dT%H:%M").tolist(),
                    "temperature": values(96),
                },
                "daily": {"time": ISO[:16], "rain": values(16)},
            }
        ),
        "temperature",
        96,
        FOUR_DAYS,
        0,
        '"daily" (16 rows)',
    ),
    "an epoch and a step": (
        json.dumps({"start": EPOCHS[0], "step": 86400, "values": values(60)}),
        "values",
        60,
        SIXTY,
        0,
        "",
    ),
    "clock times across": (
        pd.DataFrame(
            np.reshape(values(480), (20, 24)), DAYS[:20], HOURS[:24].strftime("%H:%M")
        ).to_csv(index_label="Date"),
        "All times of day",
        480,
        "2023-01-02T00 2023-01-21T23",
        0,
        "",
    ),
}


@pytest.mark.parametrize("name", OTHER_FORMS)
def test_other_forms_of_the_same_kinds(name):
    text, *right = OTHER_FORMS[name]
    check(read_bytes(text.encode(), "file"), *right)


TABLES = [
    pd.read_csv(io.StringIO(text), dtype=str)
    for text, *_ in OTHER_FORMS.values()
    if not text.startswith("{")
]


@given(
    st.sampled_from(TABLES),
    st.sampled_from(["order_id", "id", "ref", "Ticket", "No"]),
    st.sampled_from([1, 1990, 10_001, 45_000, 20_240_101, 1_700_000_000]),
    st.randoms(use_true_random=False),
)
def test_an_id_column_or_another_order_never_changes_the_dates(frame, name, first, random):
    def dates(table):
        read = read_bytes(table.to_csv(index=False).encode(), "file").dates
        return None if read is None else read.local.tolist()

    columns = list(frame)
    random.shuffle(columns)
    changed = frame[columns].copy()
    # Without real dates, bare numbers under a name that says nothing may be taken for some.
    if name not in frame and (name != "ref" or dates(frame)):
        changed.insert(random.choice([0, 0, len(columns)]), name, first + np.arange(len(frame)))
    assert dates(changed) == dates(frame)


def test_two_close_readings_get_a_warning_and_the_other_can_be_chosen():
    other = RNG.permutation(DAYS)
    text = csv(sampled=DAYS, counted=other + pd.Timedelta("9D"), cells=values(60)).encode()
    assert '"counted" would do as well' in warnings(prepare(read_bytes(text, "file")))
    chosen = read_bytes(text, "file", ReadOptions(date_column="counted"))
    assert (chosen.time_names, chosen.other_times) == (("counted",), ("sampled",))


def test_bare_numbers_are_a_time_only_with_a_warning():
    table = read_bytes(csv(x=45000 + np.arange(60), y=values(60)).encode(), "file")
    assert "Its name does not say so" in warnings(prepare(table))


def test_the_answer_names_the_time_column_and_the_other():
    text = printed(f"test {FOLDER / 'day_beside_stamp.json'} --draws 99").splitlines()[2]
    assert text == (
        'Dated by "fields.date_heure", 2024-03-04 02:00 to 2024-03-05 02:00. To use "fields.date" '
        "instead, set the date column."
    )


def test_a_cube_of_white_noise_has_no_trend():
    assert not explain(FOLDER / "json_stat.json", draws=99).findings


@pytest.mark.parametrize("member", ["./a.csv", "../a.csv", "licenses_issued.csv", "größe.csv"])
def test_a_zips_member_is_read_whatever_its_name(member):
    packed = io.BytesIO()
    stand_in = "x" * len(member.encode())
    with zipfile.ZipFile(packed, "w") as archive:
        for name in (stand_in, "other.csv", "LICENSE.txt"):
            archive.writestr(name, csv(day=DAYS, y=values(60)))
    # As the zip command writes it: UTF-8, without the flag that says so.
    content = packed.getvalue().replace(stand_in.encode(), member.encode())
    assert read_bytes(content, "a.zip", ReadOptions(sheet=member)).names == ("y",)


def test_a_wav_that_stops_within_a_frame_gives_its_whole_frames():
    wavfile.write(sound := io.BytesIO(), 8000, RNG.integers(-999, 999, (100, 2), dtype=np.int16))
    series = prepare(read_bytes(sound.getvalue()[:-7], "cut.wav"))
    assert (series.count, "cut short" in warnings(series)) == (98, True)


def test_the_means_that_are_offered_for_uneven_times_show_the_cycle():
    per = period_for_means(prepare(read_table(FOLDER / "uneven_mjd.csv")).dates)
    found = explain(FOLDER / "uneven_mjd.csv", per=per, how="mean", draws=99)
    assert (per, found.decomposition.parts[0].period) == ("day", pytest.approx(3.7, rel=0.01))
