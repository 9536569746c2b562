"""Control points in two frames to a model of the old frame's distortion."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..processing_provider.parameters import frames, surveys
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


class Distortion(Algorithm):
    NAME = "distortion"
    TITLE = "Distortion between two frames"
    GROUP = Group.FRAMES
    TAGS = "helmert, collocation, control points, rubber sheeting, cadastre, datum, lv03, lv95"
    HELP = """
        Finds where an old reference frame is distorted, from control points known in the old and
        in the new frame. Choose the points in the old frame, say where their new coordinates are
        (two fields, or a second layer with the same ids), and press Run.

        What a Helmert transformation leaves at each point (res) is split into the distortion that
        neighbours share (signal) and the point's own error (noise). 'loo' is the point's error
        when it is predicted from the others, and 'w' that in standard deviations. Above 3.7 it is
        an outlier.

        The derivative map, in mm/km, is high where the old network is under tension. To drape a
        map over it, choose it as the terrain of a 3D map view; the report suggests a vertical
        scale. The accuracy map is the standard deviation of one transformed coordinate.

        Save the model file to find floes, lay out triangles and transform layers with it.
    """

    def declare(self) -> list[p.Declared]:
        def field(name: str, label: str, parent: str = "INPUT", about: str = "") -> p.Declared:
            return p.field(name, label, parent, optional=True, help=about, advanced=bool(about))

        same = "By default the field of the same name as in the control points."
        noise = "Of one coordinate difference. By default it is estimated."
        return [
            p.layer("INPUT", "Control points in the old frame", p.POINT),
            field("TARGET_X", "Field with east in the new frame"),
            field("TARGET_Y", "Field with north in the new frame"),
            p.layer("TARGET", "Or the same points in the new frame", p.POINT, optional=True),
            field("ID_FIELD", "Field with the points' ids"),
            p.crs("TARGET_CRS", "CRS of the new frame"),
            p.text("EXCLUDE_IDS", "Ids to exclude, separated by commas"),
            p.layer("CHECK_POINTS", "Independent check points, old frame", p.POINT, optional=True),
            p.layer("AREA", "Fit only inside these polygons", p.POLYGON, optional=True),
            p.flag("EXACT", "Pass exactly through the control points"),
            p.choice(
                "TREND",
                "Trend",
                ["Similarity (Helmert)", "Affine", "Rigid", "Translation", "None"],
                advanced=True,
            ),
            *frames.signal(),
            field("SIGMA_FIELD", "Field with each point's standard deviation", about=noise),
            p.number("NOISE_SD", "Or one for all points", minimum=0.0, help=noise, advanced=True),
            field("TARGET_ID_FIELD", "Id field of the new frame's layer", "TARGET", same),
            field("CHECK_TARGET_X", "Check points: field with new east", "CHECK_POINTS", same),
            field("CHECK_TARGET_Y", "Check points: field with new north", "CHECK_POINTS", same),
            p.fallback_crs(),
            *surveys.grid(),
            p.flag("SQUARED", "Square the derivative, to bring out its ridges", advanced=True),
            p.vector_output("OUTPUT", "Residual, signal and noise"),
            p.vector_output("SIGNAL_GRID", "Signal on a grid", optional=True, by_default=False),
            p.raster_output("DERIVATIVE", "Derivative of the signal", optional=True),
            p.raster_output("ACCURACY", "Accuracy", optional=True, by_default=False),
            p.vector_output(
                "CHECK_ERRORS", "Check points' errors", optional=True, by_default=False
            ),
            p.output_model(by_default=True),
            p.report(),
            p.number_output("RMSE", "RMSE (leave-one-out, 2D)"),
            p.number_output("NOISE", "Standard deviation of the noise, in one coordinate"),
            p.number_output("COVERAGE", "Share within the 95 % circles (leave-one-out)"),
            p.number_output("OUTLIER_COUNT", "Number of outliers"),
            p.number_output("CHECK_RMSE", "RMSE at the check points (2D)"),
        ]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.frames.distortion import distortion

        done = distortion(run)
        signal = styles.arrows("signal_x", "signal_y", done.scales["signal"], "#333333", "Signal")
        errors = styles.arrows("error_x", "error_y", colour="#b2182b", label="Error")
        run.style("OUTPUT", styles.arrow_sets(done.scales, hidden="res"))
        run.style("SIGNAL_GRID", signal)
        run.style("DERIVATIVE", styles.sequential)
        run.style("ACCURACY", styles.variance)
        run.style("CHECK_ERRORS", errors)
        return done.numbers
