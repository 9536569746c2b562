"""Adding a later survey to a terrain model."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from ..processing_provider.parameters import surveys, terrain

if TYPE_CHECKING:
    from ..jobs.run import Numbers
    from ..processing_provider.run import QgisRun


class UpdateModel(Algorithm):
    NAME = "updatemodel"
    TITLE = "Add a survey to a terrain model"
    GROUP = Group.TERRAIN
    TAGS = "update, merge, fuse, model, survey"
    HELP = """
        Adds the points of a later survey of the same, unchanged ground to a saved terrain model.
        Each survey counts by its own noise, which is found from its points unless a field gives it.

        The kernel stays as it was, unless you ask to fit it again. Do so if the new points cover
        other ground, or are much denser.

        Make a DEM of the new model file with 'Terrain model (DEM) from points'. Of lines and
        polygons the vertices are taken; lines do not act as breaklines.
    """

    def declare(self) -> list[p.Declared]:
        return [
            p.model(label="Terrain model file"),
            *surveys.points("Later survey"),
            p.flag("REFIT", "Fit the kernel again, on all points"),
            p.output_model(optional=False, label="Updated model file"),
            *terrain.accuracy_outputs(),
        ]

    def compute(self, run: QgisRun) -> Numbers:
        from ..jobs.terrain.updatemodel import updatemodel

        return updatemodel(run)
