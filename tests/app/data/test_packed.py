"""JSON, JSON Lines, gzip and zip; and the formats that are refused by name."""

import gzip
import io
import json
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import cases
from mfb_app.data import DataError, ReadOptions, prepare, read_bytes, read_table
from mfb_app.data.sources.files.inspecting import memory_needed
from tests.app.data.test_roles import FOLDER
from tests.released.record import printed

FRAME = pd.DataFrame(
    {"date": pd.date_range("2024", periods=40).astype(str), "sales": cases.noise(40, 0).round(6)}
)
CSV, RECORDS = FRAME.to_csv(index=False).encode(), FRAME.to_dict("records")
INDEXED = FRAME.set_index("date")


def zipped(**members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def as_json(document):
    return json.dumps(document, indent=1).encode()


FORMS = {
    "records": as_json(RECORDS),
    "columns": as_json(FRAME.to_dict("list")),
    "under a key": as_json({"status": "ok", "links": [{"a": 1}], "result": {"data": RECORDS}}),
    "after a page's details": as_json([{"page": 1}, RECORDS]),
    "rows": as_json([list(FRAME), *FRAME.to_numpy().tolist()]),
    "by date": as_json({"Meta": {"a": "b"}, "Days": INDEXED.astype(str).to_dict("index")}),
    "lines": FRAME.to_json(orient="records", lines=True).encode(),
    "in UTF-16": json.dumps(RECORDS).encode("utf-16"),
    **{way: INDEXED.to_json(orient=way).encode() for way in ("index", "split", "table")},
    "pandas": INDEXED.set_axis(pd.to_datetime(INDEXED.index)).to_json(date_format="iso").encode(),
    "gzip": gzip.compress(CSV),
    "lines in gzip": gzip.compress(FRAME.to_json(orient="records", lines=True).encode()),
    "zip": zipped(**{"README.md": "# Hi", "__MACOSX/._a.csv": b"\0\5", "data/a.csv": CSV}),
    "gzip in a zip": zipped(**{"a.csv.gz": gzip.compress(CSV)}),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_series(form):
    series = prepare(read_bytes(FORMS[form], "mine"))
    assert (series.column, series.labels([0, -1])) == ("sales", ["2024-01-01", "2024-02-09"])
    np.testing.assert_array_equal(series.values, FRAME["sales"])
    assert memory_needed(FORMS[form]) >= 10 * len(CSV)


def test_a_zip_of_several_tables_is_several_files(tmp_path):
    other = FRAME.assign(sales=cases.noise(40, 1)).to_csv(index=False)
    (path := tmp_path / "all.zip").write_bytes(
        zipped(**{"a.csv": CSV, "b.csv": other, "c.txt": "?"})
    )
    rows = json.loads(printed(f"screen {path} --json --draws 99"))
    assert [(row["column"], row["nobs"]) for row in rows] == [
        ("a.csv: sales", 40), ("b.csv: sales", 40), ("c.txt", None)
    ]  # fmt: skip
    assert 'Read "a.csv", one of the archive\'s 3 files' in read_table(path).notes[0].text
    chosen = prepare(read_table(path, ReadOptions(sheet="b.csv")))
    assert chosen.values == pytest.approx(cases.noise(40, 1))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (as_json(RECORDS)[:700], r"not valid at line \d+"),
        (FORMS["lines"] + b"{oops\n", "not valid at line 41"),
        (b'{"name": "x", "size": 3}', "no list of records"),
        (b'{"a":' * 50_000, "nested too deeply"),
        (FORMS["gzip"][:200], "damaged or cut short"),
        (FORMS["zip"][:300], "damaged or cut short"),
        (zipped(**{"README.md": "# Hi"}), "holds no table"),
        (gzip.compress(gzip.compress(gzip.compress(CSV))), "within archives"),
        (gzip.compress(b"RDX3\nX\n\0\0\0\3"), r"R data.*write\.csv"),
        (b"MATLAB 5.0 MAT-file" + bytes(200), "MATLAB file.*writematrix"),
        (b"$FL2@(#) IBM SPSS" + bytes(200), "an SPSS file"),
        ((FOLDER / "format_eviews.wf1").read_bytes(), "an EViews workfile"),
        (b"Unheard of" + bytes(3000) + b"\1\2", "binary data"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_gets_its_cause_and_no_advice_about_encodings(data, message):
    with pytest.raises(DataError, match=message) as refused:
        read_bytes(data, "mine")
    assert "encoding" not in str(refused.value)


def test_the_limits_hold_for_what_is_unpacked(monkeypatch):
    large = b"1.5\n" * 300_000
    monkeypatch.setenv("MFB_MAX_FILE_MB", "1")
    for data in (gzip.compress(large), zipped(a=large)):
        with pytest.raises(DataError, match="unpacks to more than the limit of 1 MB"):
            read_bytes(data, "mine")
    monkeypatch.setenv("MFB_MAX_COLUMNS", "50")
    with pytest.raises(DataError, match="60 columns"):
        read_bytes(as_json([{f"key{number}": 1} for number in range(60)]), "mine")


_CELLS = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3)
_DOCUMENTS = st.recursive(
    _CELLS,
    lambda inner: (
        st.lists(inner, max_size=3).map(lambda items: items * 9)
        | st.dictionaries(
            st.sampled_from(["data", "columns", "index", "2024", "", "\ud800"]), inner
        )
    ),
    max_leaves=8,
)


@settings(max_examples=60)
@given(_DOCUMENTS)
def test_any_json_gives_a_table_or_a_message(document):
    try:
        assert read_bytes(json.dumps({"data": document}).encode(), "mine").names
    except DataError as error:
        assert str(error).endswith(".")  # noqa: PT017
