"""A sampling rate from each place that files keep it, and what follows from it."""

import io
import json
import wave

import numpy as np
import pandas as pd
import pytest
from scipy.io import wavfile

from benchmarks import cases
from mfb_app.data import DataError, prepare, read_bytes
from mfb_app.data.preparing.unit import unit_symbol
from mfb_app.notebook import explain
from tests.app.ui.test_pages import boxes, opened, unfolded
from tests.released.record import printed

COUNT = 3000
STEPS = np.arange(COUNT)
SIGNAL = (cases.noise(COUNT, 0) + np.sin(2 * np.pi * STEPS / 25)).round(4)


def table(header="", **columns):
    return read_bytes((header + pd.DataFrame(columns).to_csv(index=False)).encode(), "signal.csv")


def stamps(step, digits=6):
    times = pd.date_range("2024-05-01 10:00", periods=COUNT, freq=step)
    return [text[: 20 + digits] for text in times.strftime("%Y-%m-%d %H:%M:%S.%f")]


@pytest.mark.parametrize(
    ("name", "times", "rate"),
    [
        ("time_s", STEPS / 2000, 2000),
        ("Time (ms)", STEPS, 1000),
        ("t [µs]", 12345 + 250 * STEPS, 4000),
        ("Seconds", STEPS / 128, 128),
        ("Time", STEPS / 500, 500),
        ("time_s", (STEPS / 48000).round(6), 48000),
        ("time_s", (STEPS / 4000).round(3), 4000),
        ("millis", 10 * STEPS + STEPS * 7 % 3, 100),
        ("Elapsed (min)", 5 * STEPS, 1 / 300),
        ("Timestamp", stamps("4ms"), 250),
        ("Timestamp", stamps("20833ns"), 48000),
        ("Timestamp", stamps("500us", 3), 2000),
        ("Timestamp", stamps("1min"), None),
        ("Time", STEPS, None),
        ("Reaction time (ms)", 300 + 20 * cases.noise(COUNT, 1), None),
    ],
)
def test_a_column_of_times_gives_the_rate(name, times, rate):
    series = prepare(table(**{name: times, "accel": SIGNAL}), "accel")
    assert series.spacing.rate == (rate and pytest.approx(rate, rel=5e-4))
    assert np.array_equal(series.on_grid().values, SIGNAL)


@pytest.mark.parametrize(
    ("header", "rate"),
    [
        ("Sample rate: 12000 Hz\n", 12000),
        ("# fs=25.6 kHz\n", 25600),
        ("Device,X1\nSampling Frequency (Hz),512\n", 512),
        ("Logger 7\nDelta_X,0.001000\n", 1000),
        ("Sample interval: 2 ms\n", 500),
        ("Exchange rate: 1.25\n", None),
    ],
)
def test_a_loggers_header_gives_the_rate(header, rate):
    assert prepare(table(header, x=SIGNAL, y=SIGNAL[::-1]), "x").spacing.rate == rate


@pytest.mark.parametrize("kind", ["int16", "uint8", "int32", "float32"])
def test_a_wav_file_gives_its_channels_and_rate(kind):
    sound, file = np.column_stack([SIGNAL, -SIGNAL]).clip(-3.5, 3.5) / 3.6, io.BytesIO()
    half = 1 if kind == "float32" else 2 ** (np.dtype(kind).itemsize * 8 - 1)
    wavfile.write(file, 8000, (half * (sound + (kind == "uint8"))).astype(kind))
    read = read_bytes(file.getvalue(), "hum.wav")
    series = prepare(read, "Channel 2")
    assert (read.names, series.spacing.rate) == (("Channel 1", "Channel 2"), 8000)
    assert series.values == pytest.approx(sound[:, 1], abs=0.01)


def test_a_damaged_wav_file_is_refused_or_read_as_far_as_it_goes():
    with wave.open(file := io.BytesIO(), "wb") as sound:
        sound.setparams((1, 2, 8000, 0, "NONE", ""))
        sound.writeframes((1000 * SIGNAL).astype("<i2").tobytes())
    whole = file.getvalue()
    for length in range(12, 70):
        with pytest.raises(DataError):
            read_bytes(whole[:length], "cut.wav")
    assert "cut short" in explain(read_bytes(whole[:2044], "cut.wav"), draws=99).warnings[0]


def test_dropped_samples_are_gaps_but_not_for_a_saved_report():
    kept = (STEPS < 1000) | (STEPS > 1012)
    read = table(time_s=STEPS[kept] / 100, x=SIGNAL[kept])
    assert (prepare(read).missing, prepare(read).spacing.rate) == (13, 100)
    with pytest.warns(UserWarning, match="rate=0"):
        saved = prepare(read, "x", transform="none", per="none", gaps="keep", afterwards="none")
    assert saved.missing == prepare(read, rate=0).missing == 0


def test_a_range_is_in_seconds_or_in_observations():
    signal = prepare(table(time_s=STEPS / 1000, x=SIGNAL), start=0.5, end="1.2 s")
    assert np.array_equal(signal.values, SIGNAL[500:1201])
    assert (signal.when(0, -1), signal.position("1")) == (["0.5 s", "1.2 s"], 500)
    plain = prepare(table(x=SIGNAL), start=101, end=300)
    assert np.array_equal(plain.values, SIGNAL[100:300])
    assert plain.when(0) == ["observation 101"]
    timed = prepare(
        table(Date=stamps("1min"), x=SIGNAL), start="2024-05-01 10:30", end="2024-05-01"
    )
    assert np.array_equal(timed.values, SIGNAL[30:840])
    with pytest.raises(DataError, match=r"runs from 0 to 2\.999, in seconds"):
        prepare(table(time_s=STEPS / 1000, x=SIGNAL), start=7)


def test_the_flag_gives_a_rate_to_any_file(tmp_path):
    (path := tmp_path / "x.csv").write_text(pd.DataFrame({"x": SIGNAL}).to_csv(index=False))
    command = ["test", str(path), "--json", "--draws", "99"]
    assert json.loads(printed([*command, "--rate", "2000"]))["rate"] == 2000
    assert json.loads(printed(command))["rate"] is None
    for bad in (-1, float("nan"), "fast"):
        with pytest.raises(DataError, match="values a second"):
            explain(path, rate=bad)


def test_the_link_and_the_control_give_one_too():
    app = unfolded(
        opened(example="sunspots", rate="100", start="0.5"), "Dates, gaps and later steps"
    )
    fields = {field.label: field for field in app.number_input}
    assert (fields["Sampling rate"].value, fields["From second"].value) == (100, 0.5)
    assert "the dates are not used" in boxes(app, "warning")
    assert fields["Sampling rate"].set_value(50).run().query_params["rate"] in ("50", ["50"])


@pytest.mark.parametrize(
    ("name", "symbol"),
    [("accel_g", "g"), ("Force (N)", "N"), ("use [kwh]", "kWh"), ("Water Temp, °C", "°C"),
     ("Sales (North)", ""), ("sensor_A", ""), ("group_g", "")],
)  # fmt: skip
def test_a_name_gives_the_unit_of_measure(name, symbol):
    assert unit_symbol(name) == symbol
