"""The inputs of warped kriging: a table of stations or a model, and covariates."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Optional

from ...core.errors import InputError
from ...core.warping.model import WarpedModel
from ...core.warping.periods import Period
from ...core.warping.scale import Transform
from ...core.warping.settings import WarpingSettings, WarpMethod
from ...core.warping.stations import Stations
from ...core.warping.summary import log_model
from ...formats.model_file import load_model
from ..crs import Frame
from ..run import Run
from ..table import Table
from .tables import Covariate, Layout, read_stations

# The raster that a parameter names, if any, to be sampled in a frame.
OpenCovariate = Callable[[str, Frame], Optional[Covariate]]


@dataclass(frozen=True)
class StationInputs:
    """`model` is None where it is yet to be fitted."""

    name: str
    stations: Stations
    frame: Frame
    covariates: list[Covariate]
    model: WarpedModel | None = None


def read_inputs(run: Run, open_covariate: OpenCovariate) -> StationInputs:
    path = run.file("MODEL")
    if (path is not None) == run.given("INPUT"):
        raise InputError("Choose either a layer of stations (INPUT) or a model file (MODEL).")
    if path is not None:
        return _from_model(run, path, open_covariate)
    table = run.required_table("INPUT")
    layout, frame = _layout(run, table), run.frame(table.crs, table.xy)
    covariates = _covariates(run, frame, open_covariate)
    stations = read_stations(table, layout, covariates, frame, run.work).reporting()
    return StationInputs(table.name, stations, frame, covariates)


def points_to_predict(run: Run) -> Table | None:
    """Where to predict, if that is asked for."""
    if run.given("POINTS") and run.wants("PREDICTIONS"):
        return run.required_table("POINTS")
    if run.given("POINTS"):
        run.work.warn(f"The points are not used, since '{run.label('PREDICTIONS')}' is skipped.")
    return None


def warping_settings(run: Run) -> WarpingSettings:
    return WarpingSettings(
        warp=run.chosen("WARP", WarpMethod),
        knots=run.integer("KNOTS"),
        transform=run.chosen("TRANSFORM", Transform),
        down_weight_blunders=run.down_weights_blunders,
        seed=run.seed,
    )


def _from_model(run: Run, path: Path, open_covariate: OpenCovariate) -> StationInputs:
    stored = load_model(path, kinds=("warping",))
    frame = Frame.stored(stored.crs, stored.projection, run.geodesy)
    stations = stored.model.stations
    covariates, names = _covariates(run, frame, open_covariate), stations.covariate_names
    if len(covariates) != len(names):
        raise InputError(
            f"{path.name} was fitted with these covariates: {', '.join(names) or 'none'}. "
            "Give a raster for each of them in that order, and no other."
        )
    covariates = [replace(item, field=name) for item, name in zip(covariates, names)]
    for covariate, at_stations in zip(covariates, stations.covariates.T):
        covariate.compare(at_stations, covariate.sample(stations.xy), run.work)
    run.work.info(f"The model is that of {path.name}, so the settings for fitting are not used.")
    log_model(stored.model, run.work)
    return StationInputs(path.name, stations, frame, covariates, stored.model)


def _layout(run: Run, table: Table) -> Layout:
    wide, value, time = run.texts("VALUE_FIELDS"), run.text("Z_FIELD"), run.text("TIME_FIELD")
    if wide and (value or (time and len(wide) > 1)):
        raise InputError(
            "Choose either value fields, one for each period (VALUE_FIELDS), or one value field "
            "with its time field (Z_FIELD and TIME_FIELD), but not both."
        )
    if not wide and not value:
        table.source("")  # lists the numeric fields, unless the points have a Z
    period, days = run.chosen("PERIOD", Period), run.integer("PERIOD_DAYS") or 1
    return Layout(
        wide or [value], time, period, days, summed=run.chosen("AGGREGATE", (True, False))
    )


def _covariates(run: Run, frame: Frame, open_covariate: OpenCovariate) -> list[Covariate]:
    covariates = []
    for ending in ("", "_2"):
        field = run.text(f"COVARIATE_FIELD{ending}")
        if covariate := open_covariate(f"COVARIATE_RASTER{ending}", frame):
            covariates.append(replace(covariate, field=field))
        elif field:
            raise InputError(
                f"The map needs the covariate '{field}' in every cell. "
                f"Choose a raster of it (COVARIATE_RASTER{ending}), or leave the field empty."
            )
    return covariates
