"""Any text file as UTF-8 with plain line ends."""

import codecs
import re

from mfb_app.data import vocabulary
from mfb_app.data.notes import DataError, Note, quoted
from mfb_app.data.sources.files.formats import refusal

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CODE_PAGES = ("cp1252", "cp1250", "cp1254", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "big5")
_KNOWN_WORDS = vocabulary.DATE | vocabulary.CLOSE | vocabulary.LAST | vocabulary.PRICE


def as_utf8(data: bytes, encoding: str | None, notes: list[Note]) -> bytes:
    encoding = encoding or _unicode_encoding(data)
    if encoding is None:
        _refuse_binary(data)
        encoding = _code_page(data)
        notes.append(Note(f"The file is not in UTF-8, and was read as {encoding}."))
    if encoding != "ascii" or not data.isascii():
        try:
            data = data.decode(encoding).encode()
        except (UnicodeError, LookupError):
            raise DataError(
                f"The file cannot be read as {quoted(encoding)}. Save it as UTF-8, or set its "
                "encoding."
            ) from None
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x00\x1a")
    _refuse_binary(data)
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data


def _refuse_binary(data: bytes) -> None:
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", data[:4000])) > 3:
        raise refusal("binary data")


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    halves = start[::2], start[1::2]
    for encoding, (low, high) in (("utf-16-le", halves), ("utf-16-be", halves[::-1])):
        # Binary data have many zeros too, but not in every other byte alone.
        if high.count(0) > 0.8 * len(high) > 0 and low.count(0) < 0.1 * len(low):
            return encoding
    if data.isascii():
        return "ascii"
    return "utf-8" if _decodes(data, "utf-8") else None


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True


def _code_page(data: bytes) -> str:
    lines = [line for line in data[:200_000].splitlines() if not line.isascii()]
    sample = b"\n".join(lines[:50])
    # A header is too little text for statistics, so a known word in it counts for more.
    for encoding in CODE_PAGES:
        tokens = re.findall(r"\w+", sample.decode(encoding, "replace"))
        foreign = " ".join(token for token in tokens if not token.isascii() and len(token) > 1)
        if vocabulary.words(foreign) & _KNOWN_WORDS and _decodes(data, encoding):
            return encoding
    if re.search(rb"[\x80-\xff]{3}", sample):
        from charset_normalizer import from_bytes

        if (best := from_bytes(sample).best()) and _decodes(data, best.encoding):
            return best.encoding
    return "cp1252" if _decodes(data, "cp1252") else "latin-1"
