"""Marked points measured repeatedly to a field of velocities."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..ui import styles
from . import _frames

if TYPE_CHECKING:
    from ..processing_provider.run import Run


class Movement(Algorithm):
    NAME = "movement"
    TITLE = "Movement of marked points"
    GROUP = Group.CHANGE
    TAGS = "landslide, sliding slope, glacier, velocity, monitoring, markers, strain"
    HELP = """
        Maps how a slope or a glacier moves sideways, from marked points that were each measured
        twice or more. Choose a layer with a point for every measurement, the field that names the
        marker, and the field with the date or time. The times need not be even, or the same for
        all markers.

        Each marker's velocity (vel) is split into the mean motion of the slope (shift), its local
        variation (signal) and the marker's own error (noise). 'disp' is how far the marker moved
        in its own 'span' of time. Motion is taken to be steady; heights are not used.

        The velocity raster has four bands: speed, east, north and a component's standard
        deviation. The derivative, in mm/km per unit of time, is high where the ground is sheared
        or stretched.

        The model file moves a place from the first time to the last. 'Floes' finds the blocks
        that move as one in it.
    """

    def declare(self) -> list[p.Declared]:
        return [
            p.layer("INPUT", "Measured positions", p.POINT),
            p.field("ID_FIELD", "Field with the marker's id"),
            p.field("TIME_FIELD", "Field with the date or time"),
            p.choice(
                "TIME_UNIT",
                "Velocities per",
                ["Day", "Year"],
                help="For dates. Times that are plain numbers keep their own unit.",
            ),
            *_frames.signal_parameters(),
            p.crs("CRS", "CRS of data that names none", advanced=True),
            *p.grid(),
            p.vector_output("OUTPUT", "Shift, signal and noise"),
            p.raster_output("VELOCITY", "Velocity", optional=True),
            p.raster_output("DERIVATIVE", "Derivative", optional=True, by_default=False),
            p.output_model(),
            p.report(),
            p.number_output("SHIFT_X", "Mean velocity, east"),
            p.number_output("SHIFT_Y", "Mean velocity, north"),
            p.number_output("RMSE", "RMSE of the velocity (leave-one-out, 2D)"),
            p.number_output("NOISE", "Standard deviation of the noise, in one component"),
        ]

    def compute(self, run: Run) -> dict[str, float | None]:
        from ..core.frames.movement import fit_movement
        from ..formats.model_file import save_model
        from ..jobs import shapes
        from ..jobs.frames import movement as job
        from ..jobs.frames.control_reader import frame_of, grid_for, signal_settings
        from ..jobs.frames.signal import Remembered, arrow_scale, write_fields
        from ..ui.report.frames.movement import movement_report

        log = Remembered(run.work.progress)
        run.work = replace(run.work, progress=log)
        table = run.required_table("INPUT")
        ids, times = table.texts(run.text("ID_FIELD")), table.values(run.text("TIME_FIELD"))
        in_years, xy = run.choice("TIME_UNIT") == 1, table.single_points()
        seen = job.measurements(table.name, ids, times, xy, in_years, run.work)
        frame = frame_of(run, table.crs, seen.xy)
        settings = signal_settings(run, frame.crs, frame.crs)

        movement = fit_movement(seen.ids, seen.times, seen.xy, settings, run.work.part(0.05, 0.5))
        model, period = movement.model, movement.period
        markers, per = model.control_points.source, f"per {seen.time_unit}"
        plan = grid_for(run, frame, markers, ("VELOCITY", "DERIVATIVE"), bands=4)

        scale = arrow_scale(model, movement.tracks.velocity)
        noise_scale = arrow_scale(model, model.decomposition.noise / period)
        style = styles.arrow_sets(
            {"vel": scale, "signal": scale, "noise": noise_scale}, hidden="noise"
        )
        columns = job.marker_columns(movement)
        run.write_features("OUTPUT", shapes.points(markers), columns, frame.crs, style)
        if plan:
            bands = [f"{name} ({settings.unit} {per})" for name in job.VELOCITY_BANDS]
            velocity = run.raster("VELOCITY", plan, bands, styles.sequential)
            slope = run.raster("DERIVATIVE", plan, [f"derivative (mm/km {per})"], styles.sequential)
            fields = [
                (velocity, lambda xy: job.velocity_bands(movement, xy)),
                (slope, lambda xy: model.derivative(xy) / period),
            ]
            beyond = bool(run.number("MAX_DISTANCE"))
            write_fields(plan, model, fields, beyond, run.work.part(0.5, 0.8))
        if path := run.output_path("OUTPUT_MODEL"):
            frames = {"crs": frame.crs.wkt, "target_crs": frame.crs.wkt}
            save_model(path, model, settings=run.arguments(), **frames)
        if path := run.output_path("REPORT"):
            subtitle, work = f"{table.name}, {seen.dates}", run.work.part(0.8, 1)
            report = movement_report(movement, subtitle, seen.time_unit, log.warnings, work)
            report.settings(run.arguments(), algorithm=self.id())
            report.write(path)
        return {
            "SHIFT_X": float(movement.shift[0]),
            "SHIFT_Y": float(movement.shift[1]),
            "RMSE": model.rmse / period,
            "NOISE": model.noise / period,
        }
