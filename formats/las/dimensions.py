"""Where each attribute lies in a point record. The names are those that laspy uses."""

from __future__ import annotations

import struct
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from .header import POINT_SIZES, LasHeader

_EXTRA_BYTES = (b"LASF_Spec", 4)
_EXTRA_LAYOUT = struct.Struct("<2xBB32s76xd16xd48x")
_EXTRA_TYPES = ("u1", "i1", "<u2", "<i2", "<u4", "<i4", "<u8", "<i8", "<f4", "<f8")
_COLOUR_START = {2: 20, 3: 28, 5: 28, 7: 30, 8: 30, 10: 30}


@dataclass(frozen=True)
class Dimension:
    """A number at byte `start`; or `bits` bits of it, from bit `shift` up."""

    start: int
    dtype: str = "u1"
    shift: int = 0
    bits: int = 0
    scaling: tuple[float, float] | None = None

    def read(self, records: np.ndarray) -> np.ndarray:
        """Its values in records of shape (n, bytes)."""
        values = _field(records, self.start, self.dtype, 1)[:, 0]
        if self.bits:
            return (values >> self.shift) & (2**self.bits - 1)
        if self.scaling is None:
            return values
        with np.errstate(all="ignore"):
            return values.astype(float) * self.scaling[0] + self.scaling[1]


_COMMON = {"intensity": Dimension(12, "<u2"), "user_data": Dimension(17)}
_FORMATS_0_TO_5 = {
    "return_number": Dimension(14, bits=3),
    "number_of_returns": Dimension(14, shift=3, bits=3),
    "scan_direction_flag": Dimension(14, shift=6, bits=1),
    "edge_of_flight_line": Dimension(14, shift=7, bits=1),
    "classification": Dimension(15, bits=5),
    "synthetic": Dimension(15, shift=5, bits=1),
    "key_point": Dimension(15, shift=6, bits=1),
    "withheld": Dimension(15, shift=7, bits=1),
    "scan_angle_rank": Dimension(16, "i1"),
    "point_source_id": Dimension(18, "<u2"),
}
_FORMATS_6_TO_10 = {
    "return_number": Dimension(14, bits=4),
    "number_of_returns": Dimension(14, shift=4, bits=4),
    "synthetic": Dimension(15, bits=1),
    "key_point": Dimension(15, shift=1, bits=1),
    "withheld": Dimension(15, shift=2, bits=1),
    "overlap": Dimension(15, shift=3, bits=1),
    "scanner_channel": Dimension(15, shift=4, bits=2),
    "scan_direction_flag": Dimension(15, shift=6, bits=1),
    "edge_of_flight_line": Dimension(15, shift=7, bits=1),
    "classification": Dimension(16),
    "scan_angle": Dimension(18, "<i2"),
    "point_source_id": Dimension(20, "<u2"),
    "gps_time": Dimension(22, "<f8"),
}


def dimensions_of(header: LasHeader) -> dict[str, Dimension]:
    """Every attribute besides the coordinates and the waveform."""
    point_format = header.point_format
    found = {**_COMMON, **(_FORMATS_0_TO_5 if point_format < 6 else _FORMATS_6_TO_10)}
    if point_format in (1, 3, 4, 5):
        found["gps_time"] = Dimension(20, "<f8")
    if point_format in _COLOUR_START:
        bands = ("red", "green", "blue", "nir")[: 4 if point_format in (8, 10) else 3]
        for index, band in enumerate(bands):
            found[band] = Dimension(_COLOUR_START[point_format] + 2 * index, "<u2")
    return {**_extra_dimensions(header), **found}


def stored_coordinates(records: np.ndarray) -> np.ndarray:
    """The integer X, Y and Z, as a view of shape (n, 3)."""
    return _field(records, 0, "<i4", 3)


def coordinates(records: np.ndarray, header: LasHeader) -> Floats:
    xyz = stored_coordinates(records) * header.fields["scale"]
    xyz += header.fields["offset"]
    return xyz


def _field(records: np.ndarray, start: int, dtype: str, count: int) -> np.ndarray:
    size = records.shape[1]
    layout = np.dtype(
        {"names": ["v"], "formats": [(dtype, (count,))], "offsets": [start], "itemsize": size}
    )
    return records.reshape(-1).view(layout)["v"]


def _extra_dimensions(header: LasHeader) -> dict[str, Dimension]:
    data = header.find(_EXTRA_BYTES)
    data = data[: len(data) - len(data) % _EXTRA_LAYOUT.size]
    found, start = {}, POINT_SIZES[header.point_format]
    for kind, options, name, scale, offset in _EXTRA_LAYOUT.iter_unpack(data):
        if kind == 0:  # undescribed bytes, whose number stands in place of the options
            start += options
            continue
        extra_items, index = divmod(kind - 1, len(_EXTRA_TYPES))
        end = start + (extra_items + 1) * np.dtype(_EXTRA_TYPES[index]).itemsize
        if not extra_items and end <= header.point_size:
            scaling = (scale if options & 8 else 1.0, offset if options & 16 else 0.0)
            found[name.split(b"\0")[0].decode(errors="replace")] = Dimension(
                start, _EXTRA_TYPES[index], scaling=scaling if options & 24 else None
            )
        start = end
    return found
