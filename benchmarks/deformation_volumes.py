"""Whether the intervals of `change` hold the true volume."""

from __future__ import annotations

import sys

import numpy as np
from scipy.spatial.transform import Rotation

from terrafit.benchmarks import data_folder, parser, print_table
from terrafit.core.change.alignment import moved
from terrafit.core.change.comparison import Comparison
from terrafit.core.change.volumes import VolumeSums
from terrafit.core.footprint import Footprint
from terrafit.core.grid import Grid
from terrafit.core.points import Points
from terrafit.core.registration.fitting import register
from terrafit.core.registration.settings import Mode, RegistrationSettings
from terrafit.core.terrain.fitting import fit_terrain
from terrafit.core.work import SERIAL
from terrafit.formats.points.reading import read_point_files

SIDE, COUNT, NOISE = 60.0, 500, 0.03
ZONE = Grid.covering(6, 6, 36, 36, 1.5)
HEAP = 1.5 * np.pi * 12**2 / 4  # of 1.5 (1 − r² / 12²)³
CLOUDS = ("lidar-topography/Topography.las", "lidar-france/tile_0292_6833.laz")
MOST_POINTS = 12_000  # around a cloud's middle


def volume(before, after, xy, cell, registration=None, seed=0):
    """The net volume over cells at `xy`, its standard deviation, and that of independent cells."""
    comparison = Comparison(before, fit_terrain(after), registration)
    difference, sums = comparison.at(xy), VolumeSums(comparison, 1, seed, SERIAL)
    sums.add(difference, np.full(len(xy), cell**2), [np.arange(len(xy))], SERIAL)
    found = sums.volumes()[0]
    return found.net, found.net_sd, cell**2 * np.sqrt(difference.variance.sum())


def simulated_pair(random):
    """Hills with waves from 60 m down to 3 m, on which a heap has been dumped."""
    lengths, angles = np.geomspace(60, 3, 80), random.uniform(0, np.pi, 80)
    waves = 2 * np.pi / lengths * [np.cos(angles), np.sin(angles)]
    sizes, phases = 0.8 * (lengths / 60) ** 1.5, random.uniform(0, 2 * np.pi, 80)
    for heap in (0, 1.5):
        xy = random.uniform(0, SIDE, (COUNT, 2))
        z = np.cos(xy @ waves + phases) @ sizes + random.normal(0, NOISE, COUNT)
        yield Points(xy, z + heap * np.maximum(1 - ((xy - 21) ** 2).sum(axis=1) / 12**2, 0) ** 3)


def registered(before, after, random):
    """The later survey is put askew, and registered on the ground outside the zone."""
    turn = Rotation.from_rotvec(random.normal(0, 0.002, 3))
    xyz = turn.apply(np.column_stack([after.xy, after.z])) + random.normal(0, 0.3, 3)
    askew, settings = Points(xyz[:, :2], xyz[:, 2]), RegistrationSettings(Mode.RIGID)
    found = register(before, askew, settings, stable=lambda xy: (xy > 36).any(axis=1))
    return moved(askew, found.transformation, SERIAL), found.transformation


def simulated(arguments):
    results = []
    for seed in range(arguments.pairs):
        random = np.random.default_rng(seed)
        before, after = simulated_pair(random)
        base, cases = fit_terrain(before), [(after, None), registered(before, after, random)]
        results.append(
            [volume(base, later, ZONE.centres(), ZONE.cell_size, by, seed) for later, by in cases]
        )
        print(seed, *np.round(results[-1], 2).ravel(), file=sys.stderr, flush=True)
    rows = []
    for name, (net, sd, naive) in zip(("no", "yes"), np.transpose(results, (1, 2, 0))):
        held = [int((np.abs(net - HEAP) <= 1.96 * each).sum()) for each in (sd, naive)]
        sizes = (np.sqrt(np.mean(each**2)) for each in (net - HEAP, sd))
        rows.append([name, *held, np.mean(net - HEAP), *sizes])
    header = [
        "Registered",
        "Held",
        "Held by a sum of cell variances",
        "Bias",
        "RMS error",
        "Stated",
    ]
    print_table(header, rows, f"A heap of {HEAP:.1f} m³, in {arguments.pairs} pairs")


def halves(arguments):
    rows = []
    for name in CLOUDS:
        points = read_point_files([data_folder(arguments.data) / name])[0].points
        away = np.abs(points.xy - np.median(points.xy, axis=0)).max(axis=1)
        points = points.take(np.sort(np.argsort(away)[:MOST_POINTS]))
        footprint = Footprint(points.xy)
        grid = Grid.covering(*points.xy.min(axis=0), *points.xy.max(axis=0), footprint.spacing)
        xy = grid.centres()[footprint.cells(grid).ravel()]
        for seed in range(arguments.splits):
            first = np.random.default_rng(seed).random(len(points)) < 0.5
            net, sd, _ = volume(
                fit_terrain(points.take(first)), points.take(~first), xy, grid.cell_size
            )
            rows.append([name, seed, net, sd, net / sd])
    print_table(["Cloud", "Split", "Volume (m³)", "Standard deviation", "Ratio"], rows, "Halves")


PARTS = {part.__name__: part for part in (simulated, halves)}

if __name__ == "__main__":
    command = parser(__doc__)
    command.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; by default all")
    command.add_argument("--pairs", type=int, default=100)
    command.add_argument("--splits", type=int, default=2)
    given = command.parse_args()
    for name in given.parts or PARTS:
        PARTS[name](given)
