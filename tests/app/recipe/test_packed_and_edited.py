"""A saved analysis that was packed, edited by hand, or holds a model without terms."""

import gzip
import io
import json
import shutil
import zipfile

import pytest

from benchmarks import cases
from mfb_app.data import DataError, load_example
from mfb_app.notebook import explain


@pytest.fixture
def saved(tmp_path):
    explain(load_example("nile"), ar=1, seed=4, draws=99).save(path := tmp_path / "nile.mfb")
    return path


def zipped(path, members):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize("form", ["gzip", "zip", "folder"])
def test_it_keeps_its_choices_in_any_wrapping(saved, form, tmp_path):
    if form == "gzip":
        (packed := tmp_path / "a.gz").write_bytes(gzip.compress(saved.read_bytes()))
    elif form == "zip":
        packed = zipped(tmp_path / "a.zip", {"nile.mfb": saved.read_bytes(), "__MACOSX/._a": "x"})
    else:
        shutil.unpack_archive(saved, tmp_path / "nile", "zip")
        packed = shutil.make_archive(tmp_path / "a", "zip", tmp_path, "nile")
    assert explain(packed).sentence == explain(saved).sentence
    assert explain(load_example("nile"), recipe=packed).model == "ARIMA(1,0,0)"


def test_among_other_files_it_is_not_taken_for_a_table(saved, tmp_path):
    packed = zipped(tmp_path / "a.zip", {"a.mfb": saved.read_bytes(), "b.mfb": saved.read_bytes()})
    with pytest.raises(DataError, match="is a saved analysis"):
        explain(packed)


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [('"seed": 4', '"seed": "four"', '"seed"'), ('"seed": 4', '"level": 7', "level is 7"),
     ('"overview"', '"home"', '"page"'), ('"shown"', '"seen"', '"shown"'),
     ('"reading": {}', '"reading": {"sheet": 2}', '"sheet"'),
     ('"seed": 4', '"seed": 4,,', r"line \d+ of")],
)  # fmt: skip
def test_an_edit_that_spoils_it_is_named(saved, old, new, named):
    archive = zipfile.ZipFile(io.BytesIO(saved.read_bytes()))
    members = {name: archive.read(name) for name in archive.namelist()}
    members["recipe.json"] = members["recipe.json"].decode().replace(old, new)
    with pytest.raises(DataError, match=named):
        explain(zipped(saved, members))


def test_a_found_model_of_the_mean_alone_is_saved(tmp_path):
    found = explain(cases.noise(200, 0), find_model=True, draws=99)
    found.save(path := tmp_path / "noise.mfb")
    assert (explain(path).model, explain(path).sentence) == ("ARIMA(0,0,0)", found.sentence)
    assert "find_model" not in json.loads(zipfile.ZipFile(path).read("recipe.json"))["choices"]
