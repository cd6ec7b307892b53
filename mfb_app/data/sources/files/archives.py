"""The members of a zip file, unpacked within the limits."""

import io
import zipfile
import zlib

from mfb_app.data.notes import DataError, quoted
from mfb_app.data.sources.size_limits import check_unpacked_file

_FAULTS = (zipfile.BadZipFile, zlib.error, ValueError, NotImplementedError, EOFError, OSError)
_ENCRYPTED = 0x1


class Zip:
    def __init__(self, data: bytes, damaged: str) -> None:
        """``damaged`` is what to say if it cannot be unpacked."""
        self._damaged = damaged
        try:
            self._file = zipfile.ZipFile(io.BytesIO(data))
        except _FAULTS:
            raise DataError(damaged) from None
        #: By name: the unpacked size, beyond which nothing is read.
        self.sizes = {
            member.filename: member.file_size
            for member in self._file.infolist()
            if not member.filename.endswith("/")
        }

    def read(self, name: str) -> bytes:
        if name not in self.sizes:
            raise DataError(self._damaged)
        member = self._file.getinfo(name)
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
