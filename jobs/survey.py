"""Points from any source, cleaned and brought into one frame."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..core.arrays import Flags, Floats
from ..core.errors import InputError
from ..core.points import Points
from ..core.work import Work
from ..formats.points.reading import PointFile, ReadOptions, read_point_files
from ..formats.text.columns import Columns, parse_columns
from .crs import Crs, Frame, Geodesy, warn_of_height_systems

# No place or height on Earth is this large in any unit; squares of larger numbers overflow.
LARGEST_NUMBER = 1e15
_STRAY_IN_WIDTHS = 20
_WITHOUT_COLUMNS = (".las", ".laz", ".tif", ".tiff", ".vrt", ".img")


@dataclass(frozen=True, eq=False)
class Source:
    """Points as a layer or file holds them."""

    name: str
    points: Points
    crs: Crs


@dataclass(frozen=True, eq=False)
class Survey:
    """Points in the plane of `frame`. They were read in `crs`."""

    name: str
    points: Points
    frame: Frame
    crs: Crs


def usable(work: Work, name: str, faults: Mapping[str, Flags]) -> Flags:
    """The rows that have none of the faults. The others are counted aloud, by first fault."""
    keep = np.ones(len(next(iter(faults.values()))), dtype=bool)
    for reason, faulty in faults.items():
        count = int((keep & faulty).sum())
        if count:
            work.warn(f"{name}: {count:,} of {len(keep):,} left out: {reason}.")
        keep &= ~faulty
    return keep


def warn_of_strays(name: str, xy: Floats, work: Work) -> None:
    """A mistyped or missing position has no neighbours that could contradict its value."""
    some = xy[:: len(xy) // 10_000 + 1]
    some = np.sort(some[np.isfinite(some).all(axis=1)], axis=0)
    if len(some) < 10:
        return
    few = len(some) // 50 + 1
    low, high = some[few], some[-1 - few]
    reach = _STRAY_IN_WIDTHS * float((high - low).max())
    rows = np.unique(np.nonzero((xy < low - reach) | (xy > high + reach))[0])
    if reach and len(rows):
        east, north = xy[rows[0]]
        work.warn(
            f"{name}: {len(rows):,} of {len(xy):,} points lie far from all the others, such as at "
            f"{east:.10g}, {north:.10g}. If those positions are wrong, correct them or leave them "
            "out: they stretch the grid and can sway the fit."
        )


def chosen_columns(
    paths: Sequence[Path], typed: str, z_field: str, sigma_field: str, work: Work
) -> Columns | None:
    """Fields that are named along with files stand for the columns of those names."""
    columns = parse_columns(typed)
    if not (z_field or sigma_field):
        return columns
    if any(path.suffix.lower() in _WITHOUT_COLUMNS for path in paths):
        work.warn(
            "LAS files and rasters have no fields, so their own heights are taken and the chosen "
            "height or standard deviation field is not used for them."
        )
    columns = columns or Columns()
    return replace(columns, z=columns.z or z_field, sigma=columns.sigma or sigma_field)


def read_sources(
    paths: Sequence[Path], options: ReadOptions, fallback: Crs, geodesy: Geodesy, work: Work
) -> list[Source]:
    """The points of each file. `fallback` is the CRS of those that name none."""
    files = read_point_files(paths, options, work)
    return [source_of(file, fallback, geodesy, work) for file in files]


def source_of(file: PointFile, fallback: Crs, geodesy: Geodesy, work: Work) -> Source:
    name, crs = Path(file.path).name, geodesy.describe(file.crs)
    if file.crs and not crs.is_known:
        work.warn(f"The CRS that {name} names is not understood.")
    if not crs.is_known:
        crs = fallback
    elif fallback.is_known and fallback.name != crs.name:
        work.info(f"{name} names its own CRS, {crs.name}, so the chosen one is not used.")
    if not crs.is_known and file.in_degrees:
        work.warn(f"{name} has longitudes and latitudes but no CRS. WGS 84 is assumed.")
        crs = geodesy.describe("EPSG:4326")
    return Source(name, file.points, crs)


def leading_crs(sources: Sequence[Source]) -> Crs:
    """The first that states its heights, which all others can be held to; else the first known."""
    systems = (source.crs for source in sources)
    return max(systems, key=lambda crs: (crs.height_unit_size is not None, crs.is_known))


def into_frame(
    sources: Sequence[Source], frame: Frame | None, geodesy: Geodesy, work: Work
) -> list[Survey]:
    """Each source in `frame`, or else in the frame of the leading one."""
    for source in sources:
        largest = max(np.abs(part).max(initial=0) for part in (source.points.xy, source.points.z))
        if largest > LARGEST_NUMBER:
            raise InputError(
                f"{source.name} holds the number {largest:.3g}, which is no coordinate or height. "
                "If it stands for a missing value, empty it or leave those points out."
            )
        warn_of_strays(source.name, source.points.xy, work)
    crs = leading_crs(sources)
    if frame is None:
        alike = [source.points.xy for source in sources if source.crs == crs]
        frame = Frame.around(np.concatenate(alike), crs, geodesy, work).in_unit_of_heights(work)
    elif not frame.crs.heights:
        for source in sources:
            warn_of_height_systems(source.name, source.crs, crs, work)
    return [_admitted(source, frame, work) for source in sources]


def joined(surveys: Sequence[Survey]) -> Survey:
    """Surveys of one frame as one."""
    first = surveys[0]
    if len(surveys) == 1:
        return first
    points = Points.joined([survey.points for survey in surveys])
    return replace(first, name=f"{first.name} and {len(surveys) - 1} more", points=points)


def _admitted(source: Source, frame: Frame, work: Work) -> Survey:
    factor = frame.admit(source.name, source.crs, work, with_heights=True)
    points = source.points
    xy = frame.to_plane(points.xy, source.crs)
    if factor != 1:
        points = Points(
            xy, points.z * factor, None if points.sigma is None else points.sigma * factor
        )
    elif xy is not points.xy:
        points = replace(points, xy=xy)
    return Survey(source.name, points, frame, source.crs)
