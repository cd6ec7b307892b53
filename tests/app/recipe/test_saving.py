"""A saved analysis gives the same numbers again, on its own data or on next week's."""

import json
import zipfile

import numpy as np
import pandas as pd
import pytest

from benchmarks import cases
from mfb_app.cli import main
from mfb_app.data import DataError, fetch_ticker, load_example, saved_table, simulated_table
from mfb_app.notebook import explain
from mfb_app.report.snippet import python_snippet
from tests.released.record import printed
from tests.samples import planner


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    planner().to_csv("monday.csv", index=False, sep=";", decimal=",")


def result(arguments):
    return json.loads(printed(f"{arguments} --json"))


def repacked(path, change=lambda record: None, **members):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    change(record := json.loads(parts["recipe.json"]))
    with zipfile.ZipFile("changed.mfb", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in (parts | {"recipe.json": json.dumps(record)} | members).items():
            archive.writestr(name, content)
    return "changed.mfb"


@pytest.mark.parametrize(
    "flags",
    [
        "monday.csv --column P1 --minus Forecast --decimal comma --start 2020-03 --level 0.02",
        "monday.csv --column P2 --regressor Forecast --ar 1 --shifts 2022-01 --steady --seed 4",
        "monday.csv --per quarter --how mean --no-demean --wavelet d4 --name Mine",
        "--example gdp --find-model --against 1984",
        "--example machine --end 1.5 --max-scale 3",
    ],
)
def test_a_saved_analysis_gives_the_same_result(flags):
    first = result(f"test {flags} --draws 99 --save kept.mfb")
    assert result("test kept.mfb") == first
    assert explain("kept.mfb").verdict.pvalue == first["pvalue"]


def test_it_holds_the_file_as_it_was_and_readable_choices(tmp_path):
    result("test monday.csv --column P1 --ar 2 --draws 99 --save kept.mfb")
    with zipfile.ZipFile("kept.mfb") as archive:
        record = json.loads(archive.read("recipe.json"))
        assert archive.read("data/monday.csv") == (tmp_path / "monday.csv").read_bytes()
    assert record["version"] == 1
    assert record["choices"] == {"column": "P1", "draws": 99, "ar": 2, "residuals": True}


def test_flags_take_the_place_of_saved_choices_even_at_their_default():
    result("test monday.csv --level 0.1 --seed 3 --ar 1 --draws 99 --save kept.mfb")
    again = result("test kept.mfb --level 0.05 --ar 0")
    assert (again["settings"]["level"], again["settings"]["seed"], again["model"]) == (
        0.05,
        3,
        None,
    )


def test_data_that_were_never_a_file_come_back_digit_for_digit(yahoo):
    hours = pd.date_range("2024-03-30", periods=90, freq="h", tz="Europe/Berlin")
    gappy = cases.with_gaps(cases.noise(90, 0), "at random", 0.1, 0)
    frame = pd.DataFrame({'a "b",\nc': gappy, "note": ["", "x,\ny", "null"] * 30}, hours)
    prices = fetch_ticker("AB", "2015-01-01", "2015-12-31")
    for data in (frame, gappy, prices, simulated_table("N4", 60), load_example("macro")):
        (first := explain(data, draws=99)).save("kept.mfb")
        again = explain("kept.mfb")
        np.testing.assert_array_equal(again.result.series.values, first.result.series.values)
        assert (repr(again), again.notes) == (repr(first), first.notes)


def test_the_python_of_a_reopened_analysis_runs_beside_the_saved_file(tmp_path):
    first = result("test monday.csv --column P1 --draws 99 --save kept.mfb")
    (tmp_path / "monday.csv").unlink()
    exec(python_snippet(explain("kept.mfb").result), names := {})
    assert names["verdict"].pvalue == first["pvalue"]
    assert saved_table("kept.mfb").source == "monday.csv"


def test_what_was_detected_then_holds_if_detection_changes():
    result("test monday.csv --draws 99 --save kept.mfb")
    path = repacked("kept.mfb", lambda record: record["detected"].update(transform="difference"))
    assert (result("test kept.mfb")["transform"], result(f"test {path}")["transform"]) == (
        "none",
        "difference",
    )


def test_next_weeks_export_gets_the_choices_that_still_fit():
    planner().assign(Price=np.arange(240) % 7).to_csv("first.csv", index=False)
    planner(months=64).iloc[lambda rows: rows.index % 64 > 9].to_csv("next.csv", index=False)
    choices = "--column P1 --ar 1 --regressor Forecast --draws 99 --seed 2"
    result(f"test first.csv {choices} --regressor Price --shifts 2020-06,2023-01 --save kept.mfb")
    carried = result("test next.csv --recipe kept.mfb")
    by_hand = result(f"test next.csv {choices} --shifts 2023-01")
    assert (carried["pvalue"], carried["model"]) == (by_hand["pvalue"], by_hand["model"])
    misfits = [text for text in carried["warnings"] if "does not fit these data" in text]
    assert [text.split('"')[1] for text in misfits] == ["2020-06", "Price"]
    assert explain("next.csv", recipe="kept.mfb").verdict.pvalue == carried["pvalue"]


def test_a_column_or_a_reading_option_that_is_gone_is_named():
    result("test monday.csv --column P3 --separator semicolon --seed 5 --draws 99 --save kept.mfb")
    planner(products=2).to_csv("next.csv", index=False)
    carried = result("test next.csv --recipe kept.mfb")
    assert carried["settings"]["seed"] == 5
    assert 'Separator = "semicolon" does not fit' in " ".join(carried["warnings"])
    assert 'Column = "P3" does not fit' in " ".join(carried["warnings"])


@pytest.mark.parametrize("flags", ["monday.csv --errors", "monday.csv other.csv --per quarter"])
def test_a_saved_screen_gives_the_same_rows(flags):
    planner(seed=1).to_csv("other.csv", index=False)
    first = result(f"screen {flags} --draws 99 --save kept.mfb")
    assert result("screen kept.mfb") == first
    assert "mfb screen tests them all" in printed("test kept.mfb")


def test_one_products_choices_are_run_on_every_product():
    result("test monday.csv --column P1 --minus Forecast --ar 1 --draws 99 --save kept.mfb")
    rows = result("screen monday.csv --recipe kept.mfb")
    by_hand = result("screen monday.csv --minus Forecast --draws 99")
    assert [row["mean"] for row in rows] == [row["mean"] for row in by_hand]
    assert "does not fit it" in rows[0]["notes"][0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda record: record.update(version=2), "later version .* format 2"),
        (lambda record: record.update(version="1"), "damaged"),
        (lambda record: record.pop("data"), "damaged"),
        (lambda record: record.update(choices=[1]), "choice|damaged"),
        (lambda record: record.update(page=None), "damaged"),
        (lambda record: record["choices"].update(ar="__import__('os')"), "damaged"),
        (lambda record: record["choices"].update(regressors=[[1]]), "damaged"),
        (lambda record: record["choices"].update(colour="red"), 'choice "colour"'),
        (lambda record: record["choices"].update(draws=10**9), "draws"),
        (lambda record: record["data"][0].update(path="../monday.csv"), "damaged"),
        (lambda record: record["data"][0].update(reading={"sheet": 3}), "damaged"),
        (lambda record: record["data"][0].pop("file"), "damaged"),
    ],
)  # fmt: skip
def test_a_faulty_recipe_gets_a_message(change, message):
    explain("monday.csv", draws=99).save("kept.mfb")
    with pytest.raises(ValueError, match=message):
        explain(repacked("kept.mfb", change))


def test_damage_anywhere_gives_a_message_or_the_same_table(tmp_path, capsys):
    explain("monday.csv", draws=99).save("kept.mfb")
    whole, rng = (tmp_path / "kept.mfb").read_bytes(), np.random.default_rng(0)
    for at in [*rng.integers(len(whole), size=20), *range(len(whole) - 140, len(whole), 3)]:
        for content in (whole[:at], whole[:at] + bytes([whole[at] ^ 0xFF]) + whole[at + 1 :]):
            (tmp_path / "bad.mfb").write_bytes(content)
            try:
                assert saved_table("bad.mfb").file.content == (tmp_path / "monday.csv").read_bytes()
            except DataError:
                continue
    (tmp_path / "renamed.zip").write_bytes(whole[:900])
    assert main(["test", "renamed.zip"]) == 2
    assert "saved analysis is damaged" in capsys.readouterr().err


def test_its_data_have_the_limits_of_any_file(monkeypatch):
    explain("monday.csv", draws=99).save("kept.mfb")
    monkeypatch.setenv("MFB_MAX_FILE_MB", "1")
    with pytest.raises(DataError, match="unpacks to more than the limit of 1 MB"):
        explain(repacked("kept.mfb", **{"data/monday.csv": b"1\n" * 2**20}))
    with open("kept.mfb", "rb") as nested, pytest.raises(DataError, match="not a table"):
        explain(repacked("kept.mfb", **{"data/monday.csv": nested.read()}))
    monkeypatch.setenv("MFB_MAX_ROWS", "100")
    with pytest.raises(DataError, match="240 rows"):
        explain("kept.mfb")
