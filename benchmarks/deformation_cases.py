"""The cases of the deformation benchmarks, and the peers: TIN differences and M3C2."""

from __future__ import annotations

import itertools
import logging
import os
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import numpy as np
from scipy.interpolate import LinearNDInterpolator, NearestNDInterpolator
from scipy.ndimage import map_coordinates

from terrafit.benchmarks import build_folder
from terrafit.core.arrays import Floats
from terrafit.core.deformation.simulation import Motion, simulate_epochs
from terrafit.core.footprint import point_spacing
from terrafit.core.points import Points


@dataclass(frozen=True)
class Case:
    """`truth` is the deformation (times, places) at `times`, of which some are `measured`."""

    surveys: tuple[Points, ...]
    survey_times: tuple[float, ...]
    places: Floats
    times: Floats
    truth: Floats

    @property
    def measured(self) -> Floats:
        return np.isin(self.times, self.survey_times)


def paper(motion: Motion, seed: int) -> Case:
    """Section 3.2 of Harmening and Neuner (2020): the time 1.75 is not measured."""
    simulated = simulate_epochs(motion, seed)
    line = np.linspace(0.004, 0.396, 50)
    places = np.stack(np.meshgrid(line, line), axis=-1).reshape(-1, 2)
    times = np.array([1, 1.5, 1.75, 2])
    truth = np.array([simulated.deformation(places, time) for time in times])
    return Case(simulated.surveys, simulated.times, places, times, truth)


def beach(data: Path, seed: int = 0, count: int = 3000, checked: int = 4000) -> Case:
    """Random cells with 5 cm of noise, where all nine drone surveys have data.

    The fifth survey is left out. The truth is the difference of the complete surveys.
    """
    from osgeo import gdal

    files = sorted((data / "uav-beach").glob("*.tif"))
    columns, xy = [], np.empty((0, 2))
    for file in files:
        raster = gdal.Open(str(file))
        west, width, _, north, _, height = raster.GetGeoTransform()
        z = raster.ReadAsArray().astype(float)
        z[z < -9000] = np.nan
        if not columns:
            row, column = np.nonzero(np.isfinite(z))
            xy = np.column_stack([west + (column + 0.5) * width, north + (row + 0.5) * height])
        at = [(xy[:, 1] - north) / height - 0.5, (xy[:, 0] - west) / width - 0.5]
        columns.append(map_coordinates(z, at, order=0, cval=np.nan))
    heights = np.array(columns)
    common = np.isfinite(heights).all(axis=0)
    xy, heights = xy[common], heights[:, common]
    days = [float(date.fromisoformat(file.stem).toordinal()) for file in files]
    random = np.random.default_rng(seed)
    kept = [epoch for epoch in range(len(files)) if epoch != 4]
    surveys = []
    for epoch in kept:
        rows = random.choice(len(xy), count, replace=False)
        surveys.append(Points(xy[rows], heights[epoch, rows] + 0.05 * random.normal(size=count)))
    rows = random.choice(len(xy), checked, replace=False)
    truth = heights[1:, rows] - heights[0, rows]
    return Case(tuple(surveys), tuple(days[e] for e in kept), xy[rows], np.array(days[1:]), truth)


def tin_differences(case: Case) -> Floats:
    """At the measured times."""
    heights = np.array([_tin(survey, case.places) for survey in case.surveys])
    return heights[1:] - heights[0]


def m3c2(case: Case) -> tuple[Floats, Floats]:
    """Vertical change and its level of detection, with the settings that are best by the truth.

    Radii run from one to four point spacings. The cylinders stand upright, or along fitted normals
    whose distances are then turned into vertical ones. Where one is empty, the TIN stands in.
    """
    home = Path.cwd()
    os.chdir(build_folder())  # it opens a log file in the working folder
    import py4dgeo

    os.chdir(home)
    logging.getLogger("py4dgeo").setLevel(logging.ERROR)
    py4dgeo.set_num_threads(1)
    first, origin = case.surveys[0], np.r_[case.places.mean(axis=0), 0]
    clouds = [py4dgeo.Epoch(np.column_stack([s.xy, s.z]) - origin) for s in case.surveys]
    cores = np.column_stack([case.places, _tin(first, case.places)]) - origin
    spacing, tin = point_spacing(first.xy), tin_differences(case)
    fitted = py4dgeo.M3C2(epochs=clouds[:2], corepoints=cores, normal_radii=[4 * spacing])
    upright = np.tile([0.0, 0.0, 1.0], (len(cores), 1))
    results = []
    for normals, radius in itertools.product((upright, fitted.directions()), (1, 1.5, 2, 3, 4)):
        runs = [
            py4dgeo.M3C2(
                epochs=(clouds[0], cloud),
                corepoints=cores,
                corepoint_normals=normals,
                cyl_radius=radius * spacing,
                max_distance=float(np.ptp(first.z)),
            ).run()
            for cloud in clouds[1:]
        ]
        rise = np.maximum(normals[:, 2], 0.1)
        change = np.array([distance for distance, _ in runs]) / rise
        level = np.array([errors["lodetection"] for _, errors in runs]) / rise
        results.append((np.where(np.isfinite(change), change, tin), level))
    return min(results, key=lambda found: np.mean((found[0] - case.truth[case.measured]) ** 2))


def _tin(survey: Points, places: Floats) -> Floats:
    """Outside the survey's hull, its nearest point stands in."""
    origin = places.mean(axis=0)
    z = LinearNDInterpolator(survey.xy - origin, survey.z)(places - origin)
    return np.where(np.isnan(z), NearestNDInterpolator(survey.xy, survey.z)(places), z)
