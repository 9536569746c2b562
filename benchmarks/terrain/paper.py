"""The experiments of US 8,768,659: kernels on stepped ground, and the choices of section 4.3."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from terrafit.benchmarks import print_table, timed
from terrafit.core.gp.fitting import Search
from terrafit.core.gp.sampling import Sampling
from terrafit.core.gp.scores import Scores
from terrafit.core.terrain.settings import KernelChoice, TerrainSettings

from . import peers
from .cases import Case, in_squares, open_pit, real_case, split


def _rmse(case: Case, settings: TerrainSettings) -> float:
    return Scores.of(case.held_out.z - case.kriged(settings)[1].mean).rmse


def _pit(count: int, seed: int) -> Case:
    points = open_pit(count, seed)
    return split("pit", points, in_squares(points.xy, 10, seed))


def steps(data: Path) -> None:
    rows = []
    for count in (2_000, 12_000):
        cases = [_pit(count, seed) for seed in range(3)]
        for follow in (False, True):
            choices = [TerrainSettings(kernel=k, follow_ground=follow) for k in KernelChoice]
            kriged = [np.mean([_rmse(case, settings) for case in cases]) for settings in choices]
            misses = [c.held_out.z - peers.tin(c.training, c.held_out.xy).mean for c in cases]
            tin = np.mean([Scores.of(miss).rmse for miss in misses])
            rows.append([count, "follows the ground" if follow else "one for all", *kriged, tin])
    header = ["Points", "Kernel", *(choice.value for choice in KernelChoice), "TIN"]
    print_table(header, rows, "A simulated open pit: RMSE in left-out 10 m squares")


def choices(data: Path) -> None:
    changes = {"defaults": {}}
    changes |= {f"search: {search.value}": {"search": search} for search in list(Search)[1:]}
    changes |= {f"sample: {way.value}": {"sampling": way} for way in list(Sampling)[1:]}
    changes |= {f"{count} training points": {"training_points": count} for count in (500, 15_000)}
    changes["one kernel for all"] = {"follow_ground": False}
    for count, stride in ((10, 1), (50, 1), (100, 1), (200, 1), (100, 2)):
        changes[f"window of {count}, spacing {stride}"] = {
            "neighbours": count,
            "neighbour_spacing": stride,
        }
    cases, rows = (real_case(data, "forest"), _pit(4_600, 0)), []
    for name, change in changes.items():
        settings = TerrainSettings(kernel=KernelChoice.NEURAL_NETWORK, **change)
        forest, pit = (timed(_rmse, case, settings) for case in cases)
        rows.append(
            [name, forest.result, pit.result, f"{forest.cpu_seconds + pit.cpu_seconds:.1f}"]
        )
    header = ["Neural-network kernel", "RMSE, forest", "RMSE, pit", "CPU seconds"]
    print_table(header, rows, "Ways to fit and predict")
