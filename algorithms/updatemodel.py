"""Adding a later survey to a terrain model."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..processing_provider import parameters as p
from ..processing_provider.algorithm import Algorithm, Group
from . import _terrain

if TYPE_CHECKING:
    from ..processing_provider.run import Run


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
            *p.points("Later survey"),
            p.flag("REFIT", "Fit the kernel again, on all points"),
            p.output_model(optional=False, label="Updated model file"),
            *_terrain.accuracy_outputs(),
        ]

    def compute(self, run: Run) -> dict[str, float]:
        from ..core.terrain.update import update_terrain
        from ..jobs.terrain import ground as terrain

        earlier, frame = terrain.open_terrain(run.required_file("MODEL"), run.geodesy, run.work)
        later = run.points(frame=frame)

        model = update_terrain(earlier, later.points, run.flag("REFIT"), run.work.part(0.05, 0.95))

        if path := run.output_path("OUTPUT_MODEL"):
            terrain.save_terrain(path, model, frame, run.arguments())
        return terrain.accuracy_numbers(model)
