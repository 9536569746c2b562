"""FINELTRA triangle files, `*.dat`: triangles by point name, then the points in both frames."""

from __future__ import annotations

import datetime
import re

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.mesh.locator import doubled_areas
from ...core.mesh.model import TriangleMesh
from ...core.work import SERIAL, Work
from ..model_file import StoredModel
from ..opening import PathLike
from ..safe_output import safe_output
from ..text.fixed_width import coordinate, coordinate_field, split_lines
from ..version import writer_name

_TITLE_LINES = 3
_END = "-999"
_NAME_WIDTH = 14
_CORNER_COLUMNS = (7, 22, 37)
_ENCODING = "cp1252"
_Line = tuple[int, str]


def parse_fineltra(text: str, work: Work = SERIAL) -> StoredModel:
    """The mesh of the triangles in force. Switzerland's two frames are known by their numbers."""
    triangle_lines, *point_lines = _blocks(text)
    numbers, corners = _triangles(triangle_lines, work)
    frames = [_points(lines, work) for lines in point_lines]
    used = {name for trio in corners for name in trio}
    for frame, points in zip(("source", "target"), frames):
        missing = sorted(used - points.keys())
        if missing:
            raise InputError(
                f"{len(missing)} points of its triangles have no {frame} coordinates, such as "
                f"'{missing[0]}'. Add them, or check whether the file is cut off."
            )
    rows = {name: row for row, name in enumerate(name for name in frames[0] if name in used)}
    source, target = (np.array([points[name] for name in rows]) for points in frames)
    triangles = np.array([[rows[name] for name in trio] for trio in corners])
    mesh = TriangleMesh(source, target, triangles, tuple(rows), np.array(numbers))
    crs, target_crs = _swiss_frames(source, target)
    if crs:
        work.info(f"FINELTRA files name no CRS. By its numbers this one is {crs} to {target_crs}.")
    return StoredModel("mesh", mesh, crs=crs, target_crs=target_crs)


def write_fineltra(
    path: PathLike, mesh: TriangleMesh, frames: tuple[str, str], work: Work = SERIAL
) -> TriangleMesh:
    """Write the file, with the `frames`' names as titles. Returns the mesh as it was rounded."""
    names = mesh.vertex_names
    if len(set(names)) < len(names) or not all(map(_fits, names)):
        work.warn(
            f"FINELTRA needs distinct point names of up to {_NAME_WIDTH} Western characters, so "
            "the points are numbered instead."
        )
        names = tuple(str(row + 1) for row in range(len(names)))
    clockwise = doubled_areas(mesh.source[mesh.triangles]) < 0
    triangles = np.where(clockwise[:, None], mesh.triangles[:, ::-1], mesh.triangles)
    year = datetime.date.today().year
    source_title, target_title = (" ".join(frame.split()) for frame in frames)
    lines = [
        f"FINELTRA triangles, written by {writer_name()}",
        f"From {source_title} to {target_title}",
        "Number Point 1        Point 2        Point 3        Year",
    ]
    for number, trio in zip(mesh.triangle_numbers.tolist(), triangles.tolist()):
        lines.append(f"{number:<7}" + "".join(f"{names[row]:<15}" for row in trio) + str(year))
    for title, xy in ((source_title, mesh.source), (target_title, mesh.target)):
        decimals = next((d for d in range(3, 9) if np.abs(xy - xy.round(d)).max() < 1e-9), 9)
        lines += [_END, f"$$PK {title}"]
        for name, place in zip(names, xy.tolist()):
            fields = "".join(coordinate_field(value, decimals) for value in place)
            lines.append(f"{name:<15}{fields} {year}")
    text = "\r\n".join([*lines, _END, ""])
    with safe_output(path) as aside:
        aside.write_bytes(text.encode(_ENCODING, errors="replace"))
    written: TriangleMesh = parse_fineltra(text).model
    return written


def _fits(name: str) -> bool:
    western = name.encode(_ENCODING, errors="replace").decode(_ENCODING) == name
    plain = name.isprintable() and name == name.strip() and not name.startswith("$$")
    return western and plain and 0 < len(name) <= _NAME_WIDTH


def _blocks(text: str) -> list[list[_Line]]:
    """The numbered lines of the triangles, the source points and the target points."""
    blocks: list[list[_Line]] = [[]]
    ended = False
    lines = split_lines(text.rstrip("\x1a"))
    for number, raw in enumerate(lines, start=1):
        line = raw.rstrip()
        if line.lstrip().upper().startswith("$$PK"):
            blocks.append([])
            ended = False
        elif line.strip() == _END:
            ended = True
        elif line and not ended:
            blocks[-1].append((number, line))
        elif line and len(blocks) < 3:
            raise InputError(f"Line {number} follows {_END}, where a title $$PK must stand.")
    if len(blocks) != 3:
        raise InputError(
            f"It has {len(blocks) - 1} blocks of coordinates under a title $$PK, and FINELTRA "
            "needs two: the source's and the target's. Is the file cut off?"
        )
    if not ended and not lines[-1].endswith(("\r", "\n")):
        raise InputError(f"It ends without {_END}, in line {len(lines)}. Is the file cut off?")
    return blocks


def _triangles(lines: list[_Line], work: Work) -> tuple[list[int], list[list[str]]]:
    numbers: list[int] = []
    corners: list[list[str]] = []
    eliminated = 0
    this_year = datetime.date.today().year
    for number, line in lines:
        trio = [line[start : start + _NAME_WIDTH].strip() for start in _CORNER_COLUMNS]
        apart = not any(line[start + _NAME_WIDTH :][:1].strip() for start in _CORNER_COLUMNS)
        ending = line[57:61].strip() or "0"
        if not (line[:7].strip().isdecimal() and all(trio) and apart and ending.isdecimal()):
            if (
                not corners
                and not eliminated
                and (number <= _TITLE_LINES or not line[:7].strip().isdecimal())
            ):
                continue
            raise InputError(
                f"Line {number} is no triangle: it needs a number in columns 1-7 and point names "
                "in 8-21, 23-36 and 38-51, padded with spaces."
            )
        if 0 < int(ending) <= this_year:
            eliminated += 1
        else:
            numbers.append(int(line[:7].strip()))
            corners.append(trio)
    if eliminated:
        work.info(f"Left out {eliminated} triangles that the file marks as eliminated.")
    if not corners:
        raise InputError("It has no triangle in force. Check the lines before the first -999.")
    return numbers, corners


def _points(lines: list[_Line], work: Work) -> dict[str, tuple[float, float]]:
    versions: dict[str, dict[int, tuple[float, float]]] = {}
    for number, line in lines:
        name, rest = line[:_NAME_WIDTH].strip(), line[_NAME_WIDTH:].split()
        if rest and len(re.findall("[.,]", rest[0])) == 2:  # full fields touch
            rest = [line[15:27], *line[27:].split()]
        east, north = (coordinate(field) for field in [*rest, "", ""][:2])
        if not name or east is None or north is None or line[_NAME_WIDTH] != " ":
            raise InputError(
                f"Line {number} is no point: it needs a name in columns 1-14, east in 16-27 and "
                "north in 28-39, padded with spaces."
            )
        year = int(rest[2]) if len(rest) > 2 and re.fullmatch(r"\d{4}", rest[2]) else 0
        if versions.setdefault(name, {}).setdefault(year, (east, north)) != (east, north):
            raise InputError(
                f"Line {number} gives the point '{name}' a second position. Remove one of them."
            )
    revised = sum(len(set(years.values())) > 1 for years in versions.values())
    if revised:
        work.warn(f"{revised} points have coordinates of several years. The latest are used.")
    return {name: years[max(years)] for name, years in versions.items()}


def _swiss_frames(source: Floats, target: Floats) -> tuple[str, str]:
    """LV95 is LV03 plus 2,000 and 1,000 km, within a few metres."""
    frames = ("EPSG:21781", "EPSG:2056")
    for old, new, pair in ((source, target, frames), (target, source, frames[::-1])):
        in_country = ((old >= [400e3, 0]) & (old <= [900e3, 400e3])).all()
        if in_country and np.abs(new - old - [2e6, 1e6]).max() < 10:
            return pair[0], pair[1]
    return "", ""
