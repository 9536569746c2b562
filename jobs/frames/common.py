"""What the jobs that fit a distortion model share: its settings, its grids and its arrows."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.frames.model import DistortionModel
from ...core.frames.network import FEWEST_POINTS
from ...core.frames.outline import network_spacing
from ...core.frames.settings import AlphaMethod, BasisKind, DistortionSettings
from ...core.work import Work
from ..crs import Crs, Frame
from ..gridding import Cells, GridPlan, RasterWriter, no_cell_near_data
from ..rounding import round_down
from ..run import Numbers, Run
from .control_points import metres_per_unit

_USUAL_CELLS, _MOST_USUAL_CELLS = 60_000, 500_000

Field = Callable[[Floats], Floats]


@dataclass(frozen=True)
class WithArrows:
    """A job's numbers, and by how much to lengthen the arrows of each pair of its fields."""

    numbers: Numbers
    scales: Mapping[str, float]


def signal_settings(run: Run, source: Crs, target: Crs) -> DistortionSettings:
    if not source.is_known and not target.is_geographic:
        source = target
    source_unit, target_unit = metres_per_unit(source), metres_per_unit(target)
    width = run.number("WIDTH")
    return DistortionSettings(
        basis=run.chosen("BASIS", BasisKind),
        width=width * (source_unit or 1) / (target_unit or 1) if width else None,
        alpha_method=run.chosen("ALPHA_METHOD", AlphaMethod),
        alpha=run.number("ALPHA"),
        down_weight_blunders=run.down_weights_blunders,
        source_unit=source_unit,
        target_unit=target_unit,
        unit="m" if target.is_geographic else target.unit,
    )


def frame_of(run: Run, crs: Crs, xy: Floats) -> Frame:
    """The frame for grids and polygons. A model in degrees brings its own projection."""
    if not len(xy):
        raise InputError("No points are left to work with. Check what the log says was left out.")
    return run.frame(crs, xy)


def grid_for(
    run: Run, frame: Frame, xy: Floats, outputs: tuple[str, ...], bands: int = 1
) -> GridPlan | None:
    """None if no output needs a grid, or if the fit is going to refuse so few points."""
    basis = _grid_basis(frame.to_plane(xy)) if any(map(run.wants, outputs)) else None
    return run.grid(frame, *basis, bands) if basis else None


def _grid_basis(plane_xy: Floats) -> tuple[Floats, float] | None:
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


def components(name: str, vectors: Floats) -> dict[str, Floats]:
    return {f"{name}_x": vectors[:, 0], f"{name}_y": vectors[:, 1]}


def arrow_scale(model: DistortionModel, vectors: Floats) -> float:
    """A round factor at which the longer of these vectors about reach the next point."""
    long = float(np.quantile(np.hypot(*vectors.T), 0.9))
    reach = model.spacing / (1.0 if model.source_chart.in_degrees else model.source_chart.factor)
    return round_down(1.001 * reach / max(long, 1e-6))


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


def _covered(cells: Cells, model: DistortionModel) -> Cells:
    covered = model.covers(cells.grid.centres()).reshape(cells.grid.shape)
    return Cells(cells.grid, cells.wanted & covered, cells.frame)
