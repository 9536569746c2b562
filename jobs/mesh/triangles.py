"""Triangle meshes: laying one out for a distortion model, and describing its triangles."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.frames.model import DistortionModel
from ...core.mesh.layout import MeshLayout, MeshTask, lay_out_mesh, mesh_on_control_points
from ...core.mesh.model import TriangleMesh
from ...core.mesh.strain import corner_angles, ellipse_outlines, incircles, triangle_strain
from ...core.mesh.units import Units
from ...core.work import Work
from ...formats.model_file import save_model
from ...formats.opening import PathLike
from ..moving.frame_change import FrameChange

_DEFAULT_METRES = 0.01
_DEFAULT_SHARE_OF_RMSE = 0.25  # adds 3 % to the error at the worst place
_LISTED = 20


@dataclass(frozen=True)
class MeshSettings:
    tolerance: float | None = None
    control_points_only: bool = False
    smooth_part: bool = False
    seed: int = 0


@dataclass(frozen=True, eq=False)
class TriangleTable:
    """`corners` (t, 3, 2) and `ellipses` (t, k, 2) in the source frame, and a column a field."""

    corners: Floats
    ellipses: Floats
    columns: dict[str, Any]
    exaggeration: float


def tolerance_for(change: FrameChange, given: float | None, work: Work) -> float:
    """By default a quarter of the model's own error, rounded down; for a mesh, a centimetre."""
    if given is not None:
        if given <= 0:
            raise InputError("The tolerance must be a length above zero, such as 0.01.")
        return given
    centimetre = _DEFAULT_METRES / (change.units.target or 1.0)
    wanted, reason = centimetre, "the default"
    if isinstance(change.model, DistortionModel):
        wanted = max(_DEFAULT_SHARE_OF_RMSE * change.model.rmse, centimetre / 10)
        reason = f"by default up to a quarter of the model's error of {change.model.rmse:.2g}"
    tolerance = _round_down(wanted)
    work.info(f"Tolerance: {tolerance:g} {change.unit}, {reason}.")
    return tolerance


def distortion_of(change: FrameChange, smooth_part: bool, work: Work) -> DistortionModel:
    model = change.model
    if not isinstance(model, DistortionModel):
        raise InputError(
            "Triangles are laid out for a distortion model, and this file holds another "
            "transformation. To see the triangles of a mesh, run 'Import triangles' on it."
        )
    if not model.has_rough_part:
        return model
    if smooth_part or model.follows_smooth_part:
        source = model.control_points.source
        dropped = np.hypot(*(model.signal_at(source) - model.smooth().signal_at(source)).T)
        work.info(
            f"Following the smooth part of the signal. At the control points the whole signal "
            f"differs from it by up to {dropped.max():.2g} {change.unit}, on top of the tolerance."
        )
        return model.smooth()
    work.info("Following the whole signal. Its smooth part alone would need fewer triangles.")
    return model


def lay_out(change: FrameChange, settings: MeshSettings, work: Work) -> tuple[MeshLayout, float]:
    """The mesh for a distortion model, and the tolerance that was used."""
    model = distortion_of(change, settings.smooth_part, work)
    tolerance = tolerance_for(change, settings.tolerance, work)
    points = model.control_points
    task = MeshTask(model, model.outline, points.source, tolerance, change.units)
    if settings.control_points_only:
        layout = mesh_on_control_points(task, points.ids, settings.seed, work)
        if not model.settings.exact or model.follows_smooth_part:
            work.info(
                "The vertices go where the model sends the control points, without their noise. "
                "For their measured coordinates, fit the model with EXACT."
            )
    else:
        layout = lay_out_mesh(task, settings.seed, work)
    mesh, errors = layout.mesh, layout.errors
    work.info(
        f"{len(mesh.triangles):,} triangles on {len(mesh.source):,} vertices stay within "
        f"{errors.max():.3g} {change.unit} of the model."
    )
    worst = np.argsort(-errors)[: int((errors > tolerance).sum())]
    if len(worst):
        listed = ", ".join(map(str, mesh.triangle_numbers[worst[:_LISTED]]))
        work.warn(
            f"{len(worst):,} triangles miss the tolerance of {tolerance:g} {change.unit}; worst "
            f"first: {listed}{' and more' if len(worst) > _LISTED else ''}. Measure more control "
            "points there, or allow vertices anywhere."
        )
    return layout, tolerance


def save_mesh(
    path: PathLike, mesh: TriangleMesh, change: FrameChange, settings: dict[str, Any]
) -> None:
    source, target = change.source.crs.wkt, change.target.crs.wkt
    save_model(path, mesh, crs=source, target_crs=target, settings=settings)


def describe_triangles(
    mesh: TriangleMesh, units: Units, errors: Floats | None = None, tolerance: float = math.nan
) -> TriangleTable:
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
    exaggeration = _round_down(0.25 / max(float(typical), 1e-7))
    centres, radii = incircles(flat)
    rings = centres[:, None] + ellipse_outlines(own, radii / 2, exaggeration)
    return TriangleTable(corners, corners[:, :1] + rings / scales, columns, exaggeration)


def _round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = math.floor(math.log10(value) + 1e-9)
    return max(step for digit in "125" if (step := float(f"{digit}e{power}")) <= value * (1 + 1e-8))
