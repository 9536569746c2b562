"""LAZ compression, by lazrs, the codec of laspy."""

from __future__ import annotations

import errno
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np

from ...core.errors import InputError
from ..opening import PathLike, size_of
from .dimensions import dimensions_of
from .header import LASZIP, POINT_SIZES, LasHeader, Record, damaged

_UNCHUNKED, _LAYERED = 1, 3
_ITEM_SIZES = {6: 20, 7: 8, 8: 6, 9: 29, 10: 30, 11: 6, 12: 8, 13: 29}
_ITEM_LAYERS = {10: 9, 11: 1, 12: 2, 13: 1}  # extra bytes have a layer each
_MAX_PARALLEL_CHUNK = 2**26
_MAX_EXTRA_BYTES = 4096


class Decompressor:
    def __init__(self, file: BinaryIO, header: LasHeader, path: PathLike) -> None:
        lazrs = _lazrs(path)
        self._path = path
        with self._blaming():
            parallel = _check_chunks(lazrs, file, header)
            file.seek(int(header.fields["points_start"]))
            codec = lazrs.ParLasZipDecompressor if parallel else lazrs.LasZipDecompressor
            self._codec = codec(file, header.find(LASZIP))

    def read_into(self, records: np.ndarray) -> None:
        with self._blaming():
            self._codec.decompress_many(records.reshape(-1))

    @contextmanager
    def _blaming(self) -> Iterator[None]:
        try:
            yield
        except (KeyboardInterrupt, SystemExit, MemoryError):
            raise
        except BaseException as error:  # a panic in Rust is no Exception
            raise damaged(self._path, "its compressed points are cut off or corrupt") from error


class Compressor:
    """`record` goes into the header; `start` is called where the points begin."""

    def __init__(self, header: LasHeader, path: PathLike) -> None:
        self._lazrs = _lazrs(path)
        self._path = path
        waveforms = header.point_format >= 9
        self._channel = dimensions_of(header)["scanner_channel"] if waveforms else None
        self._channels: set[int] = set()
        extra_bytes = header.point_size - POINT_SIZES[header.point_format]
        self._settings = self._lazrs.LazVlr.new_for_compression(header.point_format, extra_bytes)
        self.record = Record(*LASZIP, bytes(self._settings.record_data()))

    def start(self, file: BinaryIO) -> None:
        with self._as_system_error():
            self._codec = self._lazrs.ParLasZipCompressor(file, self._settings)

    def write(self, records: np.ndarray) -> None:
        if self._channel:
            self._channels.update(np.unique(self._channel.read(records)).tolist())
        if len(self._channels) > 1:  # lazrs 0.8 does not give such waveforms back unchanged
            raise InputError(
                f"{self._path} cannot be compressed without harming the waveforms of its "
                "several scanner channels. Write it as .las."
            )
        with self._as_system_error():
            self._codec.compress_many(records.reshape(-1))

    def finish(self) -> None:
        with self._as_system_error():
            self._codec.done()

    @contextmanager
    def _as_system_error(self) -> Iterator[None]:
        try:
            yield
        except self._lazrs.LazrsError as error:  # it hides why a write to the open file failed
            raise OSError(errno.ENOSPC, str(error)) from error


def _lazrs(path: PathLike) -> Any:
    try:
        import lazrs
    except ImportError:
        raise InputError(
            f"{path} is compressed (LAZ), which needs the Python packages laspy and lazrs. "
            f"{_how_to_install()} Then restart QGIS. Plain LAS files need neither."
        ) from None
    return lazrs


def _how_to_install() -> str:
    install = '-m pip install --user "laspy[lazrs]"'
    if sys.platform == "win32":
        return f"Open the OSGeo4W Shell from the Start menu and run: python {install}"
    if sys.platform == "darwin":
        return f"In Terminal, run: /Applications/QGIS.app/Contents/MacOS/bin/python3 {install}"
    if sys.prefix == "/app" or "/app/share/qgis/python" in sys.path:
        return f"In a terminal, run: flatpak run --command=python3 org.qgis.qgis {install}"
    return (
        f"In a terminal, run: /usr/bin/python3 {install} "
        "(on Debian and Ubuntu, add --break-system-packages)."
    )


def _check_chunks(lazrs: Any, file: BinaryIO, header: LasHeader) -> bool:
    """Whether chunks can be unpacked side by side. Raises if their sizes are impossible.

    lazrs takes memory on a file's word, and ends the whole process if it gets none.
    """
    settings = header.find(LASZIP)
    (method,), (item_count,) = (struct.unpack_from("<H", settings, at) for at in (0, 32))
    items = [struct.unpack_from("<HH", settings, 34 + 6 * item) for item in range(item_count)]
    if (
        sum(size for _, size in items) != header.point_size
        or any(_ITEM_SIZES.get(kind, size) != size for kind, size in items)
        or header.point_size > _MAX_EXTRA_BYTES
        or item_count > 8
    ):
        raise ValueError("the items do not make up a point")
    layered = method == _LAYERED or any(kind >= 10 for kind, _ in items)
    if method == _UNCHUNKED and not layered:
        return False
    chunks = _chunk_table(lazrs, file, header)
    if sum(points for points, _ in chunks) < header.count:
        raise ValueError("the chunks hold too few points")
    start = int(header.fields["points_start"]) + 8
    if start + sum(length for _, length in chunks) > size_of(file):
        raise ValueError("the chunks are longer than the file")
    if layered:
        layers = struct.Struct(f"<4x{sum(_ITEM_LAYERS.get(kind, size) for kind, size in items)}I")
        for _, length in chunks:
            file.seek(start + header.point_size)
            if length and sum(layers.unpack(file.read(layers.size))) > length:
                raise ValueError("the layers are longer than their chunk")
            start += length
    return max(points for points, _ in chunks) * header.point_size <= _MAX_PARALLEL_CHUNK


def _chunk_table(lazrs: Any, file: BinaryIO, header: LasHeader) -> list[tuple[int, int]]:
    """The number of points and of bytes in each chunk."""
    start, size = int(header.fields["points_start"]), size_of(file)
    file.seek(start)
    (table,) = struct.unpack("<q", file.read(8))
    if table == -1:  # written as a stream
        file.seek(size - 8)
        (table,) = struct.unpack("<q", file.read(8))
    if not start < table < size:
        raise ValueError("the chunk table is missing")
    file.seek(table)
    _, count = struct.unpack("<II", file.read(8))
    if count > size // header.point_size:
        raise ValueError("there are too many chunks")
    file.seek(start)
    return list(lazrs.read_chunk_table(file, lazrs.LazVlr(header.find(LASZIP))))
