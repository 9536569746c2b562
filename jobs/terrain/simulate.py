"""Terrains that fit the points equally well."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...core.arrays import Floats
from ...core.terrain.model import TerrainModel
from ...core.work import Work
from ..gridding import Cells, GridPlan, RasterWriter
from ..run import Numbers, Run
from .ground import accuracy_numbers, read_ground, terrain_settings

_DRAWS_AT_ONCE = 10_000_000


def simulate(run: Run) -> Numbers:
    ground = read_ground(run)
    frame, count = ground.survey.frame, run.integer("COUNT") or 1
    plan = run.grid(frame, ground.survey.points.xy, bands=count)
    model = ground.fitted(terrain_settings(run, frame), run.work.part(0.05, 0.2))
    raster = run.raster("OUTPUT", plan, [f"realisation {number + 1}" for number in range(count)])
    _write_realisations(model, plan, count, run.seed, raster, run.work.part(0.2, 1))
    return accuracy_numbers(model)


def _write_realisations(
    model: TerrainModel,
    plan: GridPlan,
    count: int,
    seed: int,
    writer: RasterWriter | None,
    work: Work,
) -> None:
    errors = model.errors(count, seed, work.part(0, 0.1))

    def task(cells: Cells) -> list[Floats]:
        prediction = replace(cells, work=cells.work.part(0, 0)).predict(model)
        realisations = np.full((count, *cells.grid.shape), np.nan, dtype=np.float32)
        places = np.flatnonzero(cells.wanted)
        step = _DRAWS_AT_ONCE // count
        for start in range(0, len(places), step):
            some = slice(start, start + step)
            share = cells.work.part(start / len(places), min((start + step) / len(places), 1))
            realisations.reshape(count, -1)[:, places[some]] = errors.standardised(
                cells.xy[some], share
            )
        realisations *= np.sqrt(prediction.variance)
        realisations += prediction.mean
        return [realisations]

    plan.write(task, [writer], work.part(0.1, 1), in_turn=True)
