"""What meshes are measured against: PROJ, and adding the worst place again and again."""

from __future__ import annotations

import csv
from pathlib import Path

import numpy as np
from scipy.interpolate import LinearNDInterpolator

from ..core.arrays import Floats
from ..core.mesh.model import TriangleMesh
from ..core.transformation import Transformation


def by_proj(pipeline: str, coordinates: Floats, inverse: bool = False) -> Floats:
    """Coordinates through a PROJ string; infinite where PROJ fails."""
    from pyproj import Transformer

    direction = "INVERSE" if inverse else "FORWARD"
    transformer = Transformer.from_pipeline(pipeline)
    return np.column_stack(transformer.transform(*coordinates.T, direction=direction))


def greedy_vertex_count(
    model: Transformation, outline: Floats, places: Floats, tolerance: float
) -> int:
    """From the outline's corners, add the worst of the places until all hold the tolerance.

    Only these places are checked, which flatters the method.
    """
    origin = outline.mean(axis=0)
    strip = np.ptp(places[:, 1]) / 50  # SciPy's search walks on from the previous place
    places = places[np.lexsort((places[:, 0], places[:, 1] // strip))]
    candidates = np.vstack([outline, places])
    shifts = model.forward(candidates) - candidates
    chosen = list(range(len(outline)))
    while True:
        linear = LinearNDInterpolator(candidates[chosen] - origin, shifts[chosen])
        errors = np.hypot(*(linear(candidates - origin) - shifts).T)
        if np.nanmax(errors) <= tolerance:
            return len(chosen)
        chosen.append(int(np.nanargmax(errors)))


def swiss_points(path: Path) -> tuple[tuple[str, ...], Floats, Floats]:
    """Names, LV03 and LV95 coordinates."""
    with open(path, newline="") as file:
        rows = list(csv.reader(file))[1:]
    values = np.array([row[1:] for row in rows], dtype=float)
    return tuple(row[0] for row in rows), values[:, :2], values[:, 2:]


def swiss_mesh(folder: Path) -> TriangleMesh:
    """CHENyx06, with swisstopo's own triangles."""
    names, source, target = swiss_points(folder / "control_points.csv")
    rows = {name: row for row, name in enumerate(names)}
    with open(folder / "triangles.csv", newline="") as file:
        table = list(csv.reader(file))[1:]
    triangles = np.array([[rows[name] for name in row[1:]] for row in table])
    return TriangleMesh(source, target, triangles, names, np.array([int(row[0]) for row in table]))
