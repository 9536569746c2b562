"""A vector layer moved into another frame."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import QgsWkbTypes

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..ui import styles
from . import _transforming as transforming

if TYPE_CHECKING:
    from ..processing_provider.run import Run


class Transform(Algorithm):
    NAME = "transform"
    TITLE = "Transform a vector layer"
    GROUP = Group.FRAMES
    TAGS = "rubber sheet, cadastre, tinshift, fineltra, lv03, lv95, registration"
    HELP = """Moves every vertex of a layer of any geometry type into another frame. Attributes, Z,
    M and arcs stay; a registration moves Z too. Polygons that shared a boundary still do, and the
    log gives the largest change of an area.

    Where the model knows its accuracy, points get sigma_x and sigma_y: the standard deviations of
    the difference from a new measurement of that point.

    A feature is outside the valid area if any of its vertices is. Those that are left out go,
    unchanged, to the rejected features."""

    def declare(self) -> list[p.Declared]:
        return [
            p.layer("INPUT", "Layer", p.ANY_GEOMETRY),
            transforming.transformation(),
            *transforming.direction(),
            transforming.join_neighbours(),
            *transforming.frames(),
            p.vector_output("OUTPUT", "Transformed", p.ANY_GEOMETRY),
            p.vector_output(
                "REJECTED", "Rejected", p.ANY_GEOMETRY, optional=True, by_default=False
            ),
            p.number_output("COUNT", "Features written"),
            p.number_output("OUTSIDE_COUNT", "Features outside the valid area"),
            p.number_output("AREA_CHANGE", "Largest change of a polygon's area"),
        ]

    def compute(self, run: Run) -> dict[str, Any]:
        from ..core.errors import InputError
        from ..jobs.moving.transform import transform_layer

        table = run.table("INPUT")
        run.style("OUTPUT", styles.like(run.layer("INPUT")))
        if table is None or table.wkb_type == QgsWkbTypes.Type.NoGeometry:
            raise InputError("The input has no geometry. For a CSV file, use 'Transform a file'.")
        ids, kind = [f.id() for f in table.features], QgsWkbTypes.geometryType(table.wkb_type)
        return transform_layer(run, table, ids, kind == QgsWkbTypes.GeometryType.PointGeometry)
