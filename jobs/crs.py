"""Coordinate reference systems, and the plane in which the mathematics is done."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..core.arrays import Floats
from ..core.errors import InputError
from ..core.work import Work

METRES_PER_DEGREE = 111_195.0  # along a meridian
SHORT_UNITS = {"metre": "m", "meter": "m", "foot": "ft", "us survey foot": "US ft"}
_UNIT_SIZES = {"metre": 1.0, "foot": 0.3048, "US survey foot": 1200 / 3937}
# The projections of world and web maps, whose scale is true on one parallel only.
_CYLINDRICAL = re.compile(r'METHOD\["(Popular Visualisation|Mercator|Equidistant Cylindrical)')


@dataclass(frozen=True)
class Crs:
    """What terrafit needs to know of a CRS. `Crs()` is none at all.

    `unit_size` is in metres, or in degrees if the CRS is geographic. `heights` names the height
    system and `height_unit_size` is in metres, where the CRS states them.
    """

    wkt: str = ""
    name: str = "no CRS"
    horizontal_wkt: str = ""
    is_geographic: bool = False
    unit: str = "units"
    unit_size: float = 1.0
    heights: str = ""
    height_unit_size: float | None = None

    @property
    def is_known(self) -> bool:
        return bool(self.wkt)

    @property
    def length_unit_size(self) -> float:
        """In metres, of the unit that lengths are given in."""
        return 1.0 if self.is_geographic else self.unit_size

    def has_height_unit_of(self, other: Crs) -> bool:
        """Heights whose unit is not stated are likely in that of the lengths."""
        sizes = (crs.height_unit_size or crs.length_unit_size for crs in (self, other))
        return _alike(*sizes)


class Geodesy(Protocol):
    """PROJ, as the front end has it. Coordinates are (n, 2), east first. Thread-safe."""

    def describe(self, definition: str) -> Crs:
        """The CRS of a WKT, a PROJ string or a code; `Crs()` if that is empty or unknown."""

    def local_projection(self, crs: Crs, longitude: float, latitude: float) -> Crs:
        """A stereographic projection in metres about a place, on a geographic CRS's datum."""

    def in_unit(self, crs: Crs, name: str, size: float) -> Crs:
        """The same projection without heights, in a unit of `size` metres."""

    def transform(self, xy: Floats, source: Crs, target: Crs) -> Floats:
        """Not finite where a place cannot be transformed."""

    def old_wkt(self, crs: Crs) -> str:
        """Version 1, as LAS and GeoPackage files want it."""


@dataclass(frozen=True)
class Frame:
    """The user's `crs`, which outputs are in, and the `plane` that the core works in.

    They are the same unless the user's CRS is in degrees, or has its heights in another unit.
    """

    crs: Crs
    plane: Crs
    geodesy: Geodesy

    @staticmethod
    def around(xy: Floats, crs: Crs, geodesy: Geodesy, work: Work) -> Frame:
        """The frame for data at these places. The log says what it is."""
        if not crs.is_known:
            work.warn(
                "The data name no CRS, so their coordinates are taken as planar and the outputs "
                "have none. Set a CRS if you know it, above all for data in degrees."
            )
            return Frame(crs, crs, geodesy)
        if not crs.is_geographic:
            work.info(f"CRS: {crs.name}. Lengths are in {crs.unit}.")
            _warn_of_scale(xy, crs, geodesy, work)
            return Frame(crs, crs, geodesy)
        plane = geodesy.local_projection(crs, *_centre(xy, crs))
        work.info(
            f"{crs.name} is in degrees, so the work is done in metres in a local projection: "
            f"{plane.name}. Outputs stay in {crs.name}."
        )
        return Frame(crs, plane, geodesy)

    def in_unit_of_heights(self, work: Work) -> Frame:
        """Slopes, turns and volumes need one unit in all three directions."""
        size = self.crs.height_unit_size
        if size is None or _alike(size, self.plane.unit_size):
            return self
        name = next((n for n, s in _UNIT_SIZES.items() if math.isclose(s, size)), f"{size:g} m")
        plane = self.geodesy.in_unit(self.plane, name, size)
        work.info(
            f"The heights are in {plane.unit}, so results are in {plane.unit} too. Coordinates, "
            f"and lengths that you type, stay in {self.crs.unit}."
        )
        return Frame(self.crs, plane, self.geodesy)

    @staticmethod
    def stored(crs: str, plane: str, geodesy: Geodesy) -> Frame:
        """The frame that a model file names."""
        users = geodesy.describe(crs)
        return Frame(users, geodesy.describe(plane) if plane not in ("", crs) else users, geodesy)

    @property
    def is_local(self) -> bool:
        return self.plane.wkt != self.crs.wkt

    @property
    def projection(self) -> str:
        """As a model file has it: the plane's WKT, if that is not the user's CRS."""
        return self.plane.wkt if self.is_local else ""

    @property
    def unit(self) -> str:
        """Of lengths in the plane."""
        return self.plane.unit

    def length(self, typed: float) -> float:
        """A length in the units of the user's CRS, in those of the plane."""
        if not self.is_local:
            return typed
        metres = typed * self.crs.unit_size * (METRES_PER_DEGREE if self.crs.is_geographic else 1)
        return metres / self.plane.unit_size

    def to_plane(self, xy: Floats, source: Crs | None = None) -> Floats:
        """From `source`, by default the user's CRS. NaN stays NaN."""
        return self.convert(xy, self._or_users(source), self.plane)

    def from_plane(self, xy: Floats, target: Crs | None = None) -> Floats:
        """To `target`, by default the user's CRS. NaN stays NaN."""
        return self.convert(xy, self.plane, self._or_users(target))

    def shown(self, xy: Floats) -> tuple[Floats, int]:
        """Places in the user's CRS, and the decimals that give about a millimetre there."""
        return self.from_plane(xy), 8 if self.crs.is_geographic else 3

    def convert(self, xy: Floats, source: Crs, target: Crs) -> Floats:
        """Coordinates of shape (..., 2) or (..., 3) in another CRS; heights pass through."""
        if not (source.is_known and target.is_known) or (
            source.horizontal_wkt == target.horizontal_wkt
        ):
            return xy
        result = np.array(xy, dtype=np.float64)
        given = np.isfinite(result[..., :2]).all(axis=-1)
        moved = self.geodesy.transform(result[given, :2], source, target)
        lost = int((~np.isfinite(moved).all(axis=1)).sum())
        if lost:
            raise InputError(
                f"{lost:,} of {len(moved):,} places cannot be transformed from {source.name} to "
                f"{target.name}. Check that each input has its true CRS, with east before north."
            )
        result[given, :2] = moved
        return result

    def admit(self, name: str, crs: Crs, work: Work, with_heights: bool = False) -> float:
        """Log what it means to bring an input into this frame; return its heights' factor."""
        if not crs.is_known and self.crs.is_known:
            work.warn(f"{name} names no CRS, so it is taken to be in {self.crs.name}.")
        elif crs.is_known and not self.crs.is_known:
            work.warn(f"{name} is in {crs.name}; the data without a CRS are taken to be so too.")
        elif crs.name != self.crs.name:
            work.info(f"{name} is brought from {crs.name} into {self.crs.name}.")
        if not (with_heights and crs.is_known and self.crs.is_known):
            return 1.0
        warn_of_height_systems(name, crs, self.crs, work)
        return self._height_factor(name, crs, work)

    def _height_factor(self, name: str, crs: Crs, work: Work) -> float:
        if crs.height_unit_size and self.crs.height_unit_size:
            factor = crs.height_unit_size / self.crs.height_unit_size
            if factor != 1:
                work.info(f"The heights of {name} are in another unit: multiplied by {factor:.7g}.")
            return factor
        if not crs.has_height_unit_of(self.crs):
            work.warn(
                f"{name} ({crs.name}) and the other data ({self.crs.name}) differ in their units. "
                "Positions are converted, but heights are not, since their unit is not stated. "
                "Check that all heights are in one unit."
            )
        return 1.0

    def _or_users(self, crs: Crs | None) -> Crs:
        return crs if crs is not None and crs.is_known else self.crs


def warn_of_height_systems(name: str, crs: Crs, other: Crs, work: Work) -> None:
    if crs.heights and other.heights and crs.heights != other.heights:
        work.warn(
            f"The height systems differ: {name} has {crs.heights}, the other data have "
            f"{other.heights}. The offset between them is not removed and will pass for a "
            "real difference. Bring both into one height system first."
        )


def _warn_of_scale(xy: Floats, crs: Crs, geodesy: Geodesy, work: Work) -> None:
    if not _CYLINDRICAL.search(crs.wkt):
        return
    placed = xy[np.isfinite(xy).all(axis=1)]
    if not len(placed):
        return
    step = np.median(placed, axis=0) + np.array([[0.0, 0.0], [1.0, 0.0]])
    (west, latitude), (east, _) = geodesy.transform(step, crs, geodesy.describe("EPSG:4326"))
    on_ground = abs(east - west) * METRES_PER_DEGREE * np.cos(np.radians(latitude))
    if on_ground > 0 and abs(crs.unit_size / on_ground - 1) > 0.01:
        work.warn(
            f"Here {crs.name} shows lengths {crs.unit_size / on_ground:.2f} times as long as they "
            "are on the ground, so shifts, velocities, slopes, areas and volumes come out wrong. "
            "For those, reproject the data to a national or UTM system first."
        )


def _alike(size: float, other: float) -> bool:
    """The various feet count as one unit."""
    return math.isclose(size, other, rel_tol=1e-3)


def _centre(xy: Floats, crs: Crs) -> tuple[float, float]:
    """Longitude and latitude, rounded so that the order of the rows cannot matter."""
    degrees = xy[np.isfinite(xy).all(axis=1)] * crs.unit_size
    if not len(degrees):
        return 0.0, 0.0
    if (np.abs(degrees) > (360, 90)).any():
        raise InputError(
            f"The CRS is {crs.name}, in degrees, but the coordinates reach "
            f"{np.abs(degrees[:, 0]).max():,.0f} east and {np.abs(degrees[:, 1]).max():,.0f} "
            "north. Assign the data's true CRS, and check that east comes before north."
        )
    # A mean of directions also holds across the date line and around a pole.
    longitude, latitude = np.radians(degrees).T
    x, y = ((np.cos(latitude) * part(longitude)).mean() for part in (np.cos, np.sin))
    centre = math.atan2(y, x), math.atan2(np.sin(latitude).mean(), math.hypot(x, y))
    return round(math.degrees(centre[0]), 1), round(math.degrees(centre[1]), 1)
