"""Several epochs to maps of what moved, by how much, and whether it is real."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..processing_provider.parameters import significance, surveys
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


class Deformation(Algorithm):
    NAME = "deformation"
    TITLE = "Deformation over several epochs"
    GROUP = Group.CHANGE
    TAGS = "monitoring, laser scan, tls, settlement, subsidence, dam, wall, time series, m3c2"
    HELP = """
        Finds what has moved since the first of several scans or surveys, by how much, and whether
        it is real. Give a layer with a time field, or a file for each epoch. No point needs to be
        measured twice, but all epochs must be in one datum: register them first if they are not.
        Of lines and polygons the vertices are taken; lines do not act as breaklines.

        Each raster has a band for each later epoch and each time to predict, named by its time.
        From QGIS 3.38 on, bands with dates play in the temporal controller.

        Walls and dams are recognised. Their rasters and regions are a view from the front, without
        a CRS, and the filtered points carry the displacement in 3D as dx, dy and dz.

        The automatic method pools smooth motion over thousands of points, and follows the nearest
        points where the change is rough. Clustered correlograms are the method of Harmening and
        Neuner (2020), for smooth objects.
    """

    def declare(self) -> list[p.Declared]:
        points = surveys.points("Epochs")
        points[1].setHelp("A file for each epoch. Files with the same time are one epoch.")
        return [
            *points,
            p.field("TIME_FIELD", "Time field of the layer", "INPUT", optional=True),
            p.text(
                "TIMES",
                "Times of the files, in their order (numbers or dates, with commas between)",
                help="By default the dates in the files' names.",
            ),
            p.model(label="Or a saved deformation model", optional=True, advanced=True),
            p.text("PREDICT_TIMES", "Other times to predict (with commas between)"),
            p.choice(
                "DIRECTION",
                "Direction",
                ["Automatic", "Vertical", "Along the surface normal"],
                help="Automatic is vertical on the ground, and along the normal on a wall or dam.",
            ),
            p.flag("REVERSE", "On a wall, count the other side as the front", advanced=True),
            p.choice("METHOD", "Method", ["Automatic", "Clustered correlograms"], advanced=True),
            *surveys.grid(),
            *significance.settings(),
            *significance.raster_outputs("Deformation"),
            p.vector_output("POINTS", "Filtered points", optional=True, by_default=False),
            p.vector_output("REGIONS", "Regions that moved", p.POLYGON, optional=True),
            p.output_model(),
            p.report(),
            p.number_output("NOISE", "Noise of a point (standard deviation)"),
        ]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.deformation.deformation import deformation

        done = deformation(run)
        times = done.days, done.last_measured
        run.style("OUTPUT", styles.over_time(styles.diverging, *times))
        run.style("VARIANCE", styles.over_time(styles.variance, *times))
        run.style("SIGNIFICANT", styles.over_time(styles.significance, *times))
        run.style("POINTS", styles.graduated("deform", diverging=True))
        run.style("REGIONS", styles.outline())
        return done.numbers
