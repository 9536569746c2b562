"""Epochs to maps, regions and filtered points of deformation, in the user's frame."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.change.maps import Overview
from ...core.change.regions import Region, find_regions
from ...core.change.significance import SignificanceTest
from ...core.deformation.clustered.model import check_interpolates
from ...core.deformation.model import DeformationModel, check_times
from ...core.errors import InputError
from ...core.footprint import Footprint
from ...core.work import Work
from ...formats.text.times import Times, parse_times, split_times
from ...ui.report.change.deformation import deformation_report
from .. import shapes
from ..area import Area
from ..change.maps import ChangeRasters, change_rasters, significance_test, write_change
from ..crs import Crs, Frame
from ..gridding import Cells, GridPlan
from ..run import Numbers, Run
from .epochs import Subject, read_subject

_MOST_BANDS = 500


@dataclass(frozen=True)
class WithTimes:
    """The job's numbers, each band's day if the times are dates, and the last measured band."""

    numbers: Numbers
    days: Sequence[float] | None
    last_measured: int


def deformation(run: Run) -> WithTimes:
    work, test = run.work, significance_test(run)
    subject = read_subject(run)
    times = _band_times(subject, run.text("PREDICT_TIMES"), work)
    frame, shown = subject.frame, _map_frame(subject, run.given("MASK"), work)
    plan = run.grid(shown, subject.first_places, bands=len(times.values))

    model = subject.fitted(work.part(0.1, 0.55))

    days, reach = times.values.tolist(), run.number("MAX_DISTANCE")
    rasters = change_rasters(run, plan, [times.label(time) for time in days])
    overview = _write_deformation(
        model, plan, reach, times.values, test, rasters, work.part(0.55, 0.8)
    )
    regions = find_regions(overview, work.part(0.8, 0.82))
    if run.wants("REGIONS"):
        run.write_features("REGIONS", *_region_features(regions, times, shown), shown.crs)
    if run.wants("POINTS"):
        features = _point_features(model, frame, test, work.part(0.82, 0.9))
        run.write_features("POINTS", *features, frame.crs)
    run.write_model(model, crs=frame.crs.wkt, projection=frame.projection)
    if run.wants("REPORT"):
        about = subject.name, frame.unit, run.arguments()
        run.write_report(
            deformation_report(model, overview, regions, times, *about, work.part(0.9, 1))
        )
    last = int((times.values <= model.times[-1]).sum())
    return WithTimes({"NOISE": np.median(model.noise)}, days if times.dated else None, last)


def _band_times(subject: Subject, typed: str, work: Work) -> Times:
    """The later epochs and the `typed` times to predict, ascending."""
    wanted, epochs = parse_times(split_times(typed)), subject.times
    measured = epochs.values
    if len(wanted.values) and wanted.dated != epochs.dated:
        kind = "dates" if epochs.dated else "plain numbers"
        raise InputError(f"The epochs' times are {kind}. Give the times to predict as {kind} too.")
    check_times(measured, wanted.values)
    if subject.only_interpolates:
        check_interpolates(measured, wanted.values)
    if (wanted.values > measured[-1]).any():
        work.warn("Times after the last epoch are extrapolated: the motion is taken to go on.")
    if (wanted.values == measured[0]).any():
        work.info("The first epoch gets no band, since deformation is counted from it.")
    values = np.union1d(measured, wanted.values)[1:]
    if len(values) > _MOST_BANDS:
        raise InputError(f"{len(values):,} times are asked for. The limit is {_MOST_BANDS} a run.")
    return Times(values, epochs.dated)


def _map_frame(subject: Subject, masked: bool, work: Work) -> Frame:
    """That of the rasters and regions: the user's, or for a wall its own, which has no CRS."""
    frame, own = subject.frame, subject.epochs.frame
    if not own.is_wall:
        return frame
    if masked:
        raise InputError(
            "The points lie on a wall, which a mask on the map cannot cut. Leave the mask out, or "
            "select the points instead."
        )
    work.warn(
        "The points lie on a wall. Its rasters and regions are a view from the front, with x along "
        "it and y up, and have no CRS; the filtered points stay in theirs. Positive deformation "
        f"is towards the azimuth {own.azimuth:.0f}°: reverse it if that is the back."
    )
    front = Crs(unit=frame.unit)
    return replace(frame, crs=front, plane=front)


def _write_deformation(
    model: DeformationModel,
    plan: GridPlan,
    max_distance: float | None,
    times: Floats,
    test: SignificanceTest,
    rasters: ChangeRasters,
    work: Work,
) -> Overview:
    """A band has values where the first epoch, and those next to its time, have points."""
    reach = plan.frame.length(max_distance) if max_distance else None
    later = range(1, len(model.times))
    covers = list(work.part(0, 0.1).map(lambda epoch: Footprint(model.places(epoch), reach), later))
    previous = np.maximum(np.searchsorted(model.times[1:], times, side="right") - 1, 0)
    following = np.minimum(np.searchsorted(model.times[1:], times), len(covers) - 1)

    def task(cells: Cells) -> tuple[Floats, Floats]:
        inside = np.array(list(cells.work.part(0, 0.1).map(lambda f: f.contains(cells.xy), covers)))
        backed = inside[previous] & inside[following]
        some = backed.any(axis=0)
        found = model.predict(cells.xy[some], times, cells.work.part(0.1, 1))
        values = np.full((2, *backed.shape), np.nan)
        values[:, :, some] = found.mean, found.variance
        values[:, ~backed] = np.nan
        return values[0], values[1]

    return write_change(plan, task, test, rasters, work.part(0.1, 1))


def _point_features(
    model: DeformationModel, frame: Frame, test: SignificanceTest, work: Work
) -> tuple[shapes.Shapes, dict[str, Any]]:
    """Every point without its noise, with the vector that it has moved by since the first epoch."""
    points, times = model.filtered(work), Times(model.times, model.dated)
    order = np.argsort(points.epoch, kind="stable")
    signs = np.zeros(len(order), dtype=int)
    for epoch in range(1, len(model.times)):
        own = points.epoch == epoch
        signs[own] = test.signs(points.deformation[own], points.variance[own])
    vectors = points.deformation[:, None] * points.direction
    labels = np.array([times.label(time) for time in model.times])
    columns = {
        "epoch": points.epoch + 1,
        "time": (labels if model.dated else model.times)[points.epoch],
        "deform": points.deformation,
        "deform_sd": np.sqrt(points.variance),
        **dict(zip(("dx", "dy", "dz"), vectors.T)),
        "signif": signs,
        "noise": points.noise,
        "outlier": points.blunder,
    }
    ordered = {name: values[order] for name, values in columns.items()}
    return shapes.points(frame.from_plane(points.xyz[order])), ordered


def _region_features(
    regions: Sequence[Region], times: Times, frame: Frame
) -> tuple[shapes.Shapes, dict[str, Any]]:
    """`frame` is the map's. The peak is a region's largest deformation at any time."""
    areas = [_region_area(region, frame) for region in regions]
    columns = {
        "region": np.arange(len(regions)) + 1,
        "area": np.array(areas, dtype=float),
        "peak": np.array([r.series[r.strongest] for r in regions], dtype=float),
        "peak_sd": np.array([r.sd[r.strongest] for r in regions], dtype=float),
        "peak_time": np.array([times.label(times.values[r.strongest]) for r in regions], dtype=str),
        "onset": np.array([times.label(times.values[r.onset]) for r in regions], dtype=str),
        "peak_x": np.array([r.peak[0] for r in regions], dtype=float),
        "peak_y": np.array([r.peak[1] for r in regions], dtype=float),
    }
    return shapes.multipolygons([region.rings] for region in regions), columns


def _region_area(region: Region, frame: Frame) -> float:
    return Area([[frame.to_plane(ring) for ring in region.rings]]).size
