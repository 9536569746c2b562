"""Transformations whose truth is a formula."""

import numpy as np

from terrafit.core.mesh.model import TriangleMesh
from terrafit.formats.model_file import save_model

WEST, SOUTH, SIZE = 600_000.0, 200_000.0, 4000.0
OFFSET = np.array([2_000_000.0, 1_000_000.0])
SQUARE = np.array([WEST, SOUTH]) + SIZE * np.array([[0, 0], [1, 0], [1, 1], [0, 1]])


def places(count, seed=0, inset=0.0):
    return SQUARE[0] + np.random.default_rng(seed).uniform(inset, SIZE - inset, (count, 2))


class Waves:
    """LV03 to LV95, roughly, with waves of some centimetres and cones at the `peaks`."""

    moves_heights = False

    def __init__(self, seed=0, peaks=(), height=0.04):
        random = np.random.default_rng(seed)
        self.numbers = random.normal(0, 1 / 900, (2, 6))
        self.phases = random.uniform(0, 6, 6)
        self.amplitudes = random.normal(0, height / 2, (6, 2))
        self.peaks = peaks

    def forward(self, xy, work=None):
        local = xy - SQUARE[0]
        shifts = (
            np.sin(local @ self.numbers + self.phases) @ self.amplitudes + 2e-5 * local[:, ::-1]
        )
        for peak in self.peaks:
            shifts += 0.03 * np.exp(-np.hypot(*(xy - peak).T) / 60)[:, None]
        return xy + OFFSET + shifts


def lattice_mesh(cells=4, seed=0, height=0.3, **extras):
    """Right triangles over the square, which Delaunay's rule would not settle."""
    steps = np.linspace(0, SIZE, cells + 1)
    source = SQUARE[0] + np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    first = (np.arange(cells)[:, None] * (cells + 1) + np.arange(cells)).reshape(-1, 1)
    triangles = np.concatenate([first + [0, 1, cells + 2], first + [0, cells + 2, cells + 1]])
    shifts = np.random.default_rng(seed).normal(0, height, source.shape).round(3)
    return TriangleMesh(source, source + OFFSET + shifts, triangles, **extras)


def by_hand(mesh, xy):
    """Each place tried in each triangle, by a dense solve."""
    moved = np.full((len(xy), 2), np.nan)
    for trio in mesh.triangles[::-1]:
        origin = mesh.source[trio[0]]
        matrix = np.vstack([(mesh.source[trio] - origin).T, np.ones(3)])
        weights = np.linalg.solve(matrix, np.vstack([(xy[:, :2] - origin).T, np.ones(len(xy))])).T
        inside = (weights > -1e-12).all(axis=1)
        moved[inside] = weights[inside] @ mesh.target[trio]
    return moved


def distances(first, second):
    return np.hypot(*(np.asarray(first)[:, :2] - np.asarray(second)[:, :2]).T)


def saved_mesh(path, mesh, crs="EPSG:21781", target_crs="EPSG:2056"):
    save_model(path, mesh, crs=crs, target_crs=target_crs)
    return path


def box(west, south, east, north):
    """A ring, from distances to the square's corner."""
    return SQUARE[0] + np.array([[west, south], [east, south], [east, north], [west, north]])
