"""Errors and intervals at held-out points."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree

from terrafit.benchmarks import print_table
from terrafit.core.gp.scores import Scores
from terrafit.core.points import Points
from terrafit.core.terrain.settings import TerrainSettings
from terrafit.core.terrain.summary import kernel_name

from . import peers
from .cases import LIDAR, Case, real_case, small_cases


def _scores(case: Case, answer: peers.Answer, rows=slice(None)) -> Scores:
    variance = None if answer.variance is None else answer.variance[rows]
    return Scores.of((case.held_out.z - answer.mean)[rows], variance)


def _terrafit(case: Case, settings=None):
    model, prediction = case.kriged(settings)
    return model, peers.Answer(prediction.mean, prediction.observation_variance)


def _three(scores: Scores | None) -> str:
    return f"{scores.rmse:.4f}, {scores.crps:.4f}, {scores.coverage:.1%}" if scores else "not run"


def _roughness(case: Case) -> np.ndarray:
    """At each held-out point, the RMS of its 16 nearest training points about their plane."""
    near = cKDTree(case.training.xy).query(case.held_out.xy, 16)[1]
    xy, z = case.training.xy[near] - case.held_out.xy[:, None], case.training.z[near][..., None]
    design = np.concatenate([np.ones_like(z), xy], axis=2)
    return (z - design @ (np.linalg.pinv(design) @ z)).std(axis=(1, 2))


def real_cases(data: Path) -> None:
    rows, fifths, ratios = [], [], []
    for name in (*LIDAR, "modis"):
        case = real_case(data, name)
        model, answer = _terrafit(case)
        ours, tin = _scores(case, answer), _scores(case, peers.tin(case.training, case.held_out.xy))
        gstat = _scores(case, peers.gstat_on([case])[0])
        boosted = [_scores(case, each) for each in peers.gpboost(case)]
        gpboost = min(boosted, key=lambda scores: scores.rmse, default=None)
        best_rmse = np.nanmin([scores.rmse for scores in (tin, gstat, *boosted)])
        best_crps = np.nanmin([scores.crps for scores in (gstat, *boosted)])
        ratios.append((ours.rmse / best_rmse, ours.crps / best_crps))
        rows.append([name, _three(ours), tin.rmse, _three(gstat), _three(gpboost), *ratios[-1]])
        parts = np.array_split(np.argsort(_roughness(case)), 5)
        ends = [f"{_scores(case, answer, part).coverage:.1%}" for part in (parts[0], parts[-1])]
        kernel = kernel_name(model.parameters.covariance.kernel)
        fifths.append([name, kernel, model.accuracy.rmse, *ends])
    header = ["Case", "terrafit", "TIN", "gstat", "GPBoost", "RMSE / best", "CRPS / best"]
    rows.append(["mean", *[None] * 4, *np.mean(ratios, axis=0)])
    print_table(header, rows, "RMSE, CRPS and coverage at held-out points")
    header = ["Case", "Kernel", "Stated RMSE", "Coverage, smoothest fifth", "roughest fifth"]
    print_table(header, fifths, "Intervals on smooth and on rough ground")


def small_sets(data: Path) -> None:
    rows = []
    for count in (30, 60, 120, 250, 500):
        cases = small_cases(data, count, 48)
        ours = [_scores(case, _terrafit(case)[1]) for case in cases]
        gstat = [_scores(case, answer) for case, answer in zip(cases, peers.gstat_on(cases))]
        for kind in ("simulated", "thinned"):
            pairs = [(o, g) for c, o, g in zip(cases, ours, gstat) if c.name == kind]
            ratio = np.array([(o.rmse / g.rmse, o.crps / g.crps) for o, g in pairs])
            coverage = np.mean([o.coverage for o, _ in pairs])
            theirs = np.mean([g.coverage for _, g in pairs if np.isfinite(g.rmse)])
            ratios = np.exp(np.nanmean(np.log(ratio), axis=0))
            rows.append([count, kind, *ratios, f"{coverage:.1%}", f"{theirs:.1%}"])
    header = ["Points", "Ground", "RMSE / gstat", "CRPS / gstat", "Coverage", "gstat's coverage"]
    print_table(header, rows, "Small sets: means over 24 draws")


def blunders(data: Path) -> None:
    rows = []
    for name in ("forest", "strips", "france"):
        clean = real_case(data, name)
        raised = np.random.default_rng(0).random(len(clean.training)) < 0.01
        spoilt = Case(
            name, Points(clean.training.xy, clean.training.z + 10 * raised), clean.held_out
        )
        model, answer = _terrafit(spoilt, TerrainSettings(down_weight_blunders=True))
        hit = raised[model.blunders.rows]
        growth = _scores(clean, answer).rmse / _scores(clean, _terrafit(clean)[1]).rmse - 1
        shares = (hit.sum() / raised.sum(), (~hit).sum() / (~raised).sum(), growth)
        rows.append([name, *(f"{share:.2%}" for share in shares)])
    header = ["Case", "Raised points flagged", "Others flagged", "RMSE grows by"]
    print_table(header, rows, "1 % of the points raised by 10 m, and down-weighted")
