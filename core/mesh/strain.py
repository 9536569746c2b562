"""What each triangle of a mesh does to the ground inside it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .locator import cross, doubled_areas, weight_gradients


@dataclass(frozen=True, eq=False)
class Strain:
    """A triangle's affine map as a stretch along two axes, followed by a rotation.

    `largest` and `smallest` are the relative changes of length along the axes, `azimuth` is that of
    the first in degrees, and `rotation` is in radians; both angles run clockwise. `area` is the
    relative change of area. All are NaN for a triangle without area.
    """

    largest: Floats
    smallest: Floats
    azimuth: Floats
    rotation: Floats
    area: Floats

    @property
    def scale(self) -> Floats:
        """The mean relative change of length."""
        return (self.largest + self.smallest) / 2

    @property
    def shear(self) -> Floats:
        """The largest change of a right angle, in radians."""
        return self.largest - self.smallest


def corner_angles(corners: Floats) -> Floats:
    """The three inner angles of triangles (t, 3, 2), in radians."""
    ahead, behind = (np.roll(corners, step, axis=1) - corners for step in (-1, 1))
    return np.arctan2(np.abs(cross(ahead, behind)), (ahead * behind).sum(axis=2))


def triangle_strain(source: Floats, target: Floats) -> Strain:
    """From the corners (t, 3, 2) in both frames, in one unit of length.

    As a map of complex numbers a triangle is z -> p z + q conj(z). Its axes are then |p| + |q| and
    |p| - |q|, it turns by arg p, and its long axis lies at (arg q - arg p) / 2.
    """
    jacobians = np.einsum("tci,tcj->ijt", target - target[:, :1], weight_gradients(source))
    (xx, xy), (yx, yy) = np.where(doubled_areas(source) == 0, np.nan, jacobians)
    conformal, skew = (xx + yy + 1j * (yx - xy)) / 2, (xx - yy + 1j * (yx + xy)) / 2
    return Strain(
        largest=np.abs(conformal) + np.abs(skew) - 1,
        smallest=np.abs(conformal) - np.abs(skew) - 1,
        azimuth=(90 - np.degrees(np.angle(skew) - np.angle(conformal)) / 2) % 180,
        rotation=-np.angle(conformal),
        area=xx * yy - xy * yx - 1,
    )


def incircles(corners: Floats) -> tuple[Floats, Floats]:
    """The centre and radius of the largest circle in each triangle."""
    sides = np.linalg.norm(np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1), axis=2)
    perimeters = np.maximum(sides.sum(axis=1), np.finfo(float).tiny)
    offsets = np.einsum("tc,tcd->td", sides, corners - corners[:, :1]) / perimeters[:, None]
    return corners[:, 0] + offsets, np.abs(doubled_areas(corners)) / perimeters


def ellipse_outlines(strain: Strain, radii: Floats, exaggeration: float) -> Floats:
    """Closed rings (t, 49, 2) about the origin: circles of these radii, deformed too strongly.

    The exaggeration acts on the logarithm of each axis, so that no ellipse turns inside out, and
    it stops at twice and half the radius.
    """
    turn = np.append(np.linspace(0, 2 * np.pi, 48, endpoint=False), 0)
    long, short = (
        (radii * np.exp(np.clip(exaggeration * change, -np.log(2), np.log(2))))[:, None]
        for change in (strain.largest, strain.smallest)
    )
    rings = long * np.cos(turn) + 1j * short * np.sin(turn)
    rings *= np.exp(1j * np.radians(90 - strain.azimuth))[:, None]
    return np.stack([rings.real, rings.imag], axis=-1)
