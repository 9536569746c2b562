"""The outputs of warped kriging."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..core.footprint import Footprint
from ..core.warping.model import WarpedModel
from ..core.warping.pictures import ellipses, warped_grid
from ..core.work import Work
from ..formats.model_file import save_model
from ..jobs import shapes
from ..jobs.crs import Frame
from ..jobs.gridding import GridPlan
from ..jobs.warping.maps import covariates_at, prediction_columns, write_maps, write_simulations
from ..jobs.warping.tables import Covariate, without_gap_codes
from ..ui import styles
from ..ui.report.warping import warping_report
from .run import Run
from .station_inputs import StationInputs
from .table import Table


def rasters(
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
        run.raster("OUTPUT", plan, periods, styles.sequential),
        run.raster("VARIANCE", plan, periods, styles.variance),
    ]
    write_maps(model, plan, covariates, writers, work.part(0, split))
    names = [f"{period} #{number + 1}" for period in periods for number in range(count)]
    if count and (writer := run.raster("SIMULATIONS", plan, names, styles.sequential)):
        write_simulations(model, plan, covariates, writer, count, run.seed, work.part(split, 1))


def predictions(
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
        if item.field in points.fields.names()
        else None
        for item in given.covariates
    ]
    columns = prediction_columns(model, xy, covariates_at(xy, given.covariates, own), work)
    rows = np.repeat(np.arange(len(points)), len(model.stations.periods))
    crs = points.crs if points.crs.is_known else given.frame.crs
    run.write_features("PREDICTIONS", None, columns, crs, styles.graduated("z_pred"), points, rows)


def layers(run: Run, model: WarpedModel, frame: Frame) -> None:
    """The warped grid, the ellipses and the gross errors."""
    if run.wants("WARPED_GRID"):
        grid = warped_grid(model)
        lines = shapes.lines(map(frame.from_plane, grid.lines))
        style = styles.categories("folds") if any(grid.folds) else styles.outline()
        run.write_features("WARPED_GRID", lines, {"folds": grid.folds}, frame.crs, style)
    if run.wants("ELLIPSES"):
        found = ellipses(model)
        columns = {
            "major": found.major,
            "minor": found.minor,
            "azimuth": found.azimuth,
            "outline_r": np.full(len(found.rings), found.correlation),
        }
        rings = shapes.polygons(frame.from_plane(found.rings))
        run.write_features("ELLIPSES", rings, columns, frame.crs, styles.outline())
    period, station = model.blunders.T
    columns = {
        "period": np.array(model.stations.periods)[period],
        "z": model.stations.values[period, station],
    }
    places = shapes.points(frame.from_plane(model.stations.xy)[station])
    run.write_features("FLAGGED", places, columns, frame.crs, styles.outline("#c0392b"))


def files(run: Run, model: WarpedModel, given: StationInputs) -> None:
    """The model file and the report."""
    frame = given.frame
    if path := run.output_path("OUTPUT_MODEL"):
        plane = frame.plane.wkt if frame.is_local else ""
        save_model(path, model, crs=frame.crs.wkt, projection=plane, settings=run.arguments())
    if path := run.output_path("REPORT"):
        report = warping_report(model, given.name, frame.unit, frame.from_plane)
        report.settings(run.arguments(), algorithm="terrafit:warpedkriging")
        report.write(path)
