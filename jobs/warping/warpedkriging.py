"""Maps of station data whose correlation changes across the region."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...core.footprint import Footprint
from ...core.warping.fitting import check_stations, fit_warped_kriging
from ...core.warping.model import WarpedModel
from ...core.warping.pictures import ellipses, warped_grid
from ...core.work import Work
from ...ui.report.warping import warping_report
from .. import shapes
from ..crs import Frame
from ..gridding import GridPlan
from ..run import Numbers, Run
from ..table import Table
from .inputs import OpenCovariate, StationInputs, points_to_predict, read_inputs, warping_settings
from .maps import (
    check_sizes,
    covariates_at,
    map_spacing,
    prediction_columns,
    write_maps,
    write_simulations,
)
from .tables import Covariate, without_gap_codes


def warpedkriging(run: Run, open_covariate: OpenCovariate) -> Numbers:
    given = read_inputs(run, open_covariate)
    stations, frame, points = given.stations, given.frame, points_to_predict(run)
    check_stations(stations)
    periods = len(stations.periods)
    count = (run.integer("COUNT") or 1) if run.wants("SIMULATIONS") else 0
    check_sizes(periods, count, len(points or ()))
    plan = run.grid(frame, stations.xy, map_spacing(stations.xy, periods), periods * max(count, 1))

    model = given.model or fit_warped_kriging(
        stations, warping_settings(run), run.work.part(0.05, 0.5)
    )

    _write_rasters(run, model, plan, given.covariates, count, run.work.part(0.5, 0.9))
    _write_predictions(run, model, given, points, run.work.part(0.9, 0.95))
    _write_layers(run, model, frame)
    run.write_model(model, crs=frame.crs.wkt, projection=frame.projection)
    if run.wants("REPORT"):
        report = warping_report(model, given.name, frame.unit, frame.from_plane)
        report.settings(run.arguments(), algorithm="terrafit:warpedkriging")
        run.write_report(report)
    return {
        "RMSE": model.validation.accuracy.rmse,
        "RMSE_STATIONARY": model.validation.scores[0].rmse,
        "COVERAGE": model.validation.accuracy.coverage,
    }


def _write_rasters(
    run: Run,
    model: WarpedModel,
    plan: GridPlan,
    covariates: Sequence[Covariate],
    count: int,
    work: Work,
) -> None:
    """The maps, their variances and `count` simulations of each."""
    periods, split = model.stations.periods, 0.3 if count else 1.0
    writers = [
        run.raster("OUTPUT", plan, periods),
        run.raster("VARIANCE", plan, periods),
    ]
    write_maps(model, plan, covariates, writers, work.part(0, split))
    names = [f"{period}, realisation {number + 1}" for period in periods for number in range(count)]
    if count and (writer := run.raster("SIMULATIONS", plan, names)):
        write_simulations(model, plan, covariates, writer, count, run.seed, work.part(split, 1))


def _write_predictions(
    run: Run, model: WarpedModel, given: StationInputs, points: Table | None, work: Work
) -> None:
    """A point takes a covariate from a field named as the stations', and else from the raster."""
    if points is None:
        return
    given.frame.admit(points.name, points.crs, work)
    xy = given.frame.to_plane(points.xy, points.crs)
    if len(points.vertices()[1]) > np.isfinite(xy[:, 0]).sum():
        work.warn(f"Features of {points.name} with several points are predicted at their first.")
    far = int((~Footprint(model.stations.xy).contains(xy[np.isfinite(xy).all(axis=1)])).sum())
    if far:
        work.warn(f"{far:,} points lie outside the network, where predictions are extrapolated.")
    own = [
        without_gap_codes(points.numbers(item.field), points.name, work)
        if item.field in points.field_names
        else None
        for item in given.covariates
    ]
    columns = prediction_columns(model, xy, covariates_at(xy, given.covariates, own), work)
    rows = np.repeat(np.arange(len(points)), len(model.stations.periods))
    crs = points.crs if points.crs.is_known else given.frame.crs
    run.write_features("PREDICTIONS", None, columns, crs, source=points, rows=rows)


def _write_layers(run: Run, model: WarpedModel, frame: Frame) -> None:
    """The warped grid, the ellipses and the gross errors."""
    if run.wants("WARPED_GRID"):
        grid = warped_grid(model)
        lines = shapes.lines(map(frame.from_plane, grid.lines))
        run.write_features("WARPED_GRID", lines, {"folds": grid.folds}, frame.crs)
    if run.wants("ELLIPSES"):
        found = ellipses(model)
        columns = {
            "major": found.major,
            "minor": found.minor,
            "azimuth": found.azimuth,
            "outline_r": np.full(len(found.rings), found.correlation),
        }
        rings = shapes.polygons(frame.from_plane(found.rings))
        run.write_features("ELLIPSES", rings, columns, frame.crs)
    period, station = model.blunders.T
    columns = {
        "period": np.array(model.stations.periods)[period],
        "z_meas": model.stations.values[period, station],
    }
    places = shapes.points(frame.from_plane(model.stations.xy)[station])
    run.write_features("FLAGGED", places, columns, frame.crs)
