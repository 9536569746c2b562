"""Simulated data to try each job on, placed near Bern."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..core.arrays import Floats
from ..core.deformation.simulation import simulate_epochs
from ..core.frames.simulation import simulate_floes
from ..core.points import Points
from ..core.registration.simulation import Displacement, simulate_pair
from ..core.terrain.simulation import simulate_survey
from ..core.warping.simulation import simulate_network
from . import shapes
from .run import Run
from .shapes import Shapes

_BERN = np.array([2_600_000.0, 1_200_000.0])
_DATES = np.array(["2021-06-01", "2022-06-01", "2023-06-01", "2024-06-01"])


@dataclass(frozen=True, eq=False)
class SampleLayer:
    name: str
    shapes: Shapes
    columns: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Sample:
    """`truth` says what was put into the data, to hold a result against."""

    truth: str
    first: SampleLayer
    second: SampleLayer | None = None
    crs: str = "EPSG:2056"


def sampledata(run: Run) -> dict[str, SampleLayer]:
    """Returns the layers that the job has, by their outputs' names."""
    kinds = _terrain, _frames, _two_surveys, _epochs, _stations, _markers
    sample = run.chosen("KIND", kinds)(run.seed)
    run.work.info(f"These data are simulated. {sample.truth}")
    layers = {"OUTPUT": sample.first, **({"SECOND": sample.second} if sample.second else {})}
    for name, layer in layers.items():
        columns = {**layer.columns, "origin": ["simulated"] * len(layer.shapes.wkb)}
        run.write_features(name, layer.shapes, columns, run.geodesy.describe(sample.crs))
    return layers


def _terrain(seed: int) -> Sample:
    survey = simulate_survey(seed, noise=0.03)
    return Sample(
        "Hills, a river terrace and a rough outcrop, with two voids. The noise is 0.03 m.",
        _survey("Simulated survey", survey.points),
        _survey("Simulated check points", survey.checks),
    )


def _frames(seed: int) -> Sample:
    floes = simulate_floes(seed=seed, noise=0.005, blunders=2)
    points = floes.control_points
    east, north = points.target.T
    columns = {"id": points.ids, "new_east": east, "new_north": north}
    return Sample(
        f"From LV03 to LV95. {len(floes.seeds)} blocks are shifted by 0.02 to 0.04 m, and the "
        f"noise is 0.005 m. {' and '.join(points.ids[row] for row in floes.blunders)} are wrong "
        "by 0.05 m.",
        SampleLayer("Simulated control points", shapes.points(points.source), columns),
        _parcels(points.source.mean(axis=0), seed),
        "EPSG:21781",
    )


def _two_surveys(seed: int) -> Sample:
    size, how = 100.0, Displacement(slide=0.06)
    pair = simulate_pair(seed, 2500, how, size, relief=2.0)
    return Sample(
        f"The later survey is shifted by {how.shift} m, lifted by {how.lift} m, turned and bent. "
        f"A disc of ground has really sunk by {how.depth:g} m, a loss of about "
        f"{pair.changed.mean() * size**2 * how.depth:.0f} m³.",
        _survey("Simulated earlier survey", pair.fixed),
        _survey("Simulated later survey", pair.moving),
    )


def _epochs(seed: int) -> Sample:
    scans = simulate_epochs(seed=seed, count=2500, times=(0, 1, 2, 3), side=4.0, noise=0.005)
    xy = np.vstack([scan.xy for scan in scans.surveys])
    z = np.concatenate([scan.z for scan in scans.surveys])
    dates = np.repeat(_DATES, [len(scan.z) for scan in scans.surveys])
    return Sample(
        "Four scans of a mound, whose middle rises steadily by up to "
        f"{scans.deformation(xy, 3).max():.2f} m in all. The noise is 0.005 m.",
        _survey("Simulated epochs", Points(xy, 540 + z), date=dates),
    )


def _stations(seed: int) -> Sample:
    network = simulate_network(seed, stations=100, periods=40, nugget=0.01, gaps=0.03)
    days = {f"day_{day:02}": 12 + 2 * row for day, row in enumerate(network.values, start=1)}
    places = shapes.points(_BERN + 50_000 * (network.xy - 0.5))
    return Sample(
        "Temperatures on 40 days, with gaps. Their correlation is twisted about the centre.",
        SampleLayer("Simulated stations", places, days),
    )


def _markers(seed: int) -> Sample:
    random, count = np.random.default_rng(seed), 120
    start = random.uniform(0, (600, 400), (count, 2))
    tongue = np.exp(-(((start[:, 1] - 200) / 110) ** 2)) * (0.4 + start[:, 0] / 1000)
    velocity = np.outer(tongue, (0.19, -0.06))
    xy = np.vstack([start + year * velocity for year in range(len(_DATES))])
    names = [f"M{row + 1}" for row in range(count)]
    columns = {"id": np.tile(names, len(_DATES)), "date": np.repeat(_DATES, count)}
    places = shapes.points(_BERN + xy + random.normal(0, 0.005, xy.shape))
    return Sample(
        f"A slope creeps eastwards by up to {np.hypot(*velocity.T).max():.2f} m a year, fastest "
        "along its middle. The noise is 0.005 m.",
        SampleLayer("Simulated markers", places, columns),
    )


def _survey(name: str, points: Points, **columns: Any) -> SampleLayer:
    xyz = np.column_stack([_BERN + points.xy, points.z])
    return SampleLayer(name, shapes.points(xyz), {"height": points.z, **columns})


def _parcels(centre: Floats, seed: int) -> SampleLayer:
    """Ten by ten quadrangles that share their corners."""
    lattice = np.indices((11, 11)).transpose(1, 2, 0) - 5
    nodes = centre + 400 * (lattice + np.random.default_rng(seed).uniform(-0.3, 0.3, lattice.shape))
    rings = np.stack([nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]], axis=2)
    numbers = {"parcel": np.arange(1, 101)}
    return SampleLayer("Simulated parcels", shapes.polygons(rings.reshape(-1, 4, 2)), numbers)
