"""From points to a terrain model."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from ..errors import InputError
from ..gp.inspection import BLOCK_SIZE, inspect
from ..gp.likelihood import Blocks, Covariance
from ..gp.neighbours import search_tree, typical_spacing
from ..gp.observations import Observations, all_state_their_noise
from ..gp.sampling import training_blocks
from ..gp.selection import Trial, select
from ..gp.tiled import TiledKriging, tiling_for
from ..gp.trend import Trend
from ..gp.window import Window
from ..points import Points
from ..work import SERIAL, Work
from . import summary
from .assembly import assemble, solver, with_inspection
from .calibration import MOST_LEFT_OUT, calibrate
from .candidates import Sizes, candidates
from .model import TerrainModel
from .parameters import TerrainParameters
from .settings import TerrainSettings

FEWEST_POINTS = 4
_NEIGHBOURHOODS = (96, 160, 288)


def fit_terrain(
    points: Points, settings: TerrainSettings | None = None, work: Work = SERIAL
) -> TerrainModel:
    """Choose and fit a kernel, find blunders, and calibrate the variance by leave-one-out."""
    settings = settings or TerrainSettings()
    data = _observe(points)
    tree = search_tree(data.xy)
    spacing = typical_spacing(tree)
    summary.log_points(points, data, spacing, settings.unit, work)
    work.advance(0.05)

    trend, tilt = _trend(data, settings.trend)
    data = replace(data, z=data.z - data.xy @ tilt)
    blocks = _training_blocks(data, tree, settings)
    block_trend = trend if blocks.z.shape[1] == len(data) else Trend.CONSTANT
    sizes = Sizes.of(blocks, spacing, _least_nugget(points, data), block_trend)
    # Fitting costs the same for any survey, and the passes after it grow with the points.
    fitted = 0.05 + 0.9 * 10_000 / (10_000 + len(data))
    selection = select(
        candidates(sizes, settings),
        blocks,
        sizes.first_guess(),
        settings.search,
        settings.seed,
        work.part(0.05, fitted),
    )

    parameters = TerrainParameters(
        covariance=replace(selection.best.model, trend=trend),
        origin=(float(data.origin[0]), float(data.origin[1])),
        spacing=spacing,
        neighbourhood=_neighbourhood(selection.best.model, blocks, len(data)),
        tilt=tilt,
        typical_noise=_typical_noise(points),
        down_weight_blunders=settings.down_weight_blunders,
        window=Window(settings.neighbours, settings.neighbour_spacing)
        if settings.neighbours
        else None,
    )
    rest = work.part(fitted, 1)
    if points.sigma is not None and len(data) < len(points):
        kriging = assemble(points, parameters, rest)  # repeats are weighed by the fitted noise
    else:
        kriging = solver(data, tree, parameters, rest)
    complexity = None if settings.is_by_hand else selection.best.complexity
    model = _complete(points, settings, parameters, kriging, selection.trials, complexity, rest)
    summary.log_model(model, work)
    summary.warn_of_noise(model, data, work)
    return model


def terrain_under(model: TerrainModel, points: Points, work: Work = SERIAL) -> TerrainModel:
    """Other points under a model's parameters, with nothing fitted again."""
    kriging = assemble(points, model.parameters, work)
    return _complete(points, model.settings, model.parameters, kriging, model.trials, None, work)


def _complete(
    points: Points,
    settings: TerrainSettings,
    parameters: TerrainParameters,
    kriging: TiledKriging,
    trials: tuple[Trial, ...],
    complexity: float | None,
    work: Work,
) -> TerrainModel:
    """The passes over the points. With the fit's `complexity` they also find spread and scaling."""
    data, is_dense = kriging.data, kriging.size >= len(kriging.data)
    inspected = 0.95 * len(data) / (len(data) + min(len(data), MOST_LEFT_OUT))
    tiling, block_size = kriging.tiling, len(data) if is_dense else BLOCK_SIZE
    if not is_dense and kriging.size != _NEIGHBOURHOODS[0]:
        tiling = tiling_for(kriging.tree, parameters.spacing, _NEIGHBOURHOODS[0], work)
    inspection = inspect(
        data, kriging.tree, tiling, kriging.model, block_size, work.part(0, inspected)
    )
    follows = settings.follow_ground and parameters.window is None
    found = inspection.adaptation
    if complexity is not None and follows and not is_dense and found and found.spread.any():
        parameters = replace(parameters, spread=tuple(found.spread.tolist()))
    adaptation = None
    if found and parameters.spread is not None:
        adaptation = replace(found, spread=np.array(parameters.spread))
    inspection = replace(inspection, adaptation=adaptation)
    kriging = with_inspection(kriging, parameters, inspection)

    scaling, accuracy = calibrate(
        kriging, parameters, inspection.blunders, complexity, follows, work.part(inspected, 1)
    )
    parameters = replace(parameters, scaling=scaling)
    model = TerrainModel(points, settings, parameters, accuracy, trials, inspection)
    return model._keeping(kriging)


def _observe(points: Points) -> Observations:
    data = Observations.of(points) if len(points) else None
    if data is None or len(data) < FEWEST_POINTS:
        raise InputError(
            f"A surface needs at least {FEWEST_POINTS} points at different places, and there are "
            f"{0 if data is None else len(data)}. Add points, or check the selection and filters."
        )
    if np.abs(data.z).max() > 1e15 or data.xy.max() > 1e15:
        raise InputError(
            "Some coordinates or values are beyond 1e15, which usually stands for a missing value. "
            "Leave those points out."
        )
    return data


def _trend(data: Observations, wanted: Trend | None) -> tuple[Trend, tuple[float, float]]:
    """A plane where it explains nine tenths of the heights' variance, and that plane's gradient."""
    stride = len(data) // 50_000 + 1
    xy, z = data.xy[::stride] - data.xy[::stride].mean(axis=0), data.z[::stride]
    across, along = np.linalg.eigvalsh(xy.T @ xy)
    if across < 1e-4 * along and wanted is Trend.PLANE:
        raise InputError(
            "The points lie almost on one line, which fixes no plane. Choose a constant trend."
        )
    if wanted is Trend.CONSTANT or across < 1e-4 * along:
        return Trend.CONSTANT, (0.0, 0.0)
    design, weight = Trend.PLANE.design(xy), np.ones(len(z))
    for _ in range(3):  # gross errors lose their say
        plane = np.linalg.solve((design.T * weight) @ design, (design.T * weight) @ z)
        miss = np.abs(z - design @ plane)
        weight = 1 / np.maximum(miss / (6 * np.median(miss) + 1e-12), 1) ** 2
    about_mean = weight @ (z - np.average(z, weights=weight)) ** 2
    if wanted is None and (len(z) < 12 or weight @ miss**2 >= about_mean / 10 or np.ptp(z) == 0):
        return Trend.CONSTANT, (0.0, 0.0)
    return Trend.PLANE, (float(plane[1]), float(plane[2]))


def _training_blocks(data: Observations, tree: cKDTree, settings: TerrainSettings) -> Blocks:
    members = training_blocks(
        data, tree, settings.training_points, settings.sampling, settings.seed
    )
    blocks = data.blocks(members)
    return replace(blocks, z=blocks.z - blocks.z.mean(axis=1, keepdims=True))


def _typical_noise(points: Points) -> float:
    if points.sigma is None or not all_state_their_noise(points):
        return 0.0
    return float(np.median(points.sigma)) ** 2


def _least_nugget(points: Points, data: Observations) -> float:
    """Repeated measurements show the noise directly. A median of χ² is 0.45 to 1 of its mean."""
    if points.sigma is not None or len(data.repeat_scatter) < 10:
        return 0.0
    return (
        float(np.median(data.repeat_scatter)) if 20 * len(data.repeat_scatter) > len(data) else 0.0
    )


def _neighbourhood(model: Covariance, blocks: Blocks, count: int) -> int:
    """Where noise drowns the relief, a height is a mean of many points, so tiles must see more."""
    some = blocks.take(slice(0, 16))
    noise = some.known_noise + model.nugget * some.nugget_share
    noise_share = float(np.median(noise / model.factor(some).leave_one_out(some.z)[1]))
    wanted = (noise_share > 0.65) + (noise_share > 0.85)
    # More points gain a percent of the noise at most, and cost a large survey many times the time.
    affordable = (count <= 200_000) + (count <= 20_000)
    return _NEIGHBOURHOODS[min(wanted, affordable)]
