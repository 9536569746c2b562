"""Each survey's heights against the other's surface."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Integers
from ..errors import InputError
from ..work import Work
from .ground import Ground
from .warp import Warp

FEWEST_OVERLAPPING = 20
NO_OVERLAP = (
    "The two surveys do not overlap, or share too few points. Check their CRSs and the "
    "stable ground, or move one roughly onto the other first."
)

_STRIP = 8  # in point spacings
_PAIRS_PER_INDEPENDENT = 4.0  # neighbouring slopes come from much the same points


@dataclass(frozen=True, eq=False)
class Misfits:
    """A further shift d of the moving survey at `places` would close `gap` = d_z − slope · d_xy.

    `places` (n, 3) are in the moving survey's own frame. `twins` (k, 2) are rows of a fixed and a
    moving point that lie side by side, whose slopes come from different surveys.
    """

    places: Floats
    gap: Floats
    slope: Floats
    variance: Floats
    twins: Integers

    def on_shared_relief(self) -> tuple[Misfits, int]:
        """The misfits without the slopes that are mere noise, and how many directions keep theirs.

        Noise makes level ground look sloped, and would pass for a hold on the horizontal shift.
        Real relief shows in both surveys, so only directions in which their slopes correlate count.
        """
        mean = np.average(self.slope, axis=0, weights=1 / self.variance)
        relief = self.slope - mean
        scaled = relief[self.twins] / np.sqrt(self.variance[self.twins].sum(axis=1))[:, None, None]
        shared = scaled[:, 0].T @ scaled[:, 1]
        directions = np.linalg.eigh(shared + shared.T)[1]
        products = np.prod(scaled @ directions, axis=1)
        chance = np.sqrt(_PAIRS_PER_INDEPENDENT * (products**2).sum(axis=0))
        kept = directions[:, products.sum(axis=0) > 2.5 * chance]
        return replace(self, slope=mean + relief @ kept @ kept.T), kept.shape[1]


@dataclass(frozen=True, eq=False)
class Sample:
    """Points of both surveys, as rows of x, y, z and the variance that the user gave, or 0."""

    fixed: Floats
    moving: Floats


@dataclass(frozen=True, eq=False)
class Comparison:
    """Compares some rows of each survey with the other's surface, as the moving one is bent."""

    sample: Sample
    fixed: Ground
    moving: Ground
    spacing: float
    fixed_rows: Integers
    moving_rows: Integers

    @staticmethod
    def of(sample: Sample) -> Comparison:
        fixed, moving = (Ground(t[:, :3], stated=t[:, 3]) for t in (sample.fixed, sample.moving))
        spacing = max(fixed.spacing(), moving.spacing())
        rows = []
        for ground in (fixed, moving):
            # Many points against a sparse surface would repeat the same few errors.
            xyz = ground.xyz[: math.ceil(2 * len(ground.xyz) * (ground.spacing() / spacing) ** 2)]
            rows.append(np.lexsort((xyz[:, 0], xyz[:, 1] // (_STRIP * spacing))))
        return Comparison(sample, fixed, moving, spacing, rows[0], rows[1])

    @property
    def count(self) -> int:
        return len(self.fixed_rows) + len(self.moving_rows)

    def thinned(self, most: int) -> Comparison:
        """With at most so many rows of each survey, from all over the site."""
        fixed, moving = (rows[rows < most] for rows in (self.fixed_rows, self.moving_rows))
        return replace(self, fixed_rows=fixed, moving_rows=moving)

    def in_strips(self, warp: Warp, most: int) -> Comparison:
        """With about so many rows of each survey, as dense as before but in strips."""
        every = math.ceil(self.count / (2 * most))
        axis = np.ptp(self.fixed.xyz[:, :2], axis=0).argmax()
        fixed, moving = (
            rows[xyz[rows, axis] // (_STRIP * self.spacing) % every == 0]
            for rows, xyz in (
                (self.fixed_rows, self.fixed.xyz),
                (self.moving_rows, warp(self.moving.xyz)),
            )
        )
        return replace(self, fixed_rows=fixed, moving_rows=moving)

    def misfits(self, warp: Warp, work: Work) -> Misfits:
        fixed, moving = self.sample.fixed, self.sample.moving
        fixed_rows, moving_rows, moved = self.fixed_rows, self.moving_rows, warp(moving[:, :3])
        on_fixed = self.fixed.at(moved[moving_rows, :2], work.part(0, 0.5))
        on_moving = Ground(moved, self.moving.texture, moving[:, 3]).at(
            fixed[fixed_rows, :2], work.part(0.5, 1)
        )
        inside = np.concatenate([on_fixed.inside, on_moving.inside])
        if min(on_fixed.inside.sum(), inside.sum() / 2) < FEWEST_OVERLAPPING:
            raise InputError(NO_OVERLAP)

        beside = on_moving.nearest
        brought_back = moving[beside, :3] + (fixed[fixed_rows, :3] - moved[beside]) @ warp.rotation
        gaps = on_fixed.height - moved[moving_rows, 2], fixed[fixed_rows, 2] - on_moving.height
        stated = moving[moving_rows, 3], fixed[fixed_rows, 3]
        variance = np.concatenate([on_fixed.variance, on_moving.variance])

        numbers = np.where(inside, np.cumsum(inside) - 1, -1)
        of_moving = np.full(len(moving), -1)
        of_moving[moving_rows] = numbers[: len(moving_rows)]
        twins = np.column_stack([numbers[len(moving_rows) :], of_moving[beside]])
        return Misfits(
            places=np.concatenate([moving[moving_rows, :3], brought_back])[inside],
            gap=np.concatenate(gaps)[inside],
            slope=np.concatenate([on_fixed.slope, on_moving.slope])[inside],
            variance=np.maximum(variance, np.concatenate(stated))[inside],
            twins=twins[(twins >= 0).all(axis=1)],
        )
