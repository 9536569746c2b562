"""Registration against tuned ICP, and under landslides and far starts; its intervals and speed."""

from __future__ import annotations

import json
from dataclasses import asdict, replace
from pathlib import Path

import numpy as np
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import cKDTree

from terrafit.benchmarks import cached, data_folder, parser, print_table, timed
from terrafit.benchmarks import registration_cases as cases
from terrafit.benchmarks import registration_peers as peers
from terrafit.benchmarks.registration_cases import KINDS, SITES, points, xyz
from terrafit.core.arrays import Floats
from terrafit.core.registration.fitting import register
from terrafit.core.registration.simulation import Displacement, SimulatedPair

PEERS = [*peers.KINDS, peers.WINDOWED]


def rms(errors: Floats) -> float:
    return float(np.sqrt(np.sum(errors**2) / len(errors)))


def error(pair: SimulatedPair) -> float:
    model = register(pair.fixed, pair.moving).transformation
    return rms(model.forward(xyz(pair.moving)) - pair.truth)


def tuned(name: str, pair: SimulatedPair, windowed: bool = True) -> dict[str, np.ndarray]:
    """Each peer's least error over its tunings, and the best tuning of all."""

    def compute() -> dict[str, object]:
        moving, every = xyz(pair.moving), len(pair.moving) // 3000 + 1
        trials = {
            tuning: rms(move(moving[::every]) - pair.truth[::every])
            for tuning, move in peers.candidates(xyz(pair.fixed), moving, windowed)
        }
        errors = [
            min((e for tuning, e in trials.items() if tuning.name == peer), default=np.nan)
            for peer in PEERS
        ]
        return {"errors": errors, "best": json.dumps(asdict(min(trials, key=trials.get)))}

    return cached(f"registration-{name}", compute)


def against_peers(title: str, pairs: dict[str, list[SimulatedPair]]) -> None:
    rows = []
    for name, drawn in pairs.items():
        key, windowed = name.replace(" ", "-"), "rigid" not in name
        theirs = np.array([tuned(f"{key}-{k}", p, windowed)["errors"] for k, p in enumerate(drawn)])
        ours = np.mean([error(pair) for pair in drawn])
        means = [None if np.isnan(mean) else mean for mean in theirs.mean(axis=0)]
        rows.append([name, len(drawn), *means, ours, ours / np.nanmin(theirs.mean(axis=0))])
    print_table(["Case", "Seeds", *PEERS, "terrafit", "Ratio to best"], rows, title)


def lidar(data: Path, seeds: int) -> None:
    pairs = {
        f"{site} {kind}": [
            cases.lidar(data, site, KINDS[kind], seed)
            for seed in range({"topography": seeds, "france": 1, "bcts": 2}[site])
        ]
        for kind in ("warped", "rigid")
        for site in SITES
    }
    against_peers("Real ground: 3D RMS error (m)", pairs)


def paper(data: Path, seeds: int) -> None:
    pairs = {
        f"{kind} {applied_to}": [cases.paper(kind, applied_to, seed)[0] for seed in range(seeds)]
        for applied_to in ("xyz", "xyzt")
        for kind in ("quadratic", "matern")
    }
    against_peers("The paper's simulation, without and with a turn (t): 3D RMS error", pairs)


def hardships(data: Path, seeds: int) -> None:
    rows = []
    for site in SITES:
        figures = []
        for seed in range(seeds):
            pair = cases.lidar(data, site, KINDS["warped"], seed)
            result = register(pair.fixed, pair.moving)
            far = Displacement(shift=20 * result.details.spacing, turn=3)
            others = (cases.lidar(data, site, how, seed) for how in (KINDS["slide"], far))
            plain = rms(result.transformation.forward(xyz(pair.moving)) - pair.truth)
            figures.append([plain, *map(error, others)])
        ratios = np.array(figures)[:, 1:] / np.array(figures)[:, :1]
        means = np.mean(figures, axis=0)
        rows.append(
            [
                site,
                *means[:2],
                means[1] / means[0],
                ratios[:, 0].max(),
                means[2],
                ratios[:, 1].max(),
            ]
        )
    header = ["Site", "Warped", "Slide", "Ratio", "Worst ratio", "Far start", "Worst ratio"]
    print_table(header, rows, "A landslide, and a start 20 spacings and 3 degrees off (m)")


def intervals(data: Path, seeds: int) -> None:
    """Two strips differ by a real centimetre, so here bcts is two halves of one strip."""
    drawers = {
        f"{site} {kind}": lambda seed, s=site, k=kind: cases.lidar(data, s, KINDS[k], seed, True)
        for site in SITES
        for kind in ("rigid", "warped")
    }
    drawers["topography slide"] = lambda seed: cases.lidar(data, "topography", KINDS["slide"], seed)
    drawers["paper matern xyzt"] = lambda seed: cases.paper("matern", "xyzt", seed)[0]
    rows = []
    for name, draw in drawers.items():
        held = []
        for pair in map(draw, range(seeds)):
            model, moving = register(pair.fixed, pair.moving).transformation, xyz(pair.moving)
            sd = np.sqrt(np.einsum("nii->ni", model.covariance(moving)))
            held.append(100 * np.mean(np.abs(model.forward(moving) - pair.truth) < 1.96 * sd, 0))
        rows.append([name, seeds, *np.mean(held, axis=0).round(1), np.mean(held).round(1)])
    print_table(["Case", "Seeds", "x", "y", "z", "All"], rows, "True shifts in 95 % intervals (%)")


def real(data: Path, seeds: int) -> None:
    for name in ("chalk-cliffs", "uav-beach"):
        _real_pair(name, *cases.real(data, name))


def _real_pair(name: str, fixed: Floats, moving: Floats) -> None:
    """A tenth of the moving points is held out, and set against a TIN of the fixed survey."""
    out = np.random.default_rng(0).random(len(moving)) < 0.1
    held, moving, centre = moving[out], moving[~out], fixed[:, :2].mean(axis=0)
    tin = LinearNDInterpolator(fixed[:, :2] - centre, fixed[:, 2])
    tree = cKDTree(fixed[:, :2])
    reach = np.median(tree.query(fixed[::10, :2], 5)[0][:, -1])

    def figures(moved: Floats) -> list[float]:
        misfit = np.abs(moved[:, 2] - tin(moved[:, :2] - centre))
        known = np.isfinite(misfit)
        near = known & (tree.query(moved[:, :2])[0] < reach)
        return [known.sum(), rms(misfit[known]), np.median(misfit[known]), rms(misfit[near])]

    def compute() -> dict[str, Floats]:
        thinned = moving[:: len(moving) // 20_000 or 1]
        trials = [(t.name, move(held)) for t, move in peers.candidates(fixed, thinned, True)]
        return {
            peer: min((m for own, m in trials if own == peer), key=lambda m: figures(m)[1])
            for peer in PEERS
        }

    moved = {"before": held, **cached(f"registration-{name}", compute)}
    for label, stable in (("", None), (", all marked stable", lambda xy: np.ones(len(xy), bool))):
        result = register(points(fixed), points(moving), stable=stable)
        moved[f"terrafit{label}"] = result.transformation.forward(held)
    rows = [[method, *figures(each)] for method, each in moved.items()]
    header = ["Method", "Points on the TIN", "RMS", "Median", "RMS near fixed points"]
    print_table(header, rows, f"{name}: held-out misfit (m)")


def speed(data: Path, seeds: int) -> None:
    pair = cases.lidar(data, "france", KINDS["warped"], 0)
    fixed, moving = xyz(pair.fixed), xyz(pair.moving)
    best = peers.Tuning(**json.loads(str(tuned("france-warped-0", pair)["best"])))
    runs = {
        "terrafit": lambda: register(pair.fixed, pair.moving).transformation.forward(moving),
        f"{best.windows} windows across (best)": lambda: peers.run(fixed, moving, best),
        "4 windows across": lambda: peers.run(fixed, moving, replace(best, windows=4)),
    }
    rows = []
    for name, run in runs.items():
        fastest = min((timed(run) for _ in range(2)), key=lambda each: each.seconds)
        rows.append([name, fastest.seconds, fastest.cpu_seconds, rms(fastest.result - pair.truth)])
    print_table(["Method", "Seconds", "CPU seconds", "Error (m)"], rows, "france, on one thread")


PARTS = {part.__name__: part for part in (lidar, paper, hardships, intervals, real, speed)}


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    arguments.add_argument("--seeds", type=int, default=5)
    chosen = arguments.parse_args()
    for name in chosen.only:
        PARTS[name](data_folder(chosen.data), chosen.seeds)


if __name__ == "__main__":
    main()
