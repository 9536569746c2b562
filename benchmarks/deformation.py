"""Accuracy and honesty of `deformation`, beside TIN differences and M3C2 (py4dgeo)."""

from __future__ import annotations

import numpy as np
from scipy.spatial.transform import Rotation

from terrafit.benchmarks import data_folder, parser, print_table, timed
from terrafit.benchmarks.deformation_cases import Case, beach, m3c2, paper, tin_differences
from terrafit.core.change.significance import SignificanceTest
from terrafit.core.deformation.fitting import fit_deformation
from terrafit.core.deformation.settings import DeformationSettings, Method
from terrafit.core.deformation.simulation import simulate_epochs
from terrafit.core.points import Points

METHODS = [method.value for method in Method]

MM = 1000
DEFORMED = 0.001  # the deformed region is where the truth exceeds 1 mm


def rms(values):
    return MM * float(np.sqrt(np.mean(np.square(values))))


def percent(flags):
    return 100 * float(np.mean(flags))


def estimate(case: Case, method):
    model = fit_deformation(case.surveys, case.survey_times, DeformationSettings(method=method))
    return model.predict(case.places, case.times)


def accuracy(title, cases, methods):
    """Discrepancies are the truth minus the estimate."""
    measured, truth = cases[0].measured, np.array([case.truth for case in cases])
    deformed = np.abs(truth) > DEFORMED
    tin = truth[:, measured] - [tin_differences(case) for case in cases]
    change, level = np.stack([m3c2(case) for case in cases], axis=1)
    missed = truth[:, measured] - change
    held = np.abs(missed) <= level
    rows = [
        ["TIN difference", rms(tin), None, MM * tin.min(), MM * tin.max(), None, None, None],
        ["M3C2, tuned", rms(missed), None, MM * missed.min(), MM * missed.max()]
        + [percent(held), percent(held[deformed[:, measured]]), None],
    ]
    for method in methods:
        runs = [timed(estimate, case, method) for case in cases]
        missed = truth - [run.result.mean for run in runs]
        held = np.abs(missed) <= 1.96 * np.sqrt([run.result.variance for run in runs])
        rows.append(
            [method, rms(missed[:, measured]), rms(missed[:, ~measured])]
            + [MM * missed.min(), MM * missed.max(), percent(held), percent(held[deformed])]
            + [np.mean([run.cpu_seconds for run in runs])]
        )
    header = ["Method", "RMS (mm)", "RMS, unmeasured", "Least", "Greatest", "Held (%)"]
    print_table([*header, "Held where deformed", "CPU s"], rows, f"{title}, {len(cases)} draws")


def moving(arguments):
    for motion in ("steady", "accelerating"):
        cases = [paper(motion, seed) for seed in arguments.seeds]
        accuracy(f"The paper's surface, {motion}", cases, METHODS)


def real(arguments):
    cases = [beach(data_folder(arguments.data), seed) for seed in arguments.seeds[:3]]
    accuracy("Beach", cases, METHODS[:1])


def random(arguments):
    rows = []
    for method in METHODS:
        draws = []
        for seed in arguments.seeds:
            truth = simulate_epochs("random", seed, times=(0, 1, 2))
            model = fit_deformation(truth.surveys, truth.times, DeformationSettings(method=method))
            points = model.filtered()
            last = points.epoch == 2
            moved = truth.deformation(points.places[last], 2)
            missed = points.deformation[last] - moved
            along = missed[np.abs(moved) > DEFORMED] * np.sign(moved[np.abs(moved) > DEFORMED])
            draws.append([missed.mean(), along.mean(), missed.std(), points.noise[last].std()])
        mean, spread = MM * np.mean(draws, axis=0), MM * np.std(draws, axis=0, ddof=1)
        rows.append([method, mean[0], spread[0] / np.sqrt(len(draws)), *mean[1:]])
    header = ["Method", "Bias (mm)", "Its standard error", "Bias of the size", "Error", "Residuals"]
    print_table(
        header, rows, f"Random deformation with 1 mm of noise, {len(arguments.seeds)} draws"
    )


def still(arguments):
    rows = []
    for method in METHODS:
        found = [estimate(paper("none", seed), method) for seed in arguments.seeds]
        rows.append([method])
        for test in (SignificanceTest(), SignificanceTest(false_discovery=True)):
            flagged = [
                percent([test.signs(*band) != 0 for band in zip(each.mean, each.variance)])
                for each in found
            ]
            rows[-1] += [np.mean(flagged), max(flagged)]
    header = ["Method", "Flagged (%)", "Worst draw", "With the rate controlled", "Worst draw"]
    print_table(header, rows, f"No motion, {len(arguments.seeds)} draws")


def wall(arguments):
    truth = simulate_epochs("steady", arguments.seeds[0])
    turn, shift = Rotation.from_euler("xz", [90, 37], degrees=True), np.array([2.6e6, 1.2e6, 500])
    clouds = [turn.apply(np.column_stack([s.xy, s.z])) + shift for s in truth.surveys]
    upright = [Points(xyz[:, :2], xyz[:, 2]) for xyz in clouds]
    rows = []
    for direction in ("automatic", "normal"):
        settings = DeformationSettings(direction=direction)
        points = fit_deformation(upright, truth.times, settings).filtered()
        last = points.epoch == 3
        xy = turn.inv().apply(points.xyz[last] - shift)[:, :2]
        lying = fit_deformation(truth.surveys, truth.times, settings).predict(xy, [2]).mean[0]
        apart = points.deformation[last] - lying
        peaks = MM * points.deformation.max(), MM * lying.max()
        rows.append([direction, *peaks, rms(apart), MM * np.abs(apart).max()])
    header = ["Direction", "Peak, upright (mm)", "Peak, lying", "RMS difference", "Greatest"]
    print_table(header, rows, "The paper's surface stood upright and turned")


PARTS = {part.__name__: part for part in (moving, random, still, wall, real)}

if __name__ == "__main__":
    command = parser(__doc__)
    command.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; by default all")
    command.add_argument("--draws", type=int, default=20)
    command.add_argument("--first-seed", type=int, default=100)
    given = command.parse_args()
    given.seeds = range(given.first_seed, given.first_seed + given.draws)
    for name in given.parts or PARTS:
        PARTS[name](given)
