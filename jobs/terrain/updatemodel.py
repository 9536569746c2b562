"""Adding a later survey to a terrain model."""

from __future__ import annotations

from ...core.terrain.update import update_terrain
from ..run import Numbers, Run
from .ground import accuracy_numbers, open_terrain


def updatemodel(run: Run) -> Numbers:
    earlier, frame = open_terrain(run.required_file("MODEL"), run.geodesy, run.work)
    later = run.points(frame=frame)
    model = update_terrain(earlier, later.points, run.flag("REFIT"), run.work.part(0.05, 0.95))
    run.write_model(model, crs=frame.crs.wkt, projection=frame.projection)
    return accuracy_numbers(model)
