"""The other tools, each as its users would run it."""

from __future__ import annotations

import hashlib
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.interpolate import LinearNDInterpolator, NearestNDInterpolator

from terrafit.benchmarks import cached
from terrafit.core.points import Points

from .cases import Case

_SCRIPT = Path(__file__).with_name("gstat.R")
AUTOMATIC = "Exp,Sph,Mat"


@dataclass(frozen=True, eq=False)
class Answer:
    mean: np.ndarray
    variance: np.ndarray | None = None
    seconds: float | None = None


def tin(points: Points, xy: np.ndarray) -> Answer:
    """Outside the hull, the nearest point."""
    origin = points.xy.min(axis=0)
    mean = LinearNDInterpolator(points.xy - origin, points.z)(xy - origin)
    mean[np.isnan(mean)] = NearestNDInterpolator(points.xy, points.z)(xy[np.isnan(mean)])
    return Answer(mean)


def gstat(jobs: list[tuple[Points, np.ndarray]], models: str = AUTOMATIC) -> list[Answer]:
    """NaN where it fails. The seconds leave out R's start and the files."""
    if not shutil.which("Rscript"):
        raise SystemExit("gstat is missing: apt-get install r-cran-gstat")
    with tempfile.TemporaryDirectory() as folder:
        files = []
        for number, (points, xy) in enumerate(jobs):
            files += [f"{folder}/{number}.points", f"{folder}/{number}.places"]
            np.column_stack([points.xy, points.z]).tofile(files[-2])
            np.ascontiguousarray(xy).tofile(files[-1])
        subprocess.run(["Rscript", _SCRIPT, models, *files], check=True, stdout=subprocess.DEVNULL)
        results = [np.fromfile(f"{places}.out") for places in files[1::2]]
    return [Answer(*result[:-1].reshape(2, -1), result[-1]) for result in results]


def gstat_on(cases: list[Case]) -> list[Answer]:
    """At the held-out points, remembered for as long as the cases and the script stay the same."""
    digest = hashlib.sha256(_SCRIPT.read_bytes())
    for case in cases:
        digest.update(case.training.z.tobytes() + case.held_out.z.tobytes())

    def compute():
        answers = gstat([(case.training, case.held_out.xy) for case in cases])
        return {str(i): np.array([a.mean, a.variance]) for i, a in enumerate(answers)}

    stored = cached(f"terrain-gstat-{digest.hexdigest()[:16]}", compute)
    return [Answer(*stored[str(i)]) for i in range(len(cases))]


def gpboost(case: Case) -> list[Answer]:
    """Vecchia with 30 neighbours, for three smoothnesses. Nothing if it is not installed.

    It is fitted on the 8,000 points around the middle where there are more than that, which
    would take it hours, and predicts from all.
    """
    try:
        from gpboost import GPModel
    except ImportError:
        return []
    origin, level = case.training.xy.mean(axis=0), case.training.z.mean()
    xy, z = case.training.xy - origin, case.training.z - level
    central = np.argsort(np.abs(xy).max(axis=1))[:8_000]

    def compute(smoothness):
        options = {"cov_function": "matern", "cov_fct_shape": smoothness}
        options |= {"gp_approx": "vecchia", "num_neighbors": 30}
        fitted = GPModel(gp_coords=xy[central], **options).fit(z[central])
        found = GPModel(gp_coords=xy, **options).predict(
            y=z,
            cov_pars=np.asarray(fitted.get_cov_pars(format_pandas=False)).ravel()[:3],
            gp_coords_pred=case.held_out.xy - origin,
            predict_var=True,
        )
        return {"mean": found["mu"] + level, "variance": found["var"]}

    return [
        Answer(**cached(f"terrain-gpboost-{case.name}-{nu}", lambda nu=nu: compute(nu)))
        for nu in (0.5, 1.5, 2.5)
    ]
