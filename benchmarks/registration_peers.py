"""ICP from small_gicp: point to plane, GICP, and either in windows joined by a spline."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import small_gicp
from scipy.interpolate import RBFInterpolator
from scipy.spatial import cKDTree

from terrafit.core.arrays import Floats

Move = Callable[[Floats], Floats]
KINDS = {"point to plane": "PLANE_ICP", "GICP": "GICP"}
WINDOWED = "windows and spline"


@dataclass(frozen=True)
class Tuning:
    """`reach` is the longest match in point spacings; `windows` counts along the longer side."""

    kind: str
    neighbours: int
    reach: float
    windows: int = 0
    smoothing: float = 0.0

    @property
    def name(self) -> str:
        return WINDOWED if self.windows else self.kind


class Peer:
    """Registers `moving` on `fixed`, sharing the normals between the tunings that it tries."""

    def __init__(self, fixed: Floats, moving: Floats, neighbours: int) -> None:
        self.origin, self.neighbours = fixed.mean(axis=0), neighbours
        self.moving = moving - self.origin
        nearest = cKDTree(fixed[:, :2]).query(fixed[:: len(fixed) // 500 + 1, :2], 9)[0][:, -1]
        self.spacing = float(np.median(nearest)) * np.sqrt(np.pi / 8)
        self.target, self.tree = self._prepared(fixed - self.origin)
        self.source = self._prepared(self.moving)[0]

    def rigid(self, kind: str, reach: float) -> Floats:
        """The 4 by 4 matrix, after a first round with long matches to get near."""
        near = self._align(self.source, np.eye(4), kind, 10 * reach)
        return self._align(self.source, near, kind, reach)

    def windows(self, start: Floats, kind: str, reach: float, count: int) -> tuple[Floats, Floats]:
        """The centre of each half-overlapping window, and its shift beyond `start`."""
        low, extent = self.moving[:, :2].min(axis=0), np.ptp(self.moving[:, :2], axis=0)
        counts = np.maximum(np.round(count * extent / extent.max()), 2).astype(int)
        half = extent / (counts + 1)
        centres, shifts = [], []
        for cell in itertools.product(*map(range, counts)):
            inside = (np.abs(self.moving[:, :2] - low - half * np.add(cell, 1)) <= half).all(axis=1)
            if inside.sum() >= 50:
                part = self.moving[inside]
                local = self._align(self._prepared(part)[0], start, kind, reach)
                centres.append(part.mean(axis=0))
                shifts.append((local - start)[:3] @ np.append(centres[-1], 1))
        return np.array(centres), np.array(shifts)

    def move(
        self, matrix: Floats, windows: tuple[Floats, Floats] | None = None, smoothing: float = 0
    ) -> Move:
        def apply(xyz: Floats) -> Floats:
            local = xyz - self.origin
            moved = local @ matrix[:3, :3].T + matrix[:3, 3] + self.origin
            if windows is None:
                return moved
            size = np.ptp(self.moving[:, :2], axis=0).max()
            spline = RBFInterpolator(windows[0][:, :2] / size, windows[1], smoothing=smoothing)
            return moved + spline(local[:, :2] / size)

        return apply

    def _prepared(self, xyz: Floats) -> tuple[small_gicp.PointCloud, small_gicp.KdTree]:
        cloud = small_gicp.PointCloud(xyz)
        tree = small_gicp.KdTree(cloud)
        small_gicp.estimate_normals_covariances(cloud, tree, num_neighbors=self.neighbours)
        return cloud, tree

    def _align(
        self, source: small_gicp.PointCloud, start: Floats, kind: str, reach: float
    ) -> Floats:
        return small_gicp.align(
            self.target,
            source,
            self.tree,
            start,
            registration_type=KINDS[kind],
            max_correspondence_distance=reach * self.spacing,
            max_iterations=30,
            rotation_epsilon=1e-4,
            translation_epsilon=1e-3 * self.spacing,
        ).T_target_source


def candidates(fixed: Floats, moving: Floats, windowed: bool) -> Iterator[tuple[Tuning, Move]]:
    """Every tuning that is tried on a case, with its result."""
    for neighbours in (10, 20):
        peer = Peer(fixed, moving, neighbours)
        for kind, reach in itertools.product(KINDS, (1.0, 3.0)):
            matrix = peer.rigid(kind, reach)
            yield Tuning(kind, neighbours, reach), peer.move(matrix)
            for count in (4, 8, 12) if windowed and neighbours == 10 else ():
                windows = peer.windows(matrix, kind, reach, count)
                for smoothing in (0.0, 1e-3, 1e-2, 1e-1):
                    tuning = Tuning(kind, neighbours, reach, count, smoothing)
                    yield tuning, peer.move(matrix, windows, smoothing)


def run(fixed: Floats, moving: Floats, tuning: Tuning) -> Floats:
    """One tuning from start to end, for timing."""
    peer = Peer(fixed, moving, tuning.neighbours)
    matrix = peer.rigid(tuning.kind, tuning.reach)
    windows = None
    if tuning.windows:
        windows = peer.windows(matrix, tuning.kind, tuning.reach, tuning.windows)
    return peer.move(matrix, windows, tuning.smoothing)(moving)
