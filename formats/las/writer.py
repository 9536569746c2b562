"""Writing LAS and LAZ files as a stream."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ..opening import PathLike
from ..safe_output import safe_output
from ..version import writer_name
from .dimensions import dimensions_of, stored_coordinates
from .header import (
    EXTENDED_RECORD,
    LASZIP,
    LAYOUT,
    POINT_SIZES,
    RECORD,
    SIGNATURE,
    LasHeader,
    Record,
    standard_size,
)
from .laz import Compressor

_LARGEST = 2**31 - 1
_WAVEFORMS = (b"LASF_Spec", 65535)
_SPATIAL_INDEX = (b"LAStools", 30)


def new_header() -> LasHeader:
    """LAS 1.4 with point format 6, to the tenth of a millimetre."""
    fields = np.zeros((), LAYOUT)
    fields["signature"], fields["version"] = SIGNATURE, (1, 4)
    fields["system"], fields["software"] = b"OTHER", writer_name().encode()
    today = date.today().timetuple()
    fields["day_and_year"] = today.tm_yday, today.tm_year
    fields["point_format"], fields["point_size"], fields["scale"] = 6, POINT_SIZES[6], 1e-4
    return LasHeader(fields)


def new_records(count: int) -> np.ndarray:
    """Unclassified single returns for `new_header`."""
    records = np.zeros((count, POINT_SIZES[6]), np.uint8)
    records[:, 14] = 0x11
    return records


def write_las(
    path: PathLike,
    header: LasHeader,
    chunks: Iterable[tuple[np.ndarray, Floats]],
    source: BinaryIO | None = None,
) -> int:
    """Write chunks of records with their new coordinates, and return the number of points.

    The rest is as in `header`, whose extended records are copied from `source`.
    """
    compressor = Compressor(header, path) if Path(path).suffix.lower() == ".laz" else None
    records = [record for record in header.records if _still_holds(record)]
    records += [compressor.record] if compressor else []
    preamble = header.user_data + b"".join(map(_packed, records)) + header.padding
    size = standard_size(header.minor_version)
    fields = header.fields.copy()
    fields["point_format"] = header.point_format | (0x80 if compressor else 0)
    fields["record_count"], fields["points_start"] = len(records), size + len(preamble)
    fields["header_size"] = size + len(header.user_data)
    tally = _Tally(header)
    with safe_output(path) as aside, open(aside, "wb") as file:
        file.write(bytes(size) + preamble)
        if compressor:
            compressor.start(file)
        for points, xyz in chunks:
            if not len(points):
                continue
            if not tally.count:
                _place_origin(fields, xyz)
            stored_coordinates(points)[:] = _quantised(xyz, fields, path)
            tally.add(points)
            if compressor:
                compressor.write(points)
            else:
                file.write(points.data)
        if compressor:
            compressor.finish()
        if source:
            _copy_extended_records(header, source, file, fields)
        tally.enter(fields)
        file.seek(0)
        file.write(fields.tobytes()[:size])
    return tally.count


class _Tally:
    """What the header says about the points."""

    def __init__(self, header: LasHeader) -> None:
        self._header = header
        self._return_number = dimensions_of(header)["return_number"]
        self._by_return = np.zeros(16, np.int64)
        self._extremes: list[list[tuple[int, int]]] = []
        self.count = 0

    def add(self, points: np.ndarray) -> None:
        self.count += len(points)
        self._by_return += np.bincount(self._return_number.read(points), minlength=16)
        self._extremes.append([(axis.min(), axis.max()) for axis in stored_coordinates(points).T])

    def enter(self, fields: np.ndarray) -> None:
        legacy = self._header.minor_version < 4 or bool(fields["legacy_count"])
        fields["count"], fields["by_return"] = self.count, self._by_return[1:]
        fields["legacy_count"] = self.count if legacy else 0
        fields["legacy_by_return"] = self._by_return[1:6] if legacy else 0
        fields["max_and_min"] = 0
        if self.count:
            corners = np.transpose(self._extremes, (0, 2, 1)).reshape(-1, 3)
            corners = corners * fields["scale"] + fields["offset"]
            fields["max_and_min"] = np.column_stack([corners.max(axis=0), corners.min(axis=0)])


def _still_holds(record: Record) -> bool:
    """An index of the points' places, as in COPC, is void once they have moved."""
    return record.user != b"copc" and record.key not in (LASZIP, _SPATIAL_INDEX)


def _packed(record: Record) -> bytes:
    start = (record.reserved, record.user, record.number)
    return RECORD.pack(*start, len(record.data), record.description) + record.data


def _in_degrees(xy: Floats) -> bool:
    return bool((np.abs(xy) <= (360, 90)).all())


def _place_origin(fields: np.ndarray, xyz: Floats) -> None:
    """Keep scale and offset where the whole cloud will fit, going by its first points."""
    extremes = np.clip(np.nan_to_num(fields["max_and_min"]), -1e20, 1e20)
    span = np.abs(extremes[:, 0] - extremes[:, 1])
    if not span.any():  # a new file, whose extent only the first points hint at
        span = np.ptp(xyz, axis=0)
        if _in_degrees(xyz[:, :2]):
            fields["scale"][:2] = 1e-9
        while (coarser := 10 * span / np.abs(fields["scale"]) > _LARGEST).any():
            fields["scale"][coarser] *= 10
    elif _in_degrees(xyz[:, :2]) and (np.abs(extremes[:2]) > 10_000).any():
        fields["scale"][:2], span[:2] = 1e-8, 0
    elif _in_degrees(extremes[:2].T) and (np.abs(xyz[:, :2]) > 10_000).any():
        fields["scale"][:2] = np.maximum(fields["scale"][:2], 1e-3)
    reach = np.abs(xyz - fields["offset"]).max(axis=0) + 2 * span
    step = 1e5 * np.abs(fields["scale"])
    shift = np.round(((xyz.min(axis=0) + xyz.max(axis=0)) / 2 - fields["offset"]) / step) * step
    fields["offset"] += np.where(reach / np.abs(fields["scale"]) > _LARGEST, shift, 0)


def _quantised(xyz: Floats, fields: np.ndarray, path: PathLike) -> Floats:
    stored = xyz - fields["offset"]
    stored /= fields["scale"]
    np.rint(stored, out=stored)
    if not (stored.min() >= -_LARGEST - 1 and stored.max() <= _LARGEST):
        raise InputError(
            f"The points lie too far apart for {path}, which stores them in steps of "
            f"{fields['scale'][0]:g}. Remove stray points, or split the cloud."
        )
    return stored


def _copy_extended_records(
    header: LasHeader, source: BinaryIO, file: BinaryIO, fields: np.ndarray
) -> None:
    records = [record for record in header.extended_records if _still_holds(record)]
    end = file.seek(0, 2)
    fields["extended_start"], fields["extended_count"] = end if records else 0, len(records)
    for record in records:
        if record.key == _WAVEFORMS:
            fields["waveform_start"] = file.tell()
        source.seek(record.start - EXTENDED_RECORD.size)
        length = EXTENDED_RECORD.size + record.length
        for done in range(0, length, 2**22):
            file.write(source.read(min(2**22, length - done)))
