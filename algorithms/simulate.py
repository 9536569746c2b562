"""Terrains that fit the points equally well."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..ui import styles
from . import _terrain

if TYPE_CHECKING:
    from ..processing_provider.run import Run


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
            *_terrain.points_or_model(),
            *p.grid(),
            p.integer("COUNT", "Number of terrains", 10, minimum=1, maximum=1000),
            *_terrain.fitting(),
            p.raster_output("OUTPUT", "Possible terrains"),
            *_terrain.accuracy_outputs(),
        ]

    def compute(self, run: Run) -> dict[str, float]:
        from ..jobs.terrain import ground as terrain
        from ..jobs.terrain.dem import read_ground, terrain_settings

        ground = read_ground(run)
        frame, count = ground.survey.frame, run.integer("COUNT") or 1
        plan = run.grid(frame, ground.survey.points.xy, bands=count)

        model = ground.fitted(terrain_settings(run, frame), run.work.part(0.05, 0.2))

        bands = [f"realisation {number + 1}" for number in range(count)]
        raster = run.raster("OUTPUT", plan, bands, styles.relief)
        terrain.write_realisations(model, plan, count, run.seed, raster, run.work.part(0.2, 1))
        return terrain.accuracy_numbers(model)
