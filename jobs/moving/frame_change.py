"""A transformation from a file, with its two CRSs, made ready for some data."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.arrays import Flags, Floats
from ...core.errors import InputError
from ...core.frames.model import DistortionModel
from ...core.mesh.model import TriangleMesh
from ...core.mesh.units import Units
from ...core.moving.mover import Mover, Outside
from ...core.transformation import Transformation
from ...core.work import SERIAL, Work
from ...formats.opening import PathLike
from ...formats.transformations.reading import read_transformation
from ..crs import Crs, Frame, Geodesy, warn_of_height_systems
from ..run import Run

_LAST_ID = re.compile(
    r'(?:ID|AUTHORITY)\["(\w+)",\s*"?(\w+)"?\]\s*(?:,\s*REMARK\[.*\])?\]\s*$', re.S
)
_ANOTHER_FRAME = 1000.0  # a shift beyond this length cannot stay in the same CRS


@dataclass(frozen=True, eq=False)
class Passage:
    """How data get from their own CRS to `crs`. Lengths are in `unit`."""

    mover: Mover
    crs: Crs
    units: Units
    unit: str


@dataclass(frozen=True, eq=False)
class FrameChange:
    """A `model` that works from the plane of `source` to that of `target`."""

    model: Any
    source: Frame
    target: Frame

    @staticmethod
    def open(
        path: PathLike,
        geodesy: Geodesy,
        work: Work = SERIAL,
        source_crs: Crs | None = None,
        target_crs: Crs | None = None,
    ) -> FrameChange:
        """From a model, tinshift or FINELTRA file. A CRS that is given overrides the file's."""
        stored = read_transformation(path, work)
        ends = [(stored.crs, stored.projection), (stored.target_crs, stored.target_projection)]
        if stored.kind == "registration" and not stored.target_crs:
            ends[1] = ends[0]
        frames = []
        for (crs, plane), given in zip(ends, (source_crs, target_crs)):
            if given is not None and given.is_known:
                crs = given.wkt
            frames.append(Frame.stored(crs, plane, geodesy))
            if crs and not frames[-1].crs.is_known:
                work.warn(f"{path} names a CRS that is not known here: {crs[:60]}")
        if isinstance(stored.model, TriangleMesh):
            _warn_of_defects(stored.model, work)
        return FrameChange(stored.model, *frames)

    @property
    def units(self) -> Units:
        if isinstance(self.model, DistortionModel):
            return Units(self.model.settings.source_unit, self.model.settings.target_unit)
        return _units(self.source.plane, self.target.plane)

    @property
    def unit(self) -> str:
        return _length_unit(self.source.plane, self.target.plane)

    def passage(self, name: str, crs: Crs, inverse: bool, outside: Outside, work: Work) -> Passage:
        """For data in `crs`, which are brought into the CRS that the transformation starts from."""
        start, end = (self.target, self.source) if inverse else (self.source, self.target)
        if not crs.is_known and start.crs.is_known:
            work.warn(f"{name} names no CRS, so it is taken to be in {start.crs.name}.")
        if not crs.is_known or not start.crs.is_known or same_crs(crs, start.crs):
            entry = start.crs if start.crs.is_known else crs
        elif same_crs(crs, end.crs):
            raise InputError(
                f"{name} is already in {end.crs.name}, where the transformation from "
                f"{start.crs.name} ends. Turn INVERSE {'off' if inverse else 'on'} to go the other "
                "way, or assign the data their true CRS."
            )
        else:
            entry = crs
            work.warn(
                f"{name} is in {crs.name}, so PROJ first brings it into {start.crs.name}, where "
                "the transformation starts. Any error of that step adds to the result."
            )
        arrival = self._arrival(crs, entry, end.crs, work)
        self._check_heights(name, crs, start.crs, arrival, work)
        outer = (arrival, entry) if inverse else (entry, arrival)
        model: Transformation = self.model
        if start.is_local or end.is_local or (start.crs.is_known and entry is not start.crs):
            model = _Converted(self, *outer)
        return Passage(
            Mover(model, inverse, outside), arrival, _units(*outer), _length_unit(*outer)
        )

    def _check_heights(self, name: str, crs: Crs, start: Crs, arrival: Crs, work: Work) -> None:
        moves = self.model.moves_heights
        other = start if moves else arrival
        if not (crs.is_known and other.is_known):
            return
        if crs.has_height_unit_of(other):
            if moves:
                warn_of_height_systems(name, crs, other, work)
        elif not moves:
            work.warn(f"Any heights of {name} keep their unit, which may not suit {other.name}.")
        elif crs.height_unit_size and other.height_unit_size:
            raise InputError(
                f"The heights of {name} ({crs.name}) are in another unit than those that the "
                f"transformation moves ({other.name}). Reproject the data, with their heights, "
                "into that CRS first."
            )
        else:
            work.warn(
                f"{name} ({crs.name}) and the transformation ({other.name}) differ in their units. "
                "Heights are shifted in the transformation's unit: check that they are in it."
            )

    def _arrival(self, crs: Crs, entry: Crs, end: Crs, work: Work) -> Crs:
        if end.is_known:
            if self.model.moves_heights or crs.heights == end.heights:
                return end
            # Heights pass through, so they must not be labelled as those of the other frame.
            return crs if same_crs(crs, end) else self.source.geodesy.describe(end.horizontal_wkt)
        probe = getattr(self.model, "outline", getattr(self.model, "source", np.zeros((0, 2))))[:1]
        far = len(probe) and np.abs(self.model.trend_only(probe) - probe).max() > _ANOTHER_FRAME
        start = self.source.crs if self.source.crs.is_known else self.target.crs
        kept = Crs() if far else start if start.is_known else entry
        fate = f"stays in {kept.name}" if kept.is_known else "has none"
        work.warn(f"The transformation names no CRS for its result, so the output {fate}.")
        return kept


def open_change(run: Run, name: str = "MODEL") -> FrameChange:
    path = run.required_file(name)
    return FrameChange.open(
        path, run.geodesy, run.work, run.crs("SOURCE_CRS"), run.crs("TARGET_CRS")
    )


def code_of(wkt: str) -> str:
    """Such as EPSG:2056; empty if the CRS has no code."""
    found = _LAST_ID.search(wkt)
    return f"{found[1]}:{found[2]}" if found else ""


def same_crs(first: Crs, second: Crs) -> bool:
    """Whether both are known and, heights aside, alike."""
    labels = [code_of(crs.horizontal_wkt) or crs.horizontal_wkt for crs in (first, second)]
    return first.is_known and labels[0] == labels[1]


def _units(source: Crs, target: Crs) -> Units:
    """A frame without a CRS is taken to have the other's unit."""
    pair = [crs if crs.is_known else other for crs, other in ((source, target), (target, source))]
    return Units(*(None if crs.is_geographic else crs.unit_size for crs in pair))


def _length_unit(source: Crs, target: Crs) -> str:
    crs = target if target.is_known else source
    return "m" if crs.is_geographic else crs.unit


def _warn_of_defects(mesh: TriangleMesh, work: Work) -> None:
    repeats = len(mesh.source) - len(np.unique(mesh.source, axis=0))
    if repeats or mesh.collapsed.any():
        work.info(
            f"The mesh repeats {repeats:,} points, and {mesh.collapsed.sum():,} of its triangles "
            "have no area. They are kept, and cover no ground."
        )
    if mesh.flipped.any():
        x, y = mesh.source[mesh.triangles[mesh.flipped][0, 0]]
        work.warn(
            f"{mesh.flipped.sum():,} of the mesh's triangles turn over, the first near {x:.8g}, "
            f"{y:.8g}. There, two places go to one, and the inverse may return the other."
        )


@dataclass(frozen=True, eq=False)
class _Converted:
    """A transformation as seen from other CRSs than those that it works in."""

    change: FrameChange
    source_crs: Crs
    target_crs: Crs

    @property
    def moves_heights(self) -> bool:
        return bool(self.change.model.moves_heights)

    def forward(self, source: Floats, work: Work = SERIAL) -> Floats:
        return self._leave(self.change.model.forward(self._enter(source, False), work), False)

    def inverse(self, target: Floats, work: Work = SERIAL) -> Floats:
        return self._leave(self.change.model.inverse(self._enter(target, True), work), True)

    def covers(self, coordinates: Floats, inverse: bool = False) -> Flags:
        covered: Flags = self.change.model.covers(self._enter(coordinates, inverse), inverse)
        return covered

    def trend_only(self, coordinates: Floats, inverse: bool = False) -> Floats:
        moved = self.change.model.trend_only(self._enter(coordinates, inverse), inverse)
        return self._leave(moved, inverse)

    def covariance(self, source: Floats, work: Work = SERIAL) -> Floats | None:
        covariance: Floats | None = self.change.model.covariance(self._enter(source, False), work)
        if covariance is None:
            return None
        scale = np.ones(covariance.shape[-1])
        scale[:2] = self.change.target.plane.length_unit_size / self.target_crs.length_unit_size
        return covariance * np.outer(scale, scale)

    def _enter(self, coordinates: Floats, inverse: bool) -> Floats:
        frame, crs = self._side(inverse)
        return frame.to_plane(coordinates, crs)

    def _leave(self, coordinates: Floats, inverse: bool) -> Floats:
        frame, crs = self._side(not inverse)
        return frame.from_plane(coordinates, crs)

    def _side(self, target: bool) -> tuple[Frame, Crs]:
        if target:
            return self.change.target, self.target_crs
        return self.change.source, self.source_crs
