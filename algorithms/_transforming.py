"""What the algorithms that apply, import and export transformations have in common."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingUtils

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm
from ..ui import styles

if TYPE_CHECKING:
    from ..core.mesh.model import TriangleMesh
    from ..jobs.mesh.triangles import MeshSettings, TriangleTable
    from ..jobs.moving.frame_change import FrameChange
    from ..processing_provider.run import Run

STOP, LEAVE_OUT = 0, 2
TRANSFORMATION_FILES = "Transformations (*.terrafit *.json *.dat *.DAT);;All files (*)"


class FileAlgorithm(Algorithm):
    """One whose OUTPUT file, if temporary or without an extension, gets that of its format."""

    def suffix(self, parameters: dict[str, Any], context: Any) -> str:
        raise NotImplementedError

    def processAlgorithm(
        self, parameters: dict[str, Any], context: Any, feedback: Any
    ) -> dict[str, Any]:
        path = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context))
        temporary = path.suffix == ".file" and Path(QgsProcessingUtils.tempFolder()) in path.parents
        if path.name and (temporary or not path.suffix):
            path = path.with_suffix(self.suffix(parameters, context))
            parameters = {**parameters, "OUTPUT": str(path)}
        return super().processAlgorithm(parameters, context, feedback)


def transformation() -> p.Declared:
    return p.model(
        label="Transformation",
        file_filter=TRANSFORMATION_FILES,
        help="A distortion model, a mesh or a registration; or a PROJ tinshift or FINELTRA file.",
    )


def direction(outside: int = STOP) -> list[p.Declared]:
    return [
        p.flag("INVERSE", "Inverse: from the new frame back to the old"),
        p.choice(
            "OUTSIDE",
            "Outside the valid area",
            ["stop", "trend only", "leave out"],
            default=outside,
            help="The trend knows nothing of local distortion, so there is a step at the edge.",
        ),
    ]


def frames(advanced: bool = True) -> list[p.Declared]:
    note = "Where the transformation's file names none, or a wrong one."
    return [
        p.crs("SOURCE_CRS", "CRS of the old frame", help=note, advanced=advanced),
        p.crs("TARGET_CRS", "CRS of the new frame", help=note, advanced=advanced),
    ]


def join_neighbours() -> p.Declared:
    return p.flag(
        "JOIN_NEIGHBOURS",
        "Add a vertex where a polygon's corner lies on a neighbour's edge",
        default=True,
        help="Without it, a hairline gap or overlap opens there.",
        advanced=True,
    )


def mesh_settings() -> list[p.Declared]:
    return [
        p.number(
            "TOLERANCE",
            "Tolerance (empty: from the model's accuracy)",
            minimum=0.0,
            help="The largest distance from the model, in the new frame's unit, or in metres if "
            "that is degrees. By default up to a quarter of the model's own error.",
        ),
        p.choice(
            "SIGNAL",
            "Follow",
            ["the whole signal", "its smooth part"],
            help="The whole signal is more accurate. Its smooth part needs fewer triangles.",
        ),
        p.seed(),
    ]


def mesh_outputs(by_default: bool) -> list[p.Declared]:
    return [
        p.vector_output("OUTPUT", "Triangles", p.POLYGON),
        p.vector_output("ELLIPSES", "Deformation ellipses", p.POLYGON, optional=True),
        p.output_model(by_default=by_default, label="Mesh as a model file"),
        p.number_output("TRIANGLE_COUNT", "Number of triangles"),
        p.number_output("VERTEX_COUNT", "Number of vertices"),
    ]


def read_mesh_settings(run: Run, control_points_only: bool = False) -> MeshSettings:
    from ..jobs.mesh.triangles import MeshSettings

    smooth_part = run.choice("SIGNAL") == 1
    return MeshSettings(run.number("TOLERANCE"), control_points_only, smooth_part, run.seed)


def write_mesh(
    run: Run, change: FrameChange, mesh: TriangleMesh, table: TriangleTable
) -> dict[str, Any]:
    """The outputs of `mesh_outputs`. Both layers are in the old frame."""
    import numpy as np

    from ..jobs import shapes
    from ..jobs.mesh.triangles import save_mesh

    crs = change.source.crs
    run.write_features(
        "OUTPUT", shapes.polygons(table.corners), table.columns, crs, styles.triangles
    )
    if run.wants("ELLIPSES"):
        drawn = np.isfinite(table.ellipses).all(axis=(1, 2))
        fields = ("triangle", "scale", "rotation", "strain", "strain_max", "strain_min", "azimuth")
        columns = {field: table.columns[field][drawn] for field in fields}
        style = styles.ellipses(table.exaggeration)
        run.write_features("ELLIPSES", shapes.polygons(table.ellipses[drawn]), columns, crs, style)
        run.work.info(
            f"The ellipses show the deformation {table.exaggeration:,.10g} times too strongly, "
            "without the scale that all triangles share."
        )
    if path := run.output_path("OUTPUT_MODEL"):
        save_mesh(path, mesh, change, run.arguments())
    return {"TRIANGLE_COUNT": len(mesh.triangles), "VERTEX_COUNT": len(mesh.source)}
