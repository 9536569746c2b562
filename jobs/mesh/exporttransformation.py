"""Writing a transformation for programs that do not have terrafit."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import Protocol

import numpy as np

from ...core.arrays import Flags, Floats
from ...core.errors import InputError
from ...core.frames.model import DistortionModel
from ...core.mesh.model import TriangleMesh
from ...core.mesh.shift_grid import ShiftField
from ...core.mesh.shift_grid_fitting import fit_shift_grid
from ...core.work import Work
from ...formats.transformations.fineltra import write_fineltra
from ...formats.transformations.ntv2 import Datum, write_ntv2
from ...formats.transformations.tinshift import write_tinshift
from ..crs import Crs
from ..moving.frame_change import FrameChange, code_of, open_change
from ..run import Numbers, Run
from .laying_out import MeshSettings, distortion_of, lay_out, mesh_settings, tolerance_for

_TO_DEGREES = "+proj=unitconvert +xy_in=rad +xy_out=deg"
_LARGEST_SHIFT = 1800.0  # arc seconds


class Format(Enum):
    """In the order of the algorithm's choices, each with its usual extension."""

    TINSHIFT = ".json"
    NTV2 = ".gsb"
    FINELTRA = ".dat"


class Projections(Protocol):
    """What PROJ knows of a CRS, as the front end has it."""

    def steps(self, crs: Crs) -> list[str]:
        """PROJ steps from longitude and latitude in radians to the CRS, east first."""

    def datum(self, crs: Crs) -> Datum: ...

    def apply(self, pipeline: str, xy: Floats) -> Floats: ...


@dataclass(frozen=True)
class Exported:
    """`pipeline` is empty where PROJ cannot read the format."""

    pipeline: str
    max_error: float


def exporttransformation(run: Run, projections: Projections) -> Numbers:
    form, path = run.chosen("FORMAT", Format), run.required_output("OUTPUT")
    final_path = run.outputs.files["OUTPUT"]
    if final_path.suffix.lower() != form.value:
        run.work.warn(f"Files of this format are usually named *{form.value}.")
    change = open_change(run)
    result = export(change, form, path, final_path, mesh_settings(run), projections, run.work)
    run.work.info(f"Largest distance from the model: {result.max_error:.3g} {change.unit}.")
    if result.pipeline:
        run.work.info(f"PROJ string: {result.pipeline}")
    return {"PIPELINE": result.pipeline, "MAX_ERROR": result.max_error}


def export(
    change: FrameChange,
    form: Format,
    path: Path,
    final_path: Path,
    settings: MeshSettings,
    projections: Projections,
    work: Work,
) -> Exported:
    """Write to `path`, for use as `final_path`. A mesh keeps its own triangles."""
    if not isinstance(change.model, (TriangleMesh, DistortionModel)):
        raise InputError(
            "A registration's shift depends on the height too, which none of these formats can "
            "hold. Apply it with 'Transform a file', 'a vector layer' or 'a raster' instead."
        )
    if change.model.moves_heights and form is not Format.TINSHIFT:
        raise InputError(
            "This mesh shifts heights, which only PROJ tinshift can hold. Choose that."
        )
    if form is Format.NTV2:
        return _export_grid(change, path, final_path, settings, projections, work)
    if form is Format.FINELTRA and None in (change.units.source, change.units.target):
        raise InputError("FINELTRA holds plane coordinates, not degrees. Choose another format.")
    mesh, errors = change.model, np.zeros(1)
    if not isinstance(mesh, TriangleMesh):
        layout = lay_out(change, settings, work)[0]
        mesh, errors = layout.mesh, layout.errors
    source, target = change.source.crs, change.target.crs
    if form is Format.TINSHIFT:
        write_tinshift(path, mesh, *(code_of(crs.wkt) or crs.wkt for crs in (source, target)))
        step = f"+proj=tinshift +file={_quoted(final_path)}"
        return Exported(_pipeline([step]), float(errors.max()))
    written = write_fineltra(path, mesh, (source.name, target.name), work)
    before = mesh.source[np.unique(mesh.triangles)]
    rounding = np.hypot(*(written.forward(before) - mesh.forward(before)).T).max()
    work.info("PROJ cannot read FINELTRA, so there is no PROJ string.")
    return Exported("", float(errors.max() + round(rounding, 8)))


def _export_grid(
    change: FrameChange,
    path: Path,
    final_path: Path,
    settings: MeshSettings,
    projections: Projections,
    work: Work,
) -> Exported:
    source, target = change.source.crs, change.target.crs
    if not (source.is_known and target.is_known):
        raise InputError(
            "NTv2 holds shifts of longitude and latitude, so it needs the CRS of both frames. "
            "Give SOURCE_CRS and TARGET_CRS, or export to PROJ tinshift."
        )
    if "," in str(final_path):
        raise InputError("PROJ cannot open a grid with a comma in its path. Choose another name.")
    model = change.model
    if isinstance(model, TriangleMesh):
        outline = model.source[np.unique(model.triangles)]
        landmarks = outline
    else:
        model = distortion_of(change, settings.smooth_part, work)
        outline, landmarks = model.outline, model.control_points.source
    source_steps, target_steps = projections.steps(source), projections.steps(target)

    def to_seconds(xy: Floats, steps: list[str]) -> Floats:
        return 3600 * projections.apply(_pipeline([*_undone(steps), _TO_DEGREES]), xy)

    def to_source(seconds: Floats) -> Floats:
        return projections.apply(
            _pipeline([*_undone([_TO_DEGREES]), *source_steps]), seconds / 3600
        )

    def shifts(seconds: Floats) -> tuple[Floats, Flags]:
        xy = to_source(seconds)
        found = to_seconds(model.forward(xy), target_steps) - seconds
        if not (np.abs(found) < _LARGEST_SHIFT).all():
            raise InputError(
                f"From {source.name} to {target.name} the transformation would move places over "
                "the globe by more than half a degree. Check SOURCE_CRS and TARGET_CRS."
            )
        return found, model.covers(xy)

    metres = change.units.target or 1.0
    tolerance = tolerance_for(change, settings.tolerance, work)
    field = ShiftField(
        shifts, to_seconds(outline, source_steps), to_seconds(landmarks, source_steps)
    )
    grid, error = fit_shift_grid(field, tolerance * metres, work)
    write_ntv2(path, grid, projections.datum(source), projections.datum(target))
    family = grid.family()
    work.info(
        f"Wrote a grid of {grid.step:g} arc seconds with {len(family) - 1} finer ones inside, "
        f"{sum(member.shifts.size // 2 for member in family):,} nodes in all. It fills a "
        "rectangle, but holds the tolerance only in the transformation's valid area."
    )
    step = f"+proj=hgridshift +grids={_quoted(final_path)}"
    return Exported(_pipeline([*_undone(source_steps), step, *target_steps]), error / metres)


def _pipeline(steps: list[str]) -> str:
    return " +step ".join(["+proj=pipeline", *steps])


def _undone(steps: list[str]) -> list[str]:
    return [f"+inv {step}" for step in reversed(steps)]


def _quoted(path: Path) -> str:
    text = path.absolute().as_posix()
    plain = text.isascii() and all(letter.isalnum() or letter in "/:._-" for letter in text)
    return text if plain else '"' + text.replace('"', '""') + '"'
