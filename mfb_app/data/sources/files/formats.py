"""Tell a file's format from its content, since extensions lie."""

import io
import re
import zipfile
from contextlib import suppress

from mfb_app.data.notes import DataError

SAVED_RECIPE = "recipe.json"
_REFUSED = {
    rb"%PDF": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\x00|MM\x00\*|BM....\x00{4}|....ftyp": (
        "an image"
    ),
    rb"\x1f\x8b|7z\xbc\xaf|Rar!|BZh[1-9]1AY|\xfd7zXZ": "a compressed archive",
    rb"(?:\xef\xbb\xbf)?\s*<(?i:!doctype|html|table|\?xml|svg)": "a web page or XML",
    rb'(?:\xef\xbb\xbf)?\s*(?:\[\s*)?\{\s*"': "JSON",
}


def refusal(what: str) -> DataError:
    return DataError(
        f"The file is {what}, not a table that can be read. Use CSV, TSV, text, xlsx, xls, ods, "
        "Parquet, Stata or WAV."
    )


def is_saved_analysis(data: bytes, name: str) -> bool:
    """Also one that is damaged, or that was unpacked and packed again."""
    if name.lower().endswith(".mfb") or (data[:2], data[30:41]) == (b"PK", SAVED_RECIPE.encode()):
        return True
    if data.startswith(b"PK"):
        with suppress(zipfile.BadZipFile, ValueError, NotImplementedError):
            return SAVED_RECIPE in zipfile.ZipFile(io.BytesIO(data)).namelist()
    return False


def file_format(data: bytes) -> str:
    """ "text", "workbook", "parquet", "stata" or "wav"."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return "workbook"
    if data.startswith(b"PAR1") and data.endswith(b"PAR1"):
        return "parquet"
    if re.match(rb"(?:RIFF|RIFX|RF64)....WAVE", data[:12], re.DOTALL):
        return "wav"
    if re.match(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01", data[:11]):
        return "stata"
    for signature, what in _REFUSED.items():
        if re.match(signature, data[:1000], re.DOTALL):
            raise refusal(what)
    return "text"
