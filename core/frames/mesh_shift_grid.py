"""Nested grids of shifts that follow a transformation within a tolerance, for NTv2."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy import ndimage

from ..arrays import Flags, Floats, Integers
from ..errors import InputError
from ..work import SERIAL, Work
from .mesh_units import metres_per_degree

MOST_NODES = 4_000_000
_FINEST_STEP = 2.0**-8  # arc seconds: 12 cm
_ACCEPT = 0.85  # of the tolerance: a kink between two checked places is up to 8/7 of their error
_CELLS_AT_ONCE = 50_000
_SUBDIVISION = 4


@dataclass(frozen=True, eq=False)
class ShiftGrid:
    """`shifts` (rows, columns, 2) east and north, from the south-west node. All in arc seconds."""

    corner: Floats
    step: float
    shifts: Floats
    children: tuple[ShiftGrid, ...] = ()

    @property
    def cells(self) -> tuple[int, int]:
        return self.shifts.shape[0] - 1, self.shifts.shape[1] - 1

    def family(self) -> list[ShiftGrid]:
        """This grid and all within it, each after its parent."""
        return [self, *(grid for child in self.children for grid in child.family())]

    def interpolate(self, places: Floats) -> Floats:
        at = ((places - self.corner) / self.step).T[::-1]
        bands = (self.shifts[..., axis] for axis in (0, 1))
        return np.column_stack(
            [ndimage.map_coordinates(band, at, np.float64, 1, mode="nearest") for band in bands]
        )


@dataclass(frozen=True, eq=False)
class ShiftField:
    """What the grids are to follow, in arc seconds: `at` gives shifts, and which are valid.

    `outline` spans the valid area, and `landmarks` are where the field may peak.
    """

    at: Callable[[Floats], tuple[Floats, Flags]]
    outline: Floats
    landmarks: Floats


def fit_shift_grid(
    shifts: ShiftField, tolerance: float, work: Work = SERIAL
) -> tuple[ShiftGrid, float]:
    """The grid, and its largest error in metres.

    Where many cells miss the tolerance, the step is halved. Where few do, they get a finer grid of
    their own, whose rim repeats its parent's values so that the field has no step.
    """
    low, high = shifts.outline.min(axis=0), shifts.outline.max(axis=0)
    step = 2.0 ** np.floor(np.log2((high - low).max() / 16))
    # A spare cell and the shift's length all round, since the inverse starts from the target.
    margin = step + np.abs(shifts.at(shifts.outline)[0]).max(axis=0)
    corner = np.floor((low - margin) / step) * step
    columns, rows = np.ceil((high + margin - corner) / step).astype(int)
    fitter = _Fitter(shifts, tolerance, work)
    grid = fitter.fit(corner, step, (rows, columns), None)
    return grid, max(fitter.accepted_errors)


@dataclass
class _Fitter:
    wanted: ShiftField
    tolerance: float
    work: Work
    nodes: int = 0
    accepted_errors: list[float] = field(default_factory=list)

    def fit(
        self, corner: Floats, step: float, cells: tuple[int, int], parent: ShiftGrid | None
    ) -> ShiftGrid:
        while True:
            grid = self._sampled(corner, step, cells, parent)
            errors = self._cell_errors(grid)
            boxes = _boxes_around(errors > _ACCEPT * self.tolerance)
            if sum(errors[box].size for box in boxes) <= errors.size / _SUBDIVISION:
                break
            step, cells = step / 2, (2 * cells[0], 2 * cells[1])
        self.nodes += grid.shifts.size // 2
        children = []
        for rows, columns in boxes:
            errors[rows, columns] = 0
            height, width = (_SUBDIVISION * size for size in errors[rows, columns].shape)
            start = corner + step * np.array([columns.start, rows.start])
            children.append(self.fit(start, step / _SUBDIVISION, (height, width), grid))
        self.accepted_errors.append(float(errors.max()))
        return ShiftGrid(corner, step, grid.shifts, tuple(children))

    def _sampled(
        self, corner: Floats, step: float, cells: tuple[int, int], parent: ShiftGrid | None
    ) -> ShiftGrid:
        shape = cells[0] + 1, cells[1] + 1
        if self.nodes + shape[0] * shape[1] > MOST_NODES or step < _FINEST_STEP:
            longitude, latitude = (corner + step * np.array(cells[::-1]) / 2) / 3600
            raise InputError(
                f"An NTv2 grid cannot hold this tolerance within {MOST_NODES:,} nodes: the shifts "
                f"change too quickly around {longitude:.4f}°, {latitude:.4f}°. Raise the "
                "tolerance, or export to PROJ tinshift, which follows a mesh exactly."
            )
        places = corner + step * np.indices(shape).reshape(2, -1).T[:, ::-1]
        parts = np.array_split(places, 1 + len(places) // _CELLS_AT_ONCE)
        shifts = np.concatenate([self._at(part)[0] for part in parts])
        if parent is not None:
            rim = np.pad(
                np.zeros((shape[0] - 2, shape[1] - 2), dtype=bool), 1, constant_values=True
            )
            shifts[rim.ravel()] = parent.interpolate(places[rim.ravel()])
        return ShiftGrid(corner, step, shifts.reshape(*shape, 2).astype(np.float32))

    def _cell_errors(self, grid: ShiftGrid) -> Floats:
        """The largest error in each cell: first at a few places, then closely where in doubt."""
        errors = np.zeros(grid.cells)
        within = (self.wanted.landmarks - grid.corner) / grid.step
        within = within[((within >= 0) & (within < grid.cells[::-1])).all(axis=1)]
        if len(within):
            found = self._errors(grid, grid.corner + grid.step * within)[0]
            np.maximum.at(errors, tuple(within.astype(int).T[::-1]), found)
        middles = np.array([[0.5, 0.5], [0, 0.5], [0.5, 0]])
        rough = self._largest(grid, np.argwhere(errors >= 0), middles)
        errors = np.maximum(errors, rough[0].reshape(grid.cells))
        if (errors > _ACCEPT * self.tolerance).mean() > 1 / _SUBDIVISION:
            return errors
        # A cell's northern and eastern side were checked with its neighbours.
        hint = np.maximum(errors, rough[1].reshape(grid.cells))
        doubtful = ndimage.maximum_filter(hint, 2, origin=-1) > 0.4 * self.tolerance
        doubtful &= errors <= _ACCEPT * self.tolerance
        lattice = np.indices((9, 9)).reshape(2, -1).T / 8
        close = self._largest(grid, np.argwhere(doubtful), lattice)[0]
        errors[doubtful] = np.maximum(errors[doubtful], close)
        return errors

    def _largest(self, grid: ShiftGrid, cells: Integers, offsets: Floats) -> tuple[Floats, Floats]:
        """Over some offsets in each cell: inside the valid area, and regardless of it."""
        valid, overall = np.zeros(len(cells)), np.zeros(len(cells))
        size = _CELLS_AT_ONCE // len(offsets)
        for start in range(0, len(cells), size):
            rows = slice(start, start + size)
            places = grid.corner + grid.step * (cells[rows, None, ::-1] + offsets).reshape(-1, 2)
            errors, covered = self._errors(grid, places)
            overall[rows] = errors.reshape(-1, len(offsets)).max(axis=1)
            valid[rows] = (errors * covered).reshape(-1, len(offsets)).max(axis=1)
        return valid, overall

    def _errors(self, grid: ShiftGrid, places: Floats) -> tuple[Floats, Flags]:
        shifts, covered = self._at(places)
        misfits = (grid.interpolate(places) - shifts) * metres_per_degree(places[:, 1] / 3600)
        return np.linalg.norm(misfits, axis=1) / 3600, covered

    def _at(self, places: Floats) -> tuple[Floats, Flags]:
        """The end is not known beforehand, so progress creeps towards it."""
        self.work.advance(1 - 0.99 ** len(self.accepted_errors))
        return self.wanted.at(places)


def _boxes_around(failing: Flags) -> list[tuple[slice, slice]]:
    """Rectangles that hold the failing cells with one to spare, and do not touch each other."""
    covered = ndimage.binary_dilation(failing, np.ones((3, 3)))
    while True:
        boxes = ndimage.find_objects(ndimage.label(covered, np.ones((3, 3)))[0])
        if all(covered[box].all() for box in boxes):
            return list(boxes)
        for box in boxes:
            covered[box] = True
