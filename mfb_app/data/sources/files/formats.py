"""Tell a file's format from its content, since extensions lie."""

import io
import re
import zipfile
import zlib
from contextlib import suppress

from mfb_app.data.notes import DataError

SAVED_RECIPE = "recipe.json"
_UNPACK = "Unpack it, or pack it as .zip or .gz."
#: By its first bytes: what a file is, and how to get a table out of it.
_REFUSED = {
    rb"%PDF": ("a PDF", ""),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\x00|MM\x00\*|BM....\x00{4}|....ftyp": (
        "an image", "",
    ),
    rb"7z\xbc\xaf|Rar!|BZh[1-9]1AY|\xfd7zXZ|\x28\xb5\x2f\xfd": ("a compressed archive", _UNPACK),
    rb".{257}ustar": ("a tar archive", _UNPACK),
    rb"(?:\xef\xbb\xbf)?\s*<(?i:!doctype|html|table|\?xml|svg)": ("a web page or XML", ""),
    rb"New MicroTSP Workfile|EViews File": ("an EViews workfile", "In EViews, save it as CSV."),
    rb"RD[ABX][23]\n|X\n\x00\x00\x00": ("R data", "In R, export it with write.csv()."),
    rb"MATLAB \d\.\d MAT": ("a MATLAB file", "In MATLAB, export it with writematrix()."),
    rb"\$FL[23]": ("an SPSS file", "In SPSS, export it as CSV."),
    rb"\x00{12}\xc2\xea\x81\x60|HEADER RECORD\*": ("a SAS file", "In SAS, use PROC EXPORT."),
    rb"\x89HDF|CDF[\x01\x02\x05]": ("an HDF5 or NetCDF file", "Export the variable as CSV."),
    rb"ARROW1|FEA1": ("a Feather file", "Save it as Parquet."),
    rb"\x93NUMPY": ("a NumPy file", "Save it with numpy.savetxt()."),
    rb"\x80[\x04\x05]\x95|\x80[\x02\x03][c\]}(]": ("a Python pickle", "Save it as CSV or Parquet."),
    rb"SQLite format 3|....Standard (?:Jet|ACE) DB": ("a database", "Export the table as CSV."),
    rb"TDSm": ("a LabVIEW TDMS file", "Export it as text, or as .lvm."),
}  # fmt: skip
_JSON = rb'(?:\xef\xbb\xbf)?\s*(?:\[\s*){0,3}\{\s*["}]'


def refusal(what: str, remedy: str = "") -> DataError:
    return DataError(
        f"The file is {what}, not a table that can be read. {remedy} Use CSV, TSV, text, JSON, "
        "xlsx, xls, ods, Parquet, Stata or WAV.".replace("  ", " ")
    )


def zip_members(data: bytes) -> list[str] | None:
    """None unless it is a zip file that opens."""
    if data.startswith(b"PK"):
        with suppress(zipfile.BadZipFile, ValueError, NotImplementedError):
            return zipfile.ZipFile(io.BytesIO(data)).namelist()
    return None


def starts_as_a_saved_analysis(data: bytes) -> bool:
    return (data[:2], data[30:41]) == (b"PK", SAVED_RECIPE.encode())


def is_saved_analysis(data: bytes, name: str) -> bool:
    """Also one that is damaged, that was unpacked and packed again, or that is in a zip or gzip."""
    if name.lower().endswith(".mfb") or starts_as_a_saved_analysis(data):
        return True
    if data.startswith(b"\x1f\x8b"):
        with suppress(zlib.error):
            return starts_as_a_saved_analysis(zlib.decompressobj(31).decompress(data[:4096], 64))
    return saved_within(zip_members(data) or []) is not None


def saved_within(members: list[str]) -> str | None:
    """In a zip: the recipe of a saved analysis, in any one folder; or an .mfb, if that is all."""
    seen = [name for name in members if not re.search(r"(?:^|/)(?:\.[^./]|__MACOSX/)|/$", name)]
    if len(seen) == 1 and seen[0].lower().endswith(".mfb"):
        return seen[0]
    for name in sorted(seen, key=len):
        folder = name.removesuffix(SAVED_RECIPE)
        has_data = not folder or any(other.startswith(f"{folder}data/") for other in seen)
        if folder != name and folder[-1:] in ("", "/") and has_data:
            return name
    return None


def is_json(data: bytes) -> bool:
    """Beyond doubt. A bare list may be text all the same."""
    return bool(re.match(_JSON, data[:1000]))


def file_format(data: bytes) -> str:
    """ "text", "json", "workbook", "parquet", "stata", "wav", "zip" or "gzip"."""
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return "workbook" if _is_an_office_file(data) else "zip"
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return "workbook"
    if data.startswith(b"\x1f\x8b"):
        return "gzip"
    if data.startswith(b"PAR1") and data.endswith(b"PAR1"):
        return "parquet"
    if re.match(rb"(?:RIFF|RIFX|RF64)....WAVE", data[:12], re.DOTALL):
        return "wav"
    if re.match(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", data[:11]):
        return "stata"
    for signature, (what, remedy) in _REFUSED.items():
        if re.match(signature, data[:1000], re.DOTALL):
            raise refusal(what, remedy)
    return "json" if is_json(data) else "text"


def _is_an_office_file(data: bytes) -> bool:
    """One that does not open is known by the name of its first member."""
    names = zip_members(data) or [data[30:60].decode(errors="ignore")]
    parts = (
        r"(?i)/?(?:xl|word|ppt|docProps|_rels|META-INF)[/\\]|\[Content_Types|mimetype|content\.xml"
    )
    return any(re.match(parts, name) for name in names)
