"""A vector layer as arrays, whichever library has read it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..core.arrays import Floats, Integers
from ..core.errors import InputError
from ..core.points import Points
from ..core.work import Work
from ..formats.nodata import untagged_nodata
from ..formats.text.numbers import parse_numbers
from . import shapes
from .area import Area
from .crs import Crs, Frame
from .survey import Source, usable

MOST_FEATURES = 20_000_000


class Table(ABC):
    """A row a feature, in the layer's order, with nothing left out."""

    FILTERS = "the file and the layer's name"  # what to check if features are missing
    wkb_type: Any

    def __init__(self, name: str, crs: Crs, count: int, work: Work) -> None:
        self.name, self.crs, self._work = name, crs, work
        if count > MOST_FEATURES:
            raise InputError(
                f"{name} has {count:,} features, and the limit for a layer is "
                f"{MOST_FEATURES:,}. Select a part of it, or give the points as LAS or LAZ files."
            )

    @abstractmethod
    def __len__(self) -> int: ...

    @property
    @abstractmethod
    def field_names(self) -> list[str]: ...

    @property
    @abstractmethod
    def ids(self) -> Sequence[int]:
        """What names each feature in the log."""

    @property
    @abstractmethod
    def has_geometry(self) -> bool: ...

    @property
    @abstractmethod
    def holds_points(self) -> bool: ...

    @abstractmethod
    def is_numeric(self, field: str) -> bool:
        """By the field's type."""

    @abstractmethod
    def geometries(self) -> Sequence[bytes]:
        """As WKB, which is empty where a feature has none."""

    @abstractmethod
    def _field_index(self, field: str) -> int:
        """Negative if there is no such field."""

    @abstractmethod
    def _column(self, index: int) -> list[Any]:
        """As `values` gives it."""

    @abstractmethod
    def _straight_polygons(self) -> Sequence[bytes] | None:
        """As `geometries`, without arcs. None unless it is a layer of polygons."""

    @abstractmethod
    def _has_z(self) -> bool: ...

    @cached_property
    def xy(self) -> Floats:
        """Each feature's first vertex; NaN where it has none."""
        xyz, rows = self._vertices
        owners, first = np.unique(rows, return_index=True)
        result = np.full((len(self), 2), np.nan)
        result[owners] = xyz[first, :2]
        return result

    @property
    def repeats_fid(self) -> bool:
        """As in merged layers. A GeoPackage takes the field 'fid' for its key."""
        fids = self.values("fid") if self.has_field("fid") else []
        given = [str(fid) for fid in fids if fid is not None]
        return len(set(given)) < len(given)

    def single_points(self) -> Floats:
        """`xy`, of a layer whose features must each stand for one place."""
        rows = self._vertices[1]
        several = len(np.unique(rows[1:][np.diff(rows) == 0]))
        if several:
            raise InputError(
                f"{several:,} features of {self.name} have more than one vertex. Make single "
                "points of them first, with 'Extract vertices' or 'Centroids'."
            )
        return self.xy

    def vertices(self) -> tuple[Floats, Integers]:
        """All vertices (n, 3), and the row that each belongs to."""
        return self._vertices

    def has_field(self, field: str) -> bool:
        return self._field_index(field) >= 0

    def values(self, field: str) -> list[Any]:
        """A field as Python values: None for NULL, and dates and times as ISO text."""
        if not self.has_field(field):
            names = ", ".join(self.field_names) or "none"
            raise InputError(f"{self.name} has no field '{field}'. Choose one of: {names}.")
        return self._column(self._field_index(field))

    def numbers(self, field: str) -> Floats:
        """NaN for NULL. Text is read as numbers, with a decimal point or comma."""
        values = self.values(field)
        if {type(value) for value in values} <= {float, int, bool, type(None)}:
            return np.array(values, dtype=np.float64)
        return parse_numbers([_text(value) for value in values], f"the field '{field}'")

    def texts(self, field: str) -> list[str]:
        """Empty for NULL. Whole numbers have no decimals, so that ids match across types."""
        return [_text(value) for value in self.values(field)]

    def source(self, z_field: str, sigma_field: str = "") -> tuple[Source, Integers]:
        """Every vertex that has a value as a point, and the row that each belongs to."""
        xyz, rows = self._vertices
        if not len(rows):
            raise InputError(
                f"{self.name} has no features with a geometry. Choose a layer of points, and check "
                f"{self.FILTERS}."
            )
        if not z_field and not self._has_z() and np.isnan(xyz[:, 2]).all():
            raise self._no_heights()
        z = self.numbers(z_field)[rows] if z_field else xyz[:, 2]
        sigma = self.numbers(sigma_field)[rows] if sigma_field else None
        usable(self._work, self.name, {"no geometry": np.bincount(rows, minlength=len(self)) == 0})
        value = f"'{z_field}'" if z_field else "Z"
        faults = {
            "coordinates that are not finite": ~np.isfinite(xyz[:, :2]).all(axis=1),
            f"{value} is NULL, NaN or infinite": ~np.isfinite(z),
            **{f"{value} is {v:g}, which stands for no data": z == v for v in untagged_nodata(z)},
        }
        keep = usable(self._work, self.name, faults)
        if not keep.any():
            raise InputError(
                f"No point of {self.name} has a value in {value}. Choose another field."
            )
        points = Points(xyz[keep, :2], z[keep], None if sigma is None else sigma[keep])
        self._work.info(f"{self.name}: {len(points):,} points, with values from {value}.")
        if not z_field and not points.z.any():
            self._work.warn(
                f"Every Z of {self.name} is 0. If a field holds the heights, choose it."
            )
        return Source(self.name, points, self.crs), rows[keep]

    def polygons(self, frame: Frame) -> list[list[list[Floats]]]:
        """The rings of each polygon of each feature, in the plane."""
        geometries = self._straight_polygons()
        if geometries is None:
            raise InputError(f"{self.name} holds no polygons. Choose a polygon layer.")
        frame.admit(self.name, self.crs, self._work)

        def rings(wkb: bytes) -> list[list[Floats]]:
            self._work.advance(0)
            return [
                [frame.to_plane(ring[:, :2], self.crs) for ring in polygon]
                for polygon in shapes.parts(wkb)
            ]

        return list(map(rings, geometries))

    def area(self, frame: Frame) -> Area:
        """All the polygons together, in the plane."""
        area = Area([polygon for feature in self.polygons(frame) for polygon in feature])
        if area.is_empty:
            raise InputError(f"{self.name} has no polygons. Check {self.FILTERS}.")
        return area

    @cached_property
    def _vertices(self) -> tuple[Floats, Integers]:
        return shapes.vertices(self.geometries())

    def _no_heights(self) -> InputError:
        numeric = [field for field in self.field_names if self._holds_numbers(field)]
        if not numeric:
            return InputError(
                f"{self.name} has no Z values and no numeric field. Choose a layer with heights."
            )
        return InputError(
            f"{self.name} has no Z values. Choose the field that holds the heights; its numeric "
            f"fields are: {', '.join(numeric)}."
        )

    def _holds_numbers(self, field: str) -> bool:
        if self.is_numeric(field):
            return True
        try:
            return bool(np.isfinite(parse_numbers(self.texts(field)[:100])).any())
        except InputError:
            return False


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()


def kept_names(kept: Sequence[str], added: Sequence[str], work: Work) -> list[str]:
    """The added fields keep their names, which scripts rely on; a namesake is renamed."""
    new_names = {name.lower() for name in added}
    taken, names = new_names | {name.lower() for name in kept}, []
    for own in kept:
        name, number = own, 0
        while own.lower() in new_names and name.lower() in taken:
            number += 1
            name = f"{own}_{number}"
        if number:
            work.info(f"The input's own field '{own}' is kept as '{name}'.")
        names.append(name)
    return names
