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
        import numpy as np

        from ..core.errors import InputError
        from ..core.moving.mover import Outside
        from ..jobs.geometry_moving import LayerMover
        from ..jobs.shapes import Shapes

        table = run.table("INPUT")
        run.style("OUTPUT", styles.like(run.layer("INPUT")))
        if table is None or table.wkb_type == QgsWkbTypes.Type.NoGeometry:
            raise InputError("The input has no geometry. For a CSV file, use 'Transform a file'.")
        change, outside = transforming.open_change(run), Outside(run.choice("OUTSIDE"))
        passage = change.passage(table.name, table.crs, run.flag("INVERSE"), outside, run.work)
        moved = LayerMover(passage, run.flag("JOIN_NEIGHBOURS")).move(
            table.name,
            [feature.id() for feature in table.features],
            [bytes(feature.geometry().asWkb()) for feature in table.features],
            run.work.part(0.05, 0.8),
            sigmas=QgsWkbTypes.geometryType(table.wkb_type)
            == QgsWkbTypes.GeometryType.PointGeometry,
        )
        kept, rejected = np.flatnonzero(moved.kept), np.flatnonzero(~moved.kept)
        names = ("sigma_x", "sigma_y", "sigma_z")
        sigmas = {} if moved.sigmas is None else dict(zip(names, moved.sigmas[kept].T))
        shapes = Shapes(table.wkb_type, [moved.blobs[row] for row in kept])
        run.write_features("OUTPUT", shapes, sigmas, passage.crs, source=table, rows=kept)
        run.write_features("REJECTED", None, {}, table.crs, source=table, rows=rejected)
        return {
            "COUNT": len(kept),
            "OUTSIDE_COUNT": moved.outside.sum(),
            "AREA_CHANGE": moved.area_change,
        }
