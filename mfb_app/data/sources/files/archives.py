"""Zip and gzip files, unpacked within the limits."""

import gzip
import io
import re
import zipfile
import zlib
from contextlib import suppress

from mfb_app.config import MEGABYTE, limits
from mfb_app.data.notes import DataError, quoted
from mfb_app.data.sources.size_limits import check_unpacked_file, check_unpacked_size

_FAULTS = (zipfile.BadZipFile, zlib.error, ValueError, NotImplementedError, EOFError, OSError)
_ENCRYPTED, _UTF8 = 0x1, 0x800
_DAMAGED = "The archive is damaged or cut short. Download or pack it again."
# What is packed beside data: a Mac's own files, and the words that go with a data set.
_NO_TABLE = re.compile(
    r"(?i)(?:^|/)(?:\.(?!\.?/)|__MACOSX/|read_?me[^/]*$|licen[cs]e(?:[-_ ]\w+)?(?:\.txt)?$)"
    r"|\.(?:md|rst|pdf|docx?|html?|xml|png|jpe?g|gif|py|r|ipynb|ini|db)$"
)
_MOST_TABLES = 1000


class Zip:
    def __init__(self, data: bytes, damaged: str) -> None:
        """``damaged`` is what to say if it cannot be unpacked."""
        self._damaged = damaged
        try:
            self._file = zipfile.ZipFile(io.BytesIO(data))
        except _FAULTS:
            raise DataError(damaged) from None
        files = (member for member in self._file.infolist() if not member.filename.endswith("/"))
        self._members = {_name_of(member): member for member in files}
        #: By name: the unpacked size, beyond which nothing is read.
        self.sizes = {name: member.file_size for name, member in self._members.items()}

    def read(self, name: str) -> bytes:
        if name not in self.sizes:
            raise DataError(self._damaged)
        member = self._members[name]
        check_unpacked_file(member.file_size)
        if member.flag_bits & _ENCRYPTED:
            raise DataError(f"{quoted(name)} has a password. Unpack it, and load that file.")
        # Python unpacks the other methods without a bound.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise DataError(f"{quoted(name)} is packed by an unusual method. Unpack it first.")
        try:
            with self._file.open(member) as stream:
                return stream.read(member.file_size + 1)
        except _FAULTS:
            raise DataError(self._damaged) from None


def _name_of(member: zipfile.ZipInfo) -> str:
    """The zip command writes UTF-8 without saying so."""
    with suppress(UnicodeError):
        if not member.flag_bits & _UTF8:
            return member.filename.encode("cp437").decode()
    return member.filename


class Archive(Zip):
    """A zip of tables, each of which is a file of its own."""

    def __init__(self, data: bytes) -> None:
        super().__init__(data, _DAMAGED)
        self.names = tuple(n for n, size in self.sizes.items() if size and not _NO_TABLE.search(n))
        if not self.names:
            raise DataError("The zip archive holds no table. Pack a CSV file or a workbook.")
        if len(self.names) > _MOST_TABLES:
            raise DataError(
                f"The zip archive holds {len(self.names):,} files, over the limit of "
                f"{_MOST_TABLES:,}. Pack fewer."
            )
        #: Of all its tables, unpacked.
        self.size = sum(self.sizes[name] for name in self.names)
        check_unpacked_size(self.size)


def gunzipped(data: bytes) -> bytes:
    """Its stated size cannot be trusted, so it is read only as far as the limit."""
    most = min(limits().max_file_mb, limits().max_unpacked_mb) * MEGABYTE
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            size = 0
            # Counted first, so that one past the limit takes no memory.
            while size <= most and (piece := stream.read(MEGABYTE)):
                size += len(piece)
            check_unpacked_file(size)
            stream.seek(0)
            return stream.read(size)
    except DataError:
        raise
    except _FAULTS:
        raise DataError(_DAMAGED) from None
