"""A distortion model's outputs: columns, grids and the lines of the log."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.frames.calibration import CIRCLE_95
from ...core.frames.control import ControlPoints
from ...core.frames.model import DistortionModel, Errors
from ...core.frames.network import FEWEST_POINTS
from ...core.frames.outline import network_spacing
from ...core.work import Progress, Work
from ..gridding import Cells, GridPlan, RasterWriter, no_cell_near_data

MOST_GRID_VECTORS = 250_000
_USUAL_CELLS, _MOST_USUAL_CELLS = 60_000, 500_000

Field = Callable[[Floats], Floats]


class Remembered:
    """Passes a run's messages on, and keeps its warnings for the report."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self.warnings: list[str] = []

    def advance(self, fraction: float) -> None:
        self._progress.advance(fraction)

    def info(self, message: str) -> None:
        self._progress.info(message)

    def warn(self, message: str) -> None:
        self.warnings.append(message)
        self._progress.warn(message)


def grid_basis(plane_xy: Floats) -> tuple[Floats, float] | None:
    """The places and the spacing to plan a grid for; a derivative needs fine cells.

    A point that a typing error has put far away is left out, lest it stretch the grid.
    """
    places = np.unique(plane_xy, axis=0)
    if len(places) < FEWEST_POINTS:
        return None
    distance = np.hypot(*(places - np.median(places, axis=0)).T)
    places = places[distance <= 30 * np.quantile(distance, 0.75)]
    cells_per_spacing = float(np.clip(math.sqrt(_USUAL_CELLS / len(places)), 3, 20))
    finest = math.sqrt(np.prod(np.ptp(places, axis=0)) / _MOST_USUAL_CELLS)
    return places, 2 * max(network_spacing(places) / cells_per_spacing, finest)


def describe(model: DistortionModel, work: Work) -> None:
    unit = model.settings.unit
    for parameter in model.trend.parameters():
        shown = f"{parameter.value:.4f} ± {parameter.sd:.4f} {parameter.unit or unit}"
        work.info(f"Trend ({model.trend.kind.value}): {parameter.name} = {shown}.")
    for term in model.signal.basis.terms:
        work.info(f"Signal: {term.name} of width {term.width:.4g} {unit}.")
    work.info(
        f"Noise {model.noise:.3g} {unit} in each coordinate; alpha {model.alpha:.3g} "
        f"({model.settings.alpha_method.value}). Leave-one-out error {model.rmse:.3g} {unit} "
        f"(2D RMS) at {len(model.control_points):,} control points."
    )
    if model.has_rough_part:
        work.info("The derivative is that of the signal's smooth part; all else uses the whole.")


def components(name: str, vectors: Floats) -> dict[str, Floats]:
    return {f"{name}_x": vectors[:, 0], f"{name}_y": vectors[:, 1]}


def point_columns(model: DistortionModel) -> dict[str, Any]:
    parts = model.decomposition
    return {
        "point_id": list(model.control_points.ids),
        **components("res", parts.residual),
        **components("signal", parts.signal),
        **components("noise", parts.noise),
        **components("loo", model.left_out.vectors),
        "w": model.w,
        "outlier": model.outliers,
    }


def check_columns(points: ControlPoints, errors: Errors) -> dict[str, Any]:
    return {
        "point_id": list(points.ids),
        **components("error", errors.vectors),
        "error": errors.lengths,
        "radius_95": CIRCLE_95 * errors.sd,
        "w": errors.w,
    }


def arrow_scale(model: DistortionModel, vectors: Floats) -> float:
    """A round factor at which the longer of these vectors about reach the next point."""
    long = float(np.quantile(np.hypot(*vectors.T), 0.9))
    reach = model.spacing / (1.0 if model.source_chart.in_degrees else model.source_chart.factor)
    exact = reach / max(long, 1e-6)
    power = 10.0 ** math.floor(math.log10(exact))
    return max(step * power for step in (1, 2, 5) if step * power <= exact * 1.001)


def write_fields(
    plan: GridPlan,
    model: DistortionModel,
    fields: list[tuple[RasterWriter | None, Field]],
    beyond_outline: bool,
    work: Work,
) -> None:
    """Fill each raster with a function of source coordinates, which gives (m,) or (bands, m)."""
    wanted = [(writer, field) for writer, field in fields if writer is not None]
    if not wanted:
        return

    def task(cells: Cells) -> tuple[Cells, Floats]:
        cells = cells if beyond_outline else _covered(cells, model)
        return cells, cells.grid.centres()[cells.wanted.ravel()]

    found, count = False, len(plan.blocks)
    for index, (_, (cells, xy)) in enumerate(plan.map(task, work.part(0, 0))):
        found |= len(xy) > 0
        # A block can take seconds, so it is its pieces that run side by side and can be cancelled.
        pieces = np.array_split(xy, len(xy) // 8192 + 1)
        part = work.part(index / count, (index + 1) / count)
        values = list(part.map(lambda piece: [field(piece) for _, field in wanted], pieces))
        for (writer, _), layer in zip(wanted, zip(*values)):
            writer.write(cells.grid, cells.spread(np.concatenate(layer, axis=-1)))
    if not found:
        raise no_cell_near_data()


def vector_places(
    plan: GridPlan, model: DistortionModel, every_cell: bool, beyond_outline: bool, work: Work
) -> Floats:
    """Cell centres for arrows: all, or so many that the arrows do not run into each other."""
    size = plan.frame.length(plan.grid.cell_size)
    total = sum(block.rows * block.columns for block in plan.blocks)
    legible = min(model.spacing / size, max(plan.grid.shape) / 20)
    least = math.ceil(math.sqrt(total / MOST_GRID_VECTORS))
    step = max(least, 1 if every_cell else round(legible))
    if every_cell and step > 1:
        work.warn(f"To keep their number in bounds, the signal's vectors are {step} cells apart.")

    def task(cells: Cells) -> Floats:
        grid = cells.grid
        rows = (grid.north_index - np.arange(grid.rows)) % step == 0
        columns = (grid.west_index + np.arange(grid.columns)) % step == 0
        return grid.centres()[(cells.wanted & np.outer(rows, columns)).ravel()]

    xy = np.concatenate([places for _, places in plan.map(task, work)])
    return xy if beyond_outline else xy[model.covers(xy)]


def _covered(cells: Cells, model: DistortionModel) -> Cells:
    covered = model.covers(cells.grid.centres()).reshape(cells.grid.shape)
    return Cells(cells.grid, cells.wanted & covered, cells.frame)
