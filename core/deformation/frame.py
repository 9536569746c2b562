"""A frame fitted to the object, in which a wall or a dam is a surface of heights."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, evenly
from ..errors import InputError
from ..gp.trend import polynomial

_SAMPLE, _NEIGHBOURS = 2000, 24
_STEEP = np.cos(np.radians(50))  # of the object as a whole
_SHEER = np.cos(np.radians(70))  # of a patch
_PLUMB = np.sin(np.radians(10))
_CURVED_SHARE = 0.9


@dataclass(frozen=True, eq=False)
class ObjectFrame:
    """Local coordinates are `axes` (rows) times the offset from `origin`.

    On the ground the axes are east, north and up. On a wall they run along it, up it and out of
    it, as seen from the side that positive deformation moves towards.
    """

    origin: Floats
    axes: Floats

    @property
    def is_wall(self) -> bool:
        return not np.array_equal(self.axes, np.eye(3))

    @property
    def azimuth(self) -> float:
        """Of the outward axis, in degrees clockwise from north."""
        return float(np.degrees(np.arctan2(self.axes[2, 0], self.axes[2, 1])) % 360)

    @property
    def offset(self) -> Floats:
        """From local places to those that users give: on the map or, for a wall, in its frame."""
        return np.zeros(2) if self.is_wall else self.origin[:2]

    def to_local(self, xyz: Floats) -> Floats:
        return (xyz - self.origin) @ self.axes.T if self.is_wall else xyz - self.origin

    def to_world(self, local: Floats) -> Floats:
        return local @ self.axes + self.origin


def level_frame(xyz: Floats) -> ObjectFrame:
    return ObjectFrame(xyz.min(axis=0), np.eye(3))


def is_steep(xyz: Floats) -> bool:
    """Whether the points lie on a wall, judged by patches: a road is no wall for being narrow."""
    normals = _patch_normals(xyz)
    if not len(normals):
        return False
    return bool(abs(_main_axis(normals)[2]) < _STEEP or np.median(np.abs(normals[:, 2])) < _SHEER)


def wall_frame(xyz: Floats, reverse: bool) -> ObjectFrame:
    """Outward is the side that a leaning wall turns to the sky, or a plumb wall's convex side."""
    normals = _patch_normals(xyz)
    outward = _main_axis(normals)
    sample = xyz[evenly(np.arange(len(xyz)), 20_000)]
    centre = sample.mean(axis=0)
    plane = np.linalg.eigh((sample - centre).T @ (sample - centre))[1][:, 0]
    if abs(plane @ outward) > 0.9:  # not so for a low, curved wall, whose best plane is level
        outward = plane
    if np.mean(np.abs(normals @ outward) < _SHEER) > 0.15:
        raise InputError(
            "The object turns too far to be seen from one side, as a tower, a tunnel or a corner "
            "does. Select one face, or a sector of up to 120 degrees, and run each by itself."
        )
    axes = _axes(outward)
    bulge = _quadratic((sample - centre) @ axes.T)[0]
    facing = outward[2] if abs(outward[2]) > _PLUMB else -(bulge[3] + bulge[5])
    axes = _axes(outward if (facing >= 0) != reverse else -outward)
    corner = ((xyz - centre) @ axes.T).min(axis=0)
    return ObjectFrame(centre + np.r_[corner[:2], 0] @ axes, axes)


def is_curved(local: Floats) -> bool:
    """Whether one even curve, as of an arch dam, is nearly all of a wall's relief."""
    sample = local[evenly(np.arange(len(local)), 20_000)]
    return _quadratic(sample - sample.mean(axis=0))[1] > _CURVED_SHARE


def _axes(outward: Floats) -> Floats:
    along = np.cross([0.0, 0.0, 1.0], outward)
    along /= np.linalg.norm(along)
    return np.array([along, np.cross(outward, along), outward])


def _quadratic(centred: Floats) -> tuple[Floats, float]:
    """The coefficients of the best quadratic, and the share of the relief that it explains."""
    design = polynomial(centred[:, :2] / np.abs(centred[:, :2]).max(axis=0), 2)
    coefficients = np.linalg.lstsq(design, centred[:, 2], rcond=None)[0]
    left = np.var(centred[:, 2] - design @ coefficients)
    return coefficients, float(1 - left / max(np.var(centred[:, 2]), 1e-300))


def _patch_normals(xyz: Floats) -> Floats:
    """Of patches that are broad and thin; those along a single scan line have no normal."""
    sample = xyz[np.random.default_rng(0).permutation(len(xyz))[:_SAMPLE]]
    patches = sample[cKDTree(sample).query(sample, min(_NEIGHBOURS, len(sample)))[1]]
    patches -= patches.mean(axis=1, keepdims=True)
    sizes, directions = np.linalg.eigh(patches.swapaxes(1, 2) @ patches)
    flat = (sizes[:, 1] > 0.1 * sizes[:, 2]) & (sizes[:, 0] < 0.2 * sizes[:, 1])
    return directions[flat if flat.mean() > 0.3 else np.zeros_like(flat), :, 0]


def _main_axis(normals: Floats) -> Floats:
    return np.linalg.eigh(normals.T @ normals)[1][:, 2]
