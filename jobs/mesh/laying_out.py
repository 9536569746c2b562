"""A mesh for a distortion model, within a tolerance."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...core.errors import InputError
from ...core.frames.model import DistortionModel
from ...core.mesh.layout import MeshLayout, MeshTask, lay_out_mesh, mesh_on_control_points
from ...core.work import Work
from ..moving.frame_change import FrameChange
from ..rounding import round_down
from ..run import Run

_DEFAULT_METRES = 0.01
_DEFAULT_SHARE_OF_RMSE = 0.25  # adds 3 % to the error at the worst place
_LISTED = 20


@dataclass(frozen=True)
class MeshSettings:
    tolerance: float | None = None
    control_points_only: bool = False
    smooth_part: bool = False
    seed: int = 0


def mesh_settings(run: Run, control_points_only: bool = False) -> MeshSettings:
    smooth_part = run.chosen("SIGNAL", (False, True))
    return MeshSettings(run.number("TOLERANCE"), control_points_only, smooth_part, run.seed)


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
    tolerance = round_down(wanted)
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
