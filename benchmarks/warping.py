"""Warped kriging: accuracy, honesty, folding and speed.

python -m terrafit.benchmarks.warping [swirl paper folds stationary real speed]
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from terrafit.benchmarks import build_folder, data_folder, parser, print_table, timed
from terrafit.benchmarks import warping_networks as networks
from terrafit.benchmarks.warping_peer import exponential, fit_exponential, ordinary_kriging
from terrafit.core.arrays import Floats
from terrafit.core.gp.scores import Scores
from terrafit.core.warping.fitting import fit_warped_kriging
from terrafit.core.warping.model import WarpedModel
from terrafit.core.warping.settings import WarpingSettings, WarpMethod
from terrafit.core.warping.simulation import SimulatedNetwork, simulate_network
from terrafit.core.warping.stations import Stations
from terrafit.core.warping.warps import Lattice, jacobians

_TEST_PLACES = 300


def fit(xy: Floats, values: Floats, **settings: Any) -> WarpedModel:
    return fit_warped_kriging(Stations.from_table(xy, values), WarpingSettings(**settings))


def chosen(model: WarpedModel) -> str:
    return model.validation.names[model.validation.chosen]


def relative_error(estimate: Floats, truth: Floats) -> float:
    return float(np.linalg.norm(estimate - truth) / np.linalg.norm(truth))


def scores(mean: Floats, variance: Floats, truth: Floats) -> Scores:
    seen = np.isfinite(truth)
    return Scores.of((truth - mean)[seen], variance[seen])


def tested(network: SimulatedNetwork, **settings: Any) -> tuple[WarpedModel, Scores]:
    """Fitted to the stations, and scored at the test places that follow them."""
    model = fit(network.xy[:-_TEST_PLACES], network.values[:, :-_TEST_PLACES], **settings)
    at = model.predict(network.xy[-_TEST_PLACES:])
    return model, scores(at.mean, at.observation_variance, network.values[:, -_TEST_PLACES:])


def swirl() -> None:
    rows = []
    for seed in range(10):
        network = simulate_network(seed, layout="grid", extra=_TEST_PLACES)
        xy, values, truth = network.xy[:121], network.values[:, :121], network.covariance[:121]
        model, ours = tested(network)
        best = values @ np.linalg.solve(truth[:, :121], truth[:, 121:])
        plain = ordinary_kriging(xy, values, network.xy[121:])[0]
        rmse = [np.sqrt(np.mean((mean - network.values[:, 121:]) ** 2)) for mean in (best, plain)]
        errors = [
            relative_error(matrix, truth[:, :121])
            for matrix in (exponential(xy, *fit_exponential(xy, values)), model.covariance(xy))
        ]
        excess = [100 * (value / rmse[0] - 1) for value in (rmse[1], ours.rmse)]
        rows.append([*errors, errors[1] / errors[0], *excess, 100 * ours.coverage])
    header = ["Covariance error: stationary", "warped", "ratio"]
    header += ["RMSE above the true model's (%): stationary", "warped", "Cover (%)"]
    summaries = {"mean": np.mean, "least": np.min, "most": np.max}
    table = [[name, *(f"{x:.3f}" for x in of(rows, axis=0))] for name, of in summaries.items()]
    print_table(["10 draws", *header], table, "swirl")


def paper() -> None:
    """Section 5 of Dias and others (2022), and its figure 3 for the first draw."""
    from matplotlib.figure import Figure

    methods = [(warp, knots) for warp in list(WarpMethod)[2:] for knots in (4, 6, 8)]
    methods += [(WarpMethod.NONE, None), (WarpMethod.AUTOMATIC, None)]
    figure = Figure(figsize=(9, 4.8), constrained_layout=True)
    panels = figure.subplots(2, 4, sharex=True, sharey=True).ravel()[[0, 1, 2, 4, 5, 6, 3, 7]]
    upper, rows = np.triu_indices(121, 1), []
    for (warp, knots), axes in zip(methods, panels):
        name, results = warp.value + (f", K = {knots}" if knots else ""), []
        for seed in range(3):
            network = simulate_network(seed, layout="grid", nugget=1.0)
            model = fit(network.xy, network.values, warp=warp, knots=knots)
            estimate, truth = model.covariance(network.xy)[upper], network.covariance[upper]
            folds = model.field.covariance.warp.smallest_jacobian() <= 0
            results.append([relative_error(estimate, truth), np.mean(estimate - truth), folds])
            if seed == 0:
                axes.plot(truth, estimate, ",", [0, 0.9], [0, 0.9], "k-", linewidth=0.6)
                axes.set_title(name, fontsize=10)
        error, bias, folded = np.mean(results, axis=0)
        rows.append([name, f"{error:.3f}", f"{bias:+.3f}", f"{3 * folded:.0f} of 3"])
    figure.supxlabel("True covariance")
    figure.supylabel("Estimated covariance")
    figure.savefig(build_folder() / "warping-paper.png", dpi=80)
    print_table(["Map", "Error off the diagonal", "Bias", "Folds"], rows, "The paper's section 5")
    print(f"Plot: {build_folder() / 'warping-paper.png'}")


def folds() -> None:
    smallest: dict[WarpMethod, list[tuple[float, float]]] = {}
    for seed in range(120):
        random = np.random.default_rng(seed)
        network = simulate_network(
            seed,
            stations=int(random.integers(10, 70)),
            periods=int(random.choice([3, 10, 50, 200])),
            layout=("random", "clustered", "grid")[seed % 3],
            turn=random.uniform(0, 2 * np.pi),
            nugget=random.choice([0, 0.2, 2]),
            gaps=random.choice([0, 0.2]),
        )
        for warp in [WarpMethod.AUTOMATIC] + list(WarpMethod)[2:] * (seed % 4 == 0):
            found = fit(network.xy, network.values, warp=warp).field.covariance.warp
            sampled = np.linalg.det(jacobians(found, random.uniform(-0.6, 0.6, (5000, 2)), 1e-7))
            smallest.setdefault(warp, []).append((found.smallest_jacobian(), sampled.min()))
    rows = [
        [warp.value, len(found), int(np.sum(np.min(found, axis=1) <= 0)), f"{np.min(found):.4f}"]
        for warp, found in smallest.items()
    ]
    print_table(["Warp", "Networks", "Folded", "Smallest Jacobian"], rows, "Folding")


def stationary() -> None:
    rows = []
    for stations, periods in [(15, 300), (40, 10), (40, 100), (100, 1), (120, 100)]:
        warped, losses, cover = 0, [], []
        for seed in range(20):
            network = simulate_network(
                seed, stations, periods, turn=0, nugget=0.2 * (seed % 2), extra=_TEST_PLACES
            )
            model, ours = tested(network)
            warped += bool(model.validation.chosen)
            plain = tested(network, warp=WarpMethod.NONE)[1] if model.validation.chosen else ours
            losses.append(100 * (ours.rmse / plain.rmse - 1))
            cover.append(100 * ours.coverage)
        rows.append(
            [stations, periods, f"{warped} of 20", f"{max(losses):.2f}", f"{np.mean(cover):.1f}"]
        )
    header = ["Stations", "Periods", "Warped", "Largest RMSE loss (%)", "Cover (%)"]
    print_table(header, rows, "Stationary data")


def cross_validated(xy: Floats, values: Floats) -> list[Scores]:
    """Textbook kriging, no warp, and the default; each fold is unseen by the whole fit."""
    fold = np.arange(len(xy)) % (len(xy) if len(xy) < 20 else 10)
    results = np.empty((3, 2, *values.shape))
    for held in (fold == index for index in np.unique(fold)):
        results[0][..., held] = ordinary_kriging(xy[~held], values[:, ~held], xy[held])
        for result, warp in zip(results[1:], (WarpMethod.NONE, WarpMethod.AUTOMATIC)):
            at = fit(xy[~held], values[:, ~held], warp=warp).predict(xy[held])
            result[..., held] = at.mean, at.observation_variance
    return [scores(mean, variance, values) for mean, variance in results]


def real(data: Path) -> None:
    rows = []
    for name in networks.NAMES:
        network = networks.load(name, data)
        forms = {f"{name}, as measured": network.values}
        if len(network.values) > 1:
            forms = {name: network.values - np.nanmean(network.values, axis=0), **forms}
        for label, values in forms.items():
            results = cross_validated(network.xy, values)
            cells = [f"{s.rmse:.4g}, {s.crps:.4g}, {100 * s.coverage:.1f} %" for s in results]
            rows.append([label, "{1} × {0}".format(*values.shape), *cells])
    header = ["Network", "Stations × periods", "Textbook kriging", "No warp", "Default"]
    print_table(header, rows, "Real networks: RMSE, CRPS, cover")


def speed() -> None:
    rows = []
    for stations, gaps in [(150, 0.0), (150, 0.1), (1000, 0.1)]:
        network = simulate_network(0, stations, 365, nugget=0.1, gaps=gaps)
        fitting = timed(fit, network.xy, network.values)
        mapping = timed(fitting.result.predict, Lattice.around(network.xy, 100).knots())
        seconds = (f"{run.cpu_seconds:.1f}" for run in (fitting, mapping))
        rows.append([stations, f"{100 * gaps:.0f}", chosen(fitting.result), *seconds])
    header = ["Stations", "Gaps (%)", "Chosen", "Fit (s)", "365 maps of 10,000 cells (s)"]
    print_table(header, rows, "CPU time, 365 periods")


def main() -> None:
    cases = {case.__name__: case for case in (swirl, paper, folds, stationary, speed)}
    cases["real"] = lambda: real(data_folder(arguments.data))
    command = parser(__doc__)
    command.add_argument("cases", nargs="*", default=list(cases), help=", ".join(cases))
    arguments = command.parse_args()
    for name in arguments.cases:
        cases[name]()


if __name__ == "__main__":
    main()
