"""Heights with their variance at given points."""

from __future__ import annotations

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.footprint import Footprint
from ...core.terrain.model import TerrainModel
from ...core.work import Work
from ..run import Numbers, Run
from .ground import accuracy_numbers, read_ground, terrain_settings


def predict(run: Run) -> Numbers:
    places = run.required_table("POINTS")
    xy = places.single_points()
    ground = read_ground(run)
    frame = ground.survey.frame
    frame.admit(places.name, places.crs, run.work)
    xy = frame.to_plane(xy, places.crs)
    model = ground.fitted(terrain_settings(run, frame), run.work.part(0.05, 0.6))
    columns = _predicted_columns(model, xy, places.name, run.work.part(0.6, 0.95))
    crs = places.crs if places.crs.is_known else frame.crs
    run.write_features("OUTPUT", None, columns, crs, source=places)
    return accuracy_numbers(model)


def _predicted_columns(model: TerrainModel, xy: Floats, name: str, work: Work) -> dict[str, Floats]:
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
