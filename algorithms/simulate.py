"""Terrains that fit the points equally well."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..processing_provider.parameters import surveys, terrain
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


class Simulate(Algorithm):
    NAME = "simulate"
    TITLE = "Possible terrains (conditional simulation)"
    GROUP = Group.TERRAIN
    TAGS = "simulation, realisation, monte carlo, uncertainty, dem"
    HELP = """
        Draws terrains that all fit the survey, a band each. A DEM is smoother than the real ground
        between its points; these are as rough as the ground, and over many of them the mean and the
        variance are those of the DEM.

        Run a flood, visibility or slope analysis on each band, and the spread of the answers shows
        how far the survey settles the question.

        The same seed gives the same terrains, at any extent and cell size. Of lines and polygons
        the vertices are taken; lines do not act as breaklines.
    """

    def declare(self) -> list[p.Declared]:
        return [
            *terrain.points_or_model(),
            *surveys.grid(),
            p.integer("COUNT", "Number of terrains", 10, minimum=1, maximum=1000),
            *terrain.fitting(),
            p.raster_output("OUTPUT", "Possible terrains"),
            *terrain.accuracy_outputs(),
        ]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.terrain.simulate import simulate

        run.style("OUTPUT", styles.relief)
        return simulate(run)
