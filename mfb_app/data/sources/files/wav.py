"""A WAV file's channels, and its sampling rate."""

import io
import struct
import warnings

import numpy as np
import pyarrow as pa

from mfb_app.data.notes import DataError, Note
from mfb_app.data.reading.columns import Column
from mfb_app.data.sources.size_limits import check_shape


def _whole_frames(data: bytes) -> bytes:
    """A recorder that lost power may have stopped within a frame."""
    layout, start = data.find(b"fmt ", 0, 4096), data.find(b"data", 12) + 8
    if layout < 0 or start < 8 or not data.startswith(b"RIFF"):
        return data
    (frame,), (size,) = (
        struct.unpack_from("<H", data, layout + 20),
        struct.unpack_from("<I", data, start - 4),
    )
    return data if start + size <= len(data) else data[: len(data) - (len(data) - start) % frame]


def wav_columns(data: bytes, notes: list[Note]) -> tuple[list[Column], float]:
    from scipy.io import wavfile  # slow to import

    try:
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always")
            rate, samples = wavfile.read(io.BytesIO(_whole_frames(data)))
    except (ValueError, TypeError, EOFError, ArithmeticError, NameError, struct.error):
        rate, samples = 0, np.zeros(0)
    if rate <= 0:
        raise DataError("The WAV file is damaged or compressed. Save it again as PCM or float.")
    if any("EOF" in str(doubt.message) for doubt in doubts):
        notes.append(Note("The WAV file is cut short. What it holds was read.", warning=True))
    channels = samples.T if samples.ndim == 2 else samples[None]
    check_shape(channels.shape[1], len(channels))
    if channels.dtype.kind != "f":
        limits = np.iinfo(channels.dtype)
        half = (limits.max - limits.min + 1) / 2
        channels = (channels - (limits.min + half)) / half
        notes.append(Note("The samples are given as shares of full scale, from -1 to 1."))
    names = [f"Channel {number}" for number in range(1, len(channels) + 1)]
    arrays = (pa.array(channel.astype(float)) for channel in channels)
    return list(map(Column, names, arrays)), float(rate)
