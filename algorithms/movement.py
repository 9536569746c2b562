"""Marked points measured repeatedly to a field of velocities."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..processing_provider.parameters import frames, surveys
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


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
            *frames.signal(),
            p.fallback_crs(),
            *surveys.grid(),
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

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.frames.movement import movement

        done = movement(run)
        run.style("OUTPUT", styles.arrow_sets(done.scales, hidden="noise"))
        run.style("VELOCITY", styles.sequential)
        run.style("DERIVATIVE", styles.sequential)
        return done.numbers
