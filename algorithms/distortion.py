"""Control points in two frames to a model of the old frame's distortion."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..ui import styles
from . import _frames

if TYPE_CHECKING:
    from ..core.frames.model import DistortionModel
    from ..jobs.gridding import GridPlan
    from ..processing_provider.run import Run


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
            *_frames.signal_parameters(),
            field("SIGMA_FIELD", "Field with each point's standard deviation", about=noise),
            p.number("NOISE_SD", "Or one for all points", minimum=0.0, help=noise, advanced=True),
            field("TARGET_ID_FIELD", "Id field of the new frame's layer", "TARGET", same),
            field("CHECK_TARGET_X", "Check points: field with new east", "CHECK_POINTS", same),
            field("CHECK_TARGET_Y", "Check points: field with new north", "CHECK_POINTS", same),
            p.crs("CRS", "CRS of data that names none", advanced=True),
            *p.grid(),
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

    def compute(self, run: Run) -> dict[str, float | None]:
        from ..core.frames.distortion import fit_distortion
        from ..core.frames.settings import TrendKind
        from ..formats.model_file import StoredModel, save_model
        from ..jobs import control_points, shapes
        from ..jobs import distortion as job
        from ..ui.frame_styles import arrow_sets
        from ..ui.report.distortion import distortion_report

        log = job.Remembered(run.work.progress)
        run.work = replace(run.work, progress=log)
        table = run.required_table("INPUT")
        reader = _frames.ControlReader(run, table)
        chosen = reader.control_points()
        frame = _frames.frame_of(run, table.crs, chosen.points.source)
        if area := run.area("AREA", frame):
            inside = area.contains(frame.to_plane(chosen.points.source))
            chosen = control_points.within(chosen, inside, run.work)
        target_crs = reader.target_crs(chosen, frame.crs)
        settings = replace(
            _frames.signal_settings(run, frame.crs, target_crs),
            trend=list(TrendKind)[run.choice("TREND")],
            exact=run.flag("EXACT"),
        )
        check_table = run.required_table("CHECK_POINTS") if run.given("CHECK_POINTS") else None
        checks = reader.check_points(check_table, frame) if check_table else None
        rasters = ("SIGNAL_GRID", "DERIVATIVE", "ACCURACY")
        plan = _frames.grid_for(run, frame, chosen.points.source, rasters)

        model = fit_distortion(chosen.points, settings, run.work.part(0.05, 0.5))
        job.describe(model, run.work)
        checked = control_points.checked(model, checks, run.work) if checks else None

        parts = model.decomposition
        scale, noise_scale = (job.arrow_scale(model, v) for v in (parts.residual, 2 * parts.noise))
        style = arrow_sets({"res": scale, "signal": scale, "noise": noise_scale}, hidden="res")
        places, columns = shapes.points(chosen.points.source), job.point_columns(model)
        run.write_features("OUTPUT", places, columns, frame.crs, style, table, chosen.rows)
        if checked:
            points = checked.chosen.points
            columns = job.check_columns(points, checked.errors)
            style = styles.arrows("error_x", "error_y", colour="#b2182b", label="Error")
            places, rows = shapes.points(points.source), checked.chosen.rows
            run.write_features("CHECK_ERRORS", places, columns, frame.crs, style, check_table, rows)
        if plan:
            self._write_grids(run, plan, model, scale)
        if path := run.output_path("OUTPUT_MODEL"):
            frames = {"crs": frame.crs.wkt, "target_crs": target_crs.wkt}
            save_model(path, StoredModel("distortion", model, settings=run.arguments(), **frames))
        if path := run.output_path("REPORT"):
            subtitle = f"{table.name}: from {frame.crs.name} to {target_crs.name}"
            at_checks = (checked.chosen.points, checked.errors) if checked else None
            report = distortion_report(
                model, subtitle, at_checks, log.warnings, run.work.part(0.8, 1)
            )
            report.settings(run.arguments(), algorithm=self.id())
            report.write(path)
        return {
            "RMSE": model.rmse,
            "NOISE": model.noise,
            "COVERAGE": model.left_out.coverage,
            "OUTLIER_COUNT": int(model.outliers.sum()),
            "CHECK_RMSE": checked.errors.rmse if checked else None,
        }

    def _write_grids(self, run: Run, plan: GridPlan, model: DistortionModel, scale: float) -> None:
        from ..jobs import distortion as job
        from ..jobs import shapes

        beyond, power = bool(run.number("MAX_DISTANCE")), 2 if run.flag("SQUARED") else 1
        band = "derivative (mm/km)" + (", squared" if power == 2 else "")
        derivative = run.raster("DERIVATIVE", plan, [band], styles.sequential)
        band = f"standard deviation of one coordinate ({model.settings.unit})"
        accuracy = run.raster("ACCURACY", plan, [band], styles.variance)
        fields = [(derivative, lambda xy: model.derivative(xy) ** power), (accuracy, model.sd)]
        job.write_fields(plan, model, fields, beyond, run.work.part(0.5, 0.75))
        if run.wants("SIGNAL_GRID"):
            work, every_cell = run.work.part(0.75, 0.8), bool(run.number("CELL_SIZE"))
            xy = job.vector_places(plan, model, every_cell, beyond, work.part(0, 0))
            columns = job.components("signal", model.signal_at(xy, work))
            style = styles.arrows("signal_x", "signal_y", scale, "#333333", "Signal")
            run.write_features("SIGNAL_GRID", shapes.points(xy), columns, plan.frame.crs, style)
