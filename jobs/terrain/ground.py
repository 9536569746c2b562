"""What the terrain jobs share: the survey or its model file, the settings and the numbers."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.gp.fitting import Search
from ...core.gp.observations import Observations
from ...core.gp.sampling import Sampling
from ...core.gp.trend import Trend
from ...core.points import Points
from ...core.terrain import summary
from ...core.terrain.fitting import fit_terrain
from ...core.terrain.model import TerrainModel
from ...core.terrain.parameters import Residuals
from ...core.terrain.settings import KernelChoice, TerrainSettings
from ...core.work import Work
from ...formats.model_file import load_model
from ..crs import Frame, Geodesy
from ..run import Run
from ..survey import Survey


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
        data = Observations.of(self.model.points)
        summary.warn_of_points(data, work)
        summary.log_model(self.model, work)
        summary.warn_of_noise(self.model, data, work)
        return self.model


def read_ground(run: Run) -> Ground:
    path = run.file("MODEL")
    if path is not None and run.has_points():
        raise InputError(
            "Both points and a model file are chosen. Choose one of them, or add the points to "
            "the model with 'Add a survey to a terrain model'."
        )
    return Ground(run.points()) if path is None else Ground.opened(path, run.geodesy, run.work)


def terrain_settings(run: Run, frame: Frame) -> TerrainSettings:
    return TerrainSettings(
        kernel=run.chosen("KERNEL", KernelChoice),
        trend=run.chosen("TREND", (None, Trend.CONSTANT, Trend.PLANE)),
        down_weight_blunders=run.down_weights_blunders,
        follow_ground=run.flag("FOLLOW_GROUND"),
        search=run.chosen("SEARCH", Search),
        sampling=run.chosen("SAMPLING", Sampling),
        training_points=run.integer("TRAINING_POINTS") or TerrainSettings.training_points,
        smoothness=run.number("SMOOTHNESS"),
        amplitude=run.number("AMPLITUDE"),
        length=run.length("LENGTH", frame),
        length_across=run.length("LENGTH_ACROSS", frame),
        azimuth=run.number("AZIMUTH") or 0.0,
        bias=run.number("BIAS"),
        noise=run.number("NOISE_SD"),
        neighbours=run.integer("NEIGHBOURS") or None,
        neighbour_spacing=run.integer("NEIGHBOUR_SPACING") or 1,
        seed=run.seed,
        unit=frame.unit,
    )


def open_terrain(path: Path, geodesy: Geodesy, work: Work) -> tuple[TerrainModel, Frame]:
    stored = load_model(path, kinds=("terrain",))
    frame = Frame.stored(stored.crs, stored.projection, geodesy)
    work.info(f"{path.name}: a model of {len(stored.model.points):,} points, in {frame.crs.name}.")
    return stored.model, frame


def accuracy_numbers(model: TerrainModel) -> dict[str, float]:
    accuracy = model.accuracy
    return {"RMSE": accuracy.rmse, "COVERAGE": accuracy.coverage, "NOISE": accuracy.noise}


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
