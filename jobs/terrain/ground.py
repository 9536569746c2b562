"""Terrain models in the user's frame: fitted or opened, and turned into rasters and columns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np

from ...core.arrays import Flags, Floats
from ...core.errors import InputError
from ...core.footprint import Footprint
from ...core.gp.scores import Z_95
from ...core.points import Points
from ...core.terrain import summary
from ...core.terrain.checks import check_points
from ...core.terrain.fitting import fit_terrain
from ...core.terrain.model import TerrainModel
from ...core.terrain.parameters import Residuals
from ...core.terrain.settings import TerrainSettings
from ...core.wording import length
from ...core.work import Work
from ...formats.model_file import load_model, save_model
from ...ui.report.terrain.check_points import CheckPoints
from ...ui.report.terrain.overview import Overview
from ..crs import Frame, Geodesy
from ..gridding import Cells, GridPlan, RasterWriter
from ..survey import Survey, usable

_KIND = "terrain"
_DRAWS_AT_ONCE = 10_000_000


@dataclass(frozen=True, eq=False)
class Ground:
    """A survey, with its `model` if that came from a file."""

    survey: Survey
    model: TerrainModel | None = None

    @staticmethod
    def opened(path: Path, geodesy: Geodesy, work: Work) -> Ground:
        model, frame = open_terrain(path, geodesy, work)
        return Ground(Survey(path.name, model.points, frame, frame.crs), model)

    def fitted(self, settings: TerrainSettings, work: Work) -> TerrainModel:
        if self.model is None:
            return fit_terrain(self.survey.points, settings, work)
        if replace(settings, seed=0) != TerrainSettings(unit=settings.unit):
            work.warn(
                "A model file is used as it was fitted, so the settings for kernel, fitting and "
                "blunders have no effect. To change them, give the points instead."
            )
        summary.log_model(self.model, work)
        return self.model


def open_terrain(path: Path, geodesy: Geodesy, work: Work) -> tuple[TerrainModel, Frame]:
    stored = load_model(path, kinds=(_KIND,))
    frame = Frame.stored(stored.crs, stored.projection, geodesy)
    work.info(f"{path.name}: a model of {len(stored.model.points):,} points, in {frame.crs.name}.")
    return stored.model, frame


def save_terrain(
    path: Path, model: TerrainModel, frame: Frame, arguments: Mapping[str, Any]
) -> None:
    projection = frame.plane.wkt if frame.is_local else ""
    save_model(path, model, crs=frame.crs.wkt, projection=projection, settings=arguments)


def accuracy_numbers(model: TerrainModel) -> dict[str, float]:
    accuracy = model.accuracy
    return {"RMSE": accuracy.rmse, "COVERAGE": accuracy.coverage, "NOISE": accuracy.noise}


def write_dem(
    model: TerrainModel,
    plan: GridPlan,
    heights: RasterWriter | None,
    variance: RasterWriter | None,
    work: Work,
) -> Overview:
    """Fill the rasters, and return a small copy of them for the report."""
    overview = Overview(plan.grid)

    def task(cells: Cells) -> tuple[Floats, Floats]:
        prediction = cells.predict(model)
        overview.add(cells.grid, prediction)
        return prediction.mean, prediction.variance

    plan.write(task, [heights, variance], work, in_turn=True)
    return overview


def write_realisations(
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


def predicted_columns(model: TerrainModel, xy: Floats, name: str, work: Work) -> dict[str, Floats]:
    """At places in the plane. One that is not finite gets NaN."""
    placed = np.isfinite(xy).all(axis=1)
    if not placed.any():
        raise InputError(f"No feature of {name} has a position. Choose a layer of points.")
    if not placed.all():
        work.warn(f"{name}: {(~placed).sum():,} features have no geometry, and get NULL.")
    far = int((~Footprint(model.points.xy).contains(xy[placed])).sum())
    if far:
        work.warn(
            f"{name}: {far:,} of {len(xy):,} points lie outside the surveyed ground. Their heights "
            "are extrapolated: mind their variance, and check the CRS if you did not expect this."
        )
    prediction = model.predict(xy[placed], work)
    values = np.full((3, len(xy)), np.nan)
    values[:, placed] = prediction.mean, prediction.variance, prediction.observation_variance
    return dict(zip(("z_pred", "z_var", "z_var_obs"), values))


def residual_columns(points: Points, residuals: Residuals) -> dict[str, Floats]:
    """`residual` is measured minus predicted, and `w` that in standard deviations."""
    measured = points.z[residuals.rows]
    return {
        "z_meas": measured,
        "z_pred": measured - residuals.residual,
        "z_var_obs": residuals.variance,
        "residual": residuals.residual,
        "w": residuals.residual / np.sqrt(np.maximum(residuals.variance, 1e-300)),
    }


@dataclass(frozen=True, eq=False)
class Checks:
    """Independent points, and what the report calls each."""

    points: Points
    names: Sequence[str]

    @staticmethod
    def within(footprint: Footprint, survey: Survey, names: Sequence[str], work: Work) -> Checks:
        """Check points elsewhere would judge heights that the DEM does not hold."""
        return Checks.among(footprint.contains(survey.points.xy), survey, names, work)

    @staticmethod
    def among(covered: Flags, survey: Survey, names: Sequence[str], work: Work) -> Checks:
        if not covered.any():
            raise InputError(
                f"No check point of {survey.name} lies on the surveyed ground. Check its CRS, or "
                "choose other check points."
            )
        keep = usable(work, survey.name, {"outside the surveyed ground": ~covered})
        return Checks(survey.points.take(keep), list(compress(names, keep)))


def checked(model: TerrainModel, checks: Checks, work: Work) -> CheckPoints:
    return judged(checks, check_points(model, checks.points, work), model.settings.unit, work)


def judged(checks: Checks, residuals: Residuals, unit: str, work: Work) -> CheckPoints:
    scores = residuals.scores
    work.info(
        f"At {scores.count:,} check points the RMSE is {length(scores.rmse, unit)}, "
        f"measured minus model is {length(scores.bias, unit)} on average, and "
        f"{100 * scores.coverage:.1f} % lie within their 95 % intervals."
    )
    if scores.coverage < 0.9 - Z_95 * np.sqrt(0.05 * 0.95 / scores.count):
        work.warn(
            "The check points differ from the model by more than its uncertainty allows. Look for "
            "an offset between the two surveys, such as another height system."
        )
    return CheckPoints(checks.points, residuals, checks.names)
