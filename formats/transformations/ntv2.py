"""NTv2 grid shift files, `*.gsb`."""

from __future__ import annotations

import re
import struct
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from ...core.mesh.shift_grid import ShiftGrid
from ..opening import PathLike
from ..safe_output import safe_output

_RECORDS = 11
_UNKNOWN_ACCURACY = -1.0


@dataclass(frozen=True)
class Datum:
    name: str
    semi_major: float
    semi_minor: float


def write_ntv2(path: PathLike, grid: ShiftGrid, source: Datum, target: Datum) -> None:
    """Little-endian. The format counts longitude positive west, and runs from east to west."""
    family = grid.family()
    names = {member: f"G{number}" for number, member in enumerate(family, start=1)}
    parents = {child: names[member] for member in family for child in member.children}
    with safe_output(path) as aside, open(aside, "wb") as file:
        _write_records(
            file,
            NUM_OREC=_RECORDS,
            NUM_SREC=_RECORDS,
            NUM_FILE=len(family),
            GS_TYPE="SECONDS",
            VERSION="NTv2.0",
            SYSTEM_F=source.name,
            SYSTEM_T=target.name,
            MAJOR_F=float(source.semi_major),
            MINOR_F=float(source.semi_minor),
            MAJOR_T=float(target.semi_major),
            MINOR_T=float(target.semi_minor),
        )
        for member in family:
            _write_grid(file, member, names[member], parents.get(member, "NONE"))
        _write_records(file, END=0)


def _write_grid(file: BinaryIO, grid: ShiftGrid, name: str, parent: str) -> None:
    rows, columns = grid.cells
    west, south = map(float, grid.corner)
    step = float(grid.step)
    _write_records(
        file,
        SUB_NAME=name,
        PARENT=parent,
        CREATED="",
        UPDATED="",
        S_LAT=south,
        N_LAT=south + rows * step,
        E_LONG=-(west + columns * step),
        W_LONG=-west,
        LAT_INC=step,
        LONG_INC=step,
        GS_COUNT=(rows + 1) * (columns + 1),
    )
    nodes = np.full((rows + 1, columns + 1, 4), _UNKNOWN_ACCURACY, dtype="<f4")
    nodes[..., 0], nodes[..., 1] = grid.shifts[:, ::-1, 1], -grid.shifts[:, ::-1, 0]
    file.write(nodes.tobytes())


def _write_records(file: BinaryIO, **records: float | str) -> None:
    for key, value in records.items():
        file.write(key.ljust(8).encode("ascii"))
        if isinstance(value, str):
            file.write(re.sub(r"[^!-~]", "", value)[:8].ljust(8).encode("ascii"))
        else:
            file.write(struct.pack("<d" if isinstance(value, float) else "<i4x", value))
