"""Heights with their variance at given points."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..processing_provider.parameters import terrain
from ..ui import styles

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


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
            *terrain.points_or_model(),
            p.layer("POINTS", "Points that need a height", p.POINT),
            *terrain.fitting(),
            p.vector_output("OUTPUT", "Predicted heights"),
            *terrain.accuracy_outputs(),
        ]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.terrain.predict import predict

        run.style("OUTPUT", styles.graduated("z_pred"))
        return predict(run)
