"""The windowed likelihood on the experiments of Wiens et al. (2021): its Tables 1, 2 and 3."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from terrafit.benchmarks import data_folder, parser, print_table
from terrafit.benchmarks import registration_cases as cases
from terrafit.core.arrays import Floats
from terrafit.core.registration.fitting import register
from terrafit.core.registration.lattice import Lattice
from terrafit.core.registration.settings import Method, RegistrationSettings
from terrafit.core.registration.warp import Warp
from terrafit.core.registration.windows import fit_windows
from terrafit.core.work import SERIAL

TABLE_1 = {
    ("quadratic", "x"): (0.114, 0.069, 0.076),
    ("quadratic", "z"): (0.109, 0.102, 0.105),
    ("quadratic", "t"): (3.956, 3.951, 0.421),
    ("quadratic", "xyz"): (0.132, 0.119, 0.105),
    ("quadratic", "xyzt"): (3.620, 3.253, 0.343),
    ("matern", "x"): (0.121, 0.080, 0.075),
    ("matern", "z"): (0.083, 0.080, 0.135),
    ("matern", "t"): (3.618, 3.634, 0.206),
    ("matern", "xyz"): (0.129, 0.118, 0.131),
    ("matern", "xyzt"): (3.150, 3.091, 0.264),
}
SUBSAMPLES = (25, 50, 100, 200)
TABLE_2 = {
    3: (0.612, 0.430, 0.279, 0.112),
    4: (0.417, 0.285, 0.146, 0.092),
    5: (0.341, 0.203, 0.139, 0.074),
}


def normalised_errors(
    kind: str, applied_to: str, seeds: int, across: int, subsample: int
) -> Floats:
    """The RMSE in x, y and z over the mean size of the deformation, from no start at all."""
    settings = RegistrationSettings(
        windows=across, subsample=subsample, shift_penalty=5, turn_penalty=100, shift_bound=1
    )
    errors, sizes = [], []
    for seed in range(seeds):
        pair, deformation = cases.paper(kind, applied_to, seed)
        fixed, moving = cases.xyz(pair.fixed), cases.xyz(pair.moving)
        still = Warp.rigid(np.eye(3), np.zeros(3), Lattice.over(pair.moving.xy, 25))
        warp = fit_windows(fixed, moving, still, moving, settings, SERIAL).solution.warp
        errors.append(np.sqrt(np.mean((warp(moving) - pair.truth) ** 2, axis=0)))
        sizes.append(np.abs(deformation[:, deformation.any(axis=0)]).mean())
    return np.mean(errors, axis=0) / np.mean(sizes)


def _beside(ours: Floats, theirs: tuple[float, ...]) -> list[str]:
    return [f"{own:.3f} ({printed:.3f})" for own, printed in zip(ours, theirs)]


def table_1(data: Path, seeds: int) -> None:
    rows = [
        [*case, *_beside(normalised_errors(*case, seeds, 4, 100), printed)]
        for case, printed in TABLE_1.items()
    ]
    print_table(["Deformation", "Of", "x", "y", "z"], rows, "Table 1: NRMSE (the paper's)")


def table_2(data: Path, seeds: int) -> None:
    rows = []
    for across, printed in TABLE_2.items():
        ours = [normalised_errors("matern", "x", seeds, across, n)[0] for n in SUBSAMPLES]
        rows.append([f"{across} by {across}", *_beside(ours, printed)])
    print_table(["Windows", *map(str, SUBSAMPLES)], rows, "Table 2: NRMSE of x (the paper's)")


def table_3(data: Path, seeds: int) -> None:
    fixed, moving = map(cases.points, cases.real(data, "chalk-cliffs"))
    windowed = register(
        fixed, moving, RegistrationSettings(method=Method.WINDOWED)
    ).details.windowed
    rows = [
        [name, scores.rmse, scores.crps, 100 * scores.coverage]
        for name, scores in (("rigid", windowed.rigid_scores), ("nonrigid", windowed.scores))
    ]
    print_table(["Likelihood", "RMSE", "CRPS", "Inside 95 %"], rows, "Table 3, on chalk-cliffs")


def main() -> None:
    tables = {1: table_1, 2: table_2, 3: table_3}
    arguments = parser(__doc__)
    arguments.add_argument("--only", nargs="+", type=int, choices=tables, default=list(tables))
    arguments.add_argument("--seeds", type=int, default=3)
    chosen = arguments.parse_args()
    for number in chosen.only:
        tables[number](data_folder(chosen.data), chosen.seeds)


if __name__ == "__main__":
    main()
