"""No output costs the user a file."""

import os
import resource
from pathlib import Path

import pytest

from mfb_app.cli import main
from mfb_app.data import DataError, load_example
from mfb_app.notebook import explain
from tests.samples import price_csv

NILE = ["test", "--example", "nile", "--draws", "99"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for month in ("jan", "feb", "mar"):
        Path(f"{month}.csv").write_text(price_csv())


@pytest.mark.parametrize(
    "command",
    ["screen --report jan.csv feb.csv mar.csv", "screen --save jan.csv feb.csv mar.csv",
     "test --ar 1 --residuals jan.csv feb.csv", "test --parts jan.csv feb.csv"],
)  # fmt: skip
def test_a_forgotten_name_replaces_no_file_of_another_kind(command, capsys):
    assert main(command.split()) == 2
    assert "was not overwritten" in capsys.readouterr().err
    assert Path("jan.csv").read_text() == price_csv()


def test_two_outputs_never_share_a_name(capsys):
    assert main([*NILE, "--report", "out", "--save", "./out"]) == 2
    assert ("both name" in capsys.readouterr().err, Path("out").exists()) == (True, False)


def test_each_output_replaces_its_own_kind_through_a_link_and_keeps_its_mode():
    command = [
        *NILE,
        "--ar",
        "1",
        "--report",
        "a",
        "--save",
        "b",
        "--residuals",
        "c",
        "--parts",
        "d",
    ]
    Path("b").symlink_to("kept.mfb")
    assert main(command) == 0
    Path("a").chmod(0o600)
    assert main([*command, "--seed", "1"]) == 0
    assert (Path("a").stat().st_mode & 0o777, explain("kept.mfb").verdict.seed) == (0o600, 1)


def test_a_save_that_fails_leaves_the_earlier_file_whole():
    explain(load_example("nile"), draws=99).save("kept.mfb")
    before, later = Path("kept.mfb").read_bytes(), explain(load_example("co2"), draws=99)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (500, limits[1]))
    try:
        with pytest.raises(DataError, match="cannot be written"):
            later.save("kept.mfb")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert Path("kept.mfb").read_bytes() == before
    assert sorted(os.listdir()) == ["feb.csv", "jan.csv", "kept.mfb", "mar.csv"]
