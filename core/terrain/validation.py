"""Scoring kernels and baselines on points that they have not seen; US 8,768,659, section 4.2."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ..arrays import Flags, Floats, Integers
from ..errors import InputError
from ..gp.kernels import Matern
from ..gp.neighbours import nearest, search_tree, typical_spacing
from ..gp.observations import Observations
from ..gp.scores import Scores
from ..points import Points
from ..wording import length
from ..work import SERIAL, Work
from .baselines import predict_baselines
from .fitting import FEWEST_POINTS, fit_terrain, terrain_under
from .model import TerrainModel
from .settings import KernelChoice, TerrainSettings
from .summary import log_points

_MOST_POINTS = 32_000
_REFITTED_UP_TO = 2_000
_MOST_FOLDS = 100
_PATCH_IN_SPACINGS = 5


class Scheme(Enum):
    UNIFORM = "uniform"
    PATCHES = "patches"


@dataclass(frozen=True, eq=False)
class MethodResult:
    """`residual` is measured minus predicted, and `variance` a new measurement's.

    A baseline has no variance: its coverage is NaN and its CRPS, by definition, its MAE.
    `rmse_spread` is the standard deviation of the RMSE over the folds.
    """

    name: str
    residual: Floats
    variance: Floats | None
    scores: Scores
    rmse_spread: float


@dataclass(frozen=True, eq=False)
class CrossValidation:
    """For the points at `rows`, each in its `fold`. The first method is the one of the settings."""

    rows: Integers
    fold: Integers
    scheme: Scheme
    patch_size: float | None
    methods: tuple[MethodResult, ...]


def cross_validate(
    points: Points,
    scheme: Scheme = Scheme.UNIFORM,
    folds: int = 10,
    patch_size: float | None = None,
    settings: TerrainSettings | None = None,
    work: Work = SERIAL,
) -> CrossValidation:
    """Leave out each fold in turn. Repeats of a place stay in one fold.

    A large survey is judged on evenly spread parts, and its kernels are fitted on the first
    fold's training points only, where a handful of parameters cannot remember a point.
    """
    settings = settings or TerrainSettings()
    if not 2 <= folds <= _MOST_FOLDS:
        raise InputError(f"Cross-validation takes 2 to {_MOST_FOLDS} folds; 10 are usual.")
    data, needed = Observations.of(points) if len(points) else None, max(2 * FEWEST_POINTS, folds)
    if data is None or len(data) < needed:
        raise InputError(
            f"{folds} folds need at least {needed} points at different places, and there are "
            f"{0 if data is None else len(data)}. Add points, or use fewer folds."
        )
    spacing = typical_spacing(search_tree(data.xy))
    log_points(points, data, spacing, settings.unit, work)
    if scheme is Scheme.UNIFORM:
        patch_size = None
    elif patch_size is None:
        patch_size = min(_PATCH_IN_SPACINGS, math.sqrt(len(data) / folds / 2)) * spacing
        work.info(f"Leaving out squares of {length(patch_size, settings.unit)}.")
    places = _parts(data, (patch_size or 0) / spacing, work)
    fold_of_place = np.full(len(data), -1)
    fold_of_place[places] = _folds(data.xy[places], folds, patch_size, settings.seed)
    rows = np.flatnonzero(fold_of_place[data.place_of_row] >= 0)
    fold, judged = fold_of_place[data.place_of_row[rows]], points.take(rows)

    means: dict[str, Floats] = {}
    variances: dict[str, Floats] = {}
    models: dict[KernelChoice, TerrainModel] = {}
    flagged = np.zeros(len(rows), dtype=bool)
    for number in range(folds):
        held, part = fold == number, work.step(number, folds)
        training = judged.take(~held)
        earlier = models if len(judged) > _REFITTED_UP_TO else {}
        models = _models(training, settings, earlier, part.part(0, 0.5).quiet())
        flagged[np.flatnonzero(~held)[models[settings.kernel].blunders.rows]] = True
        predictions = {
            m: m.predict(judged.xy[held], part.part(0.5, 0.5)) for m in set(models.values())
        }
        for choice, model in models.items():
            name, prediction = f"kriging, {choice.value}", predictions[model]
            means.setdefault(name, np.empty(len(rows)))[held] = prediction.mean
            variances.setdefault(name, np.empty(len(rows)))[held] = prediction.observation_variance
        for name, mean in predict_baselines(training, judged.xy[held]).items():
            means.setdefault(name, np.empty(len(rows)))[held] = mean
    methods = tuple(
        _result(name, judged.z - mean, variances.get(name), fold) for name, mean in means.items()
    )
    _warn_of_gross_errors(flagged, judged, work)
    return CrossValidation(rows, fold, scheme, patch_size, methods)


def _warn_of_gross_errors(flagged: Flags, points: Points, work: Work) -> None:
    if flagged.any():
        work.warn(
            f"Their neighbours contradict {flagged.sum():,} of {len(points):,} points. These count "
            "in every score, and a few blunders can decide the ranking. Look at the largest "
            "residuals, and leave out the points that are wrong."
        )


def _parts(data: Observations, patch_in_spacings: float, work: Work) -> Integers:
    if len(data) <= _MOST_POINTS:
        return np.arange(len(data))
    each = max(4_000, int((8 * patch_in_spacings) ** 2))
    count = max(_MOST_POINTS // each, 1)
    centres = data.xy[((np.arange(count) + 0.5) / count * len(data)).astype(int)]
    places = np.unique(nearest(search_tree(data.xy), centres, min(each, len(data)))[1])
    work.info(f"Judging {len(places):,} of {len(data):,} places, in {count} evenly spread parts.")
    return places


def _folds(xy: Floats, folds: int, patch_size: float | None, seed: int) -> Integers:
    """Each run of `folds` places along their curve, or of patches, has one in every fold."""
    unit = np.arange(len(xy))
    if patch_size is not None:
        if not patch_size > 0:
            raise InputError("The patch size must be above 0. Leave it empty to have it chosen.")
        square = np.floor(xy / patch_size)
        unit = np.unique(square[:, 0] + 1j * square[:, 1], return_inverse=True)[1]
    runs = np.random.default_rng(seed).random((unit.max() // folds + 1, folds))
    fold = runs.argsort(axis=1).ravel()[unit]
    if unit.max() + 1 < folds or len(xy) - np.bincount(fold).max() < FEWEST_POINTS:
        raise InputError(
            f"The points lie in only {unit.max() + 1} patches, too few for {folds} folds. "
            "Choose a smaller patch size, or fewer folds."
        )
    return fold


def _models(
    training: Points,
    settings: TerrainSettings,
    earlier: dict[KernelChoice, TerrainModel],
    work: Work,
) -> dict[KernelChoice, TerrainModel]:
    """A model for the settings and for each kind of kernel; the first may be one of the others."""
    if earlier:
        again = {
            model: terrain_under(model, training, work.part(0, 0))
            for model in set(earlier.values())
        }
        return {choice: again[model] for choice, model in earlier.items()}
    first = fit_terrain(training, settings, work.part(0, 0))
    models = {settings.kernel: first, _kind(first): first}
    fitted = replace(
        settings,
        smoothness=None,
        amplitude=None,
        length=None,
        length_across=None,
        azimuth=0.0,
        bias=None,
    )
    for choice in list(KernelChoice)[1:]:
        if choice not in models:
            models[choice] = fit_terrain(training, replace(fitted, kernel=choice), work.part(0, 0))
    return {choice: models[choice] for choice in (settings.kernel, *list(KernelChoice)[1:])}


def _kind(model: TerrainModel) -> KernelChoice:
    kernel = model.parameters.covariance.kernel
    if not isinstance(kernel, Matern):
        return KernelChoice.NEURAL_NETWORK
    is_gaussian = math.isinf(kernel.scales[0].smoothness)
    return KernelChoice.SQUARED_EXPONENTIAL if is_gaussian else KernelChoice.MATERN


def _result(name: str, residual: Floats, variance: Floats | None, fold: Integers) -> MethodResult:
    scores = Scores.of(residual, variance)
    if variance is None:
        scores = replace(scores, crps=scores.mae)
    by_fold = np.sqrt(np.bincount(fold, residual**2) / np.bincount(fold))
    return MethodResult(name, residual, variance, scores, float(by_fold.std(ddof=1)))
