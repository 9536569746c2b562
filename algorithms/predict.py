"""Heights with their variance at given points."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..ui import styles
from . import _terrain

if TYPE_CHECKING:
    from ..processing_provider.run import Run


class Predict(Algorithm):
    NAME = "predict"
    TITLE = "Heights at points"
    GROUP = Group.TERRAIN
    TAGS = "predict, kriging, interpolation, sample, drape, height"
    HELP = """
        Gives each of your points the ground's height there and how sure it is, straight from the
        survey points or from a saved terrain model, with no raster between.

        'z_pred' is the height. 'z_var' is its variance: the ground lies within twice its square
        root 19 times in 20. 'z_var_obs' adds the noise of a measurement: use it to judge whether a
        new measurement there agrees with the survey.

        Of survey lines and polygons the vertices are taken; lines do not act as breaklines.
    """

    def declare(self) -> list[p.Declared]:
        return [
            *_terrain.points_or_model(),
            p.layer("POINTS", "Points that need a height", p.POINT),
            *_terrain.fitting(),
            p.vector_output("OUTPUT", "Predicted heights"),
            *_terrain.accuracy_outputs(),
        ]

    def compute(self, run: Run) -> dict[str, float]:
        from ..jobs.terrain import ground as terrain
        from ..jobs.terrain.dem import read_ground, terrain_settings

        places = run.required_table("POINTS")
        xy = places.single_points()
        ground = read_ground(run)
        frame = ground.survey.frame
        frame.admit(places.name, places.crs, run.work)
        xy = frame.to_plane(xy, places.crs)

        model = ground.fitted(terrain_settings(run, frame), run.work.part(0.05, 0.6))
        columns = terrain.predicted_columns(model, xy, places.name, run.work.part(0.6, 0.95))

        crs = places.crs if places.crs.is_known else frame.crs
        run.write_features("OUTPUT", None, columns, crs, styles.graduated("z_pred"), places)
        return terrain.accuracy_numbers(model)
