"""A vector layer moved into another frame."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..processing_provider.parameters import transforming
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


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
            p.number_output("WRITTEN_COUNT", "Features written"),
            p.number_output("OUTSIDE_COUNT", "Features outside the valid area"),
            p.number_output("AREA_CHANGE", "Largest change of a polygon's area"),
        ]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.moving.transform import transform

        run.style("OUTPUT", styles.like(run.layer("INPUT")))
        return transform(run)
