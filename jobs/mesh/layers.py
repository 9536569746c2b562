"""A mesh's outputs: its triangles, their deformation ellipses and its model file."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.mesh.model import TriangleMesh
from ...core.mesh.strain import corner_angles, ellipse_outlines, incircles, triangle_strain
from ...core.mesh.units import Units
from .. import shapes
from ..moving.frame_change import FrameChange
from ..rounding import round_down
from ..run import Numbers, Run

_ELLIPSE_FIELDS = ("triangle", "scale", "rotation", "strain", "strain_max", "strain_min", "azimuth")


@dataclass(frozen=True)
class WithEllipses:
    """A job's numbers, and how many times too strongly its ellipses show the deformation."""

    numbers: Numbers
    exaggeration: float


@dataclass(frozen=True, eq=False)
class _TriangleTable:
    """`corners` (t, 3, 2) and `ellipses` (t, k, 2) in the source frame, and a column a field."""

    corners: Floats
    ellipses: Floats
    columns: dict[str, Any]
    exaggeration: float


def write_mesh(
    run: Run,
    change: FrameChange,
    mesh: TriangleMesh,
    errors: Floats | None = None,
    tolerance: float = math.nan,
) -> WithEllipses:
    """Both layers are in the old frame. `errors` are the triangles' distances from a model."""
    table, crs = _described(mesh, change.units, errors, tolerance), change.source.crs
    run.write_features("OUTPUT", shapes.polygons(table.corners), table.columns, crs)
    if run.wants("ELLIPSES"):
        drawn = np.isfinite(table.ellipses).all(axis=(1, 2))
        columns = {field: table.columns[field][drawn] for field in _ELLIPSE_FIELDS}
        run.write_features("ELLIPSES", shapes.polygons(table.ellipses[drawn]), columns, crs)
        run.work.info(
            f"The ellipses show the deformation {table.exaggeration:,.10g} times too strongly, "
            "without the scale that all triangles share."
        )
    run.write_model(mesh, crs=crs.wkt, target_crs=change.target.crs.wkt)
    numbers = {"TRIANGLE_COUNT": len(mesh.triangles), "VERTEX_COUNT": len(mesh.source)}
    if errors is not None:
        numbers.update(MAX_ERROR=errors.max(), MISSED_COUNT=(errors > tolerance).sum())
    return WithEllipses(numbers, table.exaggeration)


def _described(
    mesh: TriangleMesh, units: Units, errors: Floats | None, tolerance: float
) -> _TriangleTable:
    """Changes of length are in ppm (mm/km), rotations in arc seconds."""
    corners, images = mesh.source[mesh.triangles], mesh.target[mesh.triangles]
    scales = units.source_scales(corners.mean(axis=1))[:, None]
    flat = (corners - corners[:, :1]) * scales
    flat_images = (images - images[:, :1]) * units.target_scales(images.mean(axis=1))[:, None]
    strain = triangle_strain(flat, flat_images)
    names = np.array(mesh.vertex_names)[mesh.triangles]
    unknown = np.full(len(corners), np.nan)
    columns = {
        "triangle": mesh.triangle_numbers,
        **{f"vertex_{corner + 1}": names[:, corner] for corner in range(3)},
        "max_error": unknown if errors is None else errors,
        **({} if errors is None else {"within": errors <= tolerance}),
        "scale": 1e6 * strain.scale,
        "rotation": 3600 * np.degrees(strain.rotation),
        "strain": 1e6 * strain.shear,
        "strain_max": 1e6 * strain.largest,
        "strain_min": 1e6 * strain.smallest,
        "azimuth": strain.azimuth,
        "area_ppm": 1e6 * strain.area,
        "min_angle": np.degrees(corner_angles(flat).min(axis=1)),
        "flipped": mesh.flipped,
    }
    # The scale that all triangles share, such as that between two projections, would hide the rest.
    common = np.nanmedian(strain.scale)
    own = replace(strain, largest=strain.largest - common, smallest=strain.smallest - common)
    typical = np.nanmedian(np.maximum(own.largest, -own.smallest))
    exaggeration = round_down(0.25 / max(float(typical), 1e-7))
    centres, radii = incircles(flat)
    rings = centres[:, None] + ellipse_outlines(own, radii / 2, exaggeration)
    return _TriangleTable(corners, corners[:, :1] + rings / scales, columns, exaggeration)
