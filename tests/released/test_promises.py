"""What worked with a release still works. Each JSON file here was written by that release."""

import json
from collections import defaultdict

import pytest
from numpy.testing import assert_allclose

from mfb_app.ui.frame import PAGES
from mfb_app.ui.preferences import LINKABLE
from tests.released import record
from tests.samples import price_csv

# With a horizon the p-value is no rank, so its last digits vary with the processor.
_ROUNDING = 1e-10
RELEASES = {path.stem: json.loads(path.read_text()) for path in sorted(record.HERE.glob("*.json"))}


@pytest.fixture(params=RELEASES)
def release(request):
    return RELEASES[request.param]


def test_names_and_arguments(release):
    now = record.interface()
    assert set(release["interface"]) <= set(now)
    for name, old in release["interface"].items():
        if old is not None:
            new = now[name]
            positional = [p for p in old if p[1] == "POSITIONAL_OR_KEYWORD"]
            assert new[: len(positional)] == positional, name
            assert all(parameter in new for parameter in old), name
            assert all(p in old or p[2] is not None for p in new), f"{name} needs a new argument"


def recorded(section):
    """For each call or command, what every release that made it wrote down."""
    by_call = defaultdict(list)
    for release in RELEASES.values():
        for call, written in release[section].items():
            by_call[call].append(written)
    return by_call


NUMBERS, REPORTS = recorded("numbers"), recorded("reports")


@pytest.mark.parametrize("call", sorted(NUMBERS))
def test_seeded_numbers(call):
    new = record.numbers(call)
    for old in NUMBERS[call]:
        for field, values in old.items():
            assert_allclose(new[field], values, rtol=1e-7, atol=1e-12, err_msg=f"{call}.{field}")


def test_flags_and_their_choices(release):
    now = record.flags()
    for command, flags in release["flags"].items():
        for flag, choices in flags.items():
            assert set(choices) <= set(now[command][flag])


def test_pages_and_link_parameters(release):
    assert {"", "bands", "p_values", "sub_periods", "screen", "classroom"} <= set(PAGES)
    now = record.links()
    for name, old in release["links"].items():
        assert now[name]["default"] == old["default"]
        for text in old["values"]:
            assert record.as_text(LINKABLE[name].parse(text)) == text


@pytest.mark.parametrize("arguments", sorted(REPORTS))
def test_json_fields(arguments):
    new = record.report(arguments)["json"]
    for old in (written["json"] for written in REPORTS[arguments]):
        assert all(isinstance(new[name], type(value)) for name, value in old.items())
        for name in ("column", "transform", "afterwards", "nobs", "start", "end", "scale"):
            assert new[name] == old[name]
        assert new.get("scales_pvalue", new["pvalue"]) == old.get("scales_pvalue", old["pvalue"])
        assert old["settings"].items() <= new["settings"].items()
        for was, now in zip(old["tests"], new["tests"], strict=True):
            assert set(was) <= set(now)
            same = [name for name in was if name not in ("false_alarm_rate", "warning")]
            assert [now[name] for name in same] == pytest.approx([was[name] for name in same])


def test_json_fields_of_a_screen():
    rows = json.loads(record.printed("screen --example macro --json"))
    for release in RELEASES.values():
        for was, now in zip(release["screen"], rows, strict=False):
            assert all(isinstance(now[name], type(value)) for name, value in was.items())
            assert (now["column"], now["nobs"]) == (was["column"], was["nobs"])


@pytest.mark.parametrize("arguments", sorted(REPORTS))
def test_the_python_of_an_old_report_gives_that_reports_numbers(arguments, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "prices.csv").write_text(price_csv())
    results = {written["python"]: {} for written in REPORTS[arguments]}
    for code, names in results.items():
        exec(code, names)
    for written in REPORTS[arguments]:
        names = results[written["python"]]
        assert_allclose(names["verdict"].pvalue, written["json"]["pvalue"], rtol=_ROUNDING)
        expected = [row["pvalue"] for row in written["json"]["tests"]]
        assert_allclose([test.pvalue for test in names["tests"]], expected)


@pytest.mark.parametrize(
    "path", sorted(record.HERE.glob("saved/*.mfb")), ids=lambda path: path.name
)
def test_a_saved_analysis_of_each_format_opens_with_its_numbers(path):
    command = "screen" if "screen" in path.name else "test"
    now = json.loads(record.printed([command, str(path), "--json"]))
    then = json.loads(path.with_suffix(".json").read_text("utf-8"))
    for row, expected in zip(now if command == "screen" else [now], then, strict=True):
        assert row["mean"] == pytest.approx(expected.pop("mean"))
        assert_allclose(row["pvalue"], expected.pop("pvalue"), rtol=_ROUNDING)
        assert {name: row[name] for name in expected} == expected
