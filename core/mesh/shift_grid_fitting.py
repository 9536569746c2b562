"""Nested grids of shifts that follow a transformation within a tolerance, for NTv2."""

from __future__ import annotations

import itertools
from collections.abc import Container
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Floats, Integers, chunks
from ..ellipsoid import metres_per_degree
from ..errors import InputError
from ..work import SERIAL, Work
from .shift_grid import ShiftField, ShiftGrid

MOST_NODES = 5_000_000
_FINEST_STEP = 2.0**-8  # arc seconds: 12 cm
_SUBDIVISION = 4
_BLOCK = 8  # cells a side that get a finer grid together
_PLACES_AT_ONCE = 30_000
# In units of the tolerance. A kink between places that are checked n to a side is at most
# n / (n - 1) times their error.
_ACCEPT, _ACCEPT_ON_RIM = 0.88, 0.98
_CHECKS = ((4, 0.5, 5.0), (10, 0.65, _ACCEPT_ON_RIM))  # n, and the errors that it looks into
_Block = tuple[int, int]


def fit_shift_grid(
    field: ShiftField, tolerance: float, work: Work = SERIAL
) -> tuple[ShiftGrid, float]:
    """The grid, and its largest error in metres.

    While many cells miss the tolerance, the step is halved. Then the blocks in which some still do
    get a finer grid, and so on. Where a finer grid borders on none, its rim repeats its parent's
    values, so that the field has no step.
    """
    low, high = field.outline.min(axis=0), field.outline.max(axis=0)
    step = 2.0 ** np.floor(np.log2((high - low).max() / 32))
    # A spare cell and the shift's length all round, since the inverse starts from the target.
    margin = step + np.abs(field.at(field.outline)[0]).max(axis=0)
    corner = np.floor((low - margin) / step) * step
    blocks = np.ceil((high + margin - corner) / (step * _BLOCK)).astype(int)[::-1]
    fitter = _Fitter(field, tolerance, work.part(0, 0.1))
    while True:
        fitter.reserve(int((blocks * _BLOCK + 1).prod()), step, (low + high) / 2)
        root = fitter.sampled(corner, step, blocks * _BLOCK)
        bounds = fitter.bounds(root.grid)
        if root.valid_cells.any():  # at best an error falls with the cell's area: refuse early
            needed = np.minimum(
                bounds[root.valid_cells], np.percentile(bounds[root.valid_cells], 90)
            )
            fitter.reserve(int(needed.sum() / 4), step, (low + high) / 2)
        likely = root.valid_cells & (bounds > 2 * _ACCEPT)
        if len(_blocks_around(likely, (0, 0))) <= blocks.prod() / _SUBDIVISION:
            return fitter.refined(root, work.part(0.1, 1))
        step, blocks = step / 2, blocks * 2


@dataclass(frozen=True, eq=False)
class _Tile:
    """A grid, and which of its nodes are `valid` and which are `pinned` to its parent."""

    grid: ShiftGrid
    valid: Flags
    pinned: Flags

    @property
    def valid_cells(self) -> Flags:
        return ~_around_cells(~self.valid)


@dataclass
class _Fitter:
    field: ShiftField
    tolerance: float
    work: Work

    def refined(self, root: _Tile, work: Work) -> tuple[ShiftGrid, float]:
        """Tiles are keyed by their block, counted in the parents' cells from the root's corner."""
        level, grids = {(0, 0): root}, []
        parents: dict[ShiftGrid, ShiftGrid] = {}
        nodes, largest, size = root.valid.size, 0.0, _BLOCK * _SUBDIVISION
        for depth in itertools.count():
            wanted: set[_Block] = set()
            for number, ((row, column), tile) in enumerate(level.items()):
                done = 1 - 0.5 ** (depth + number / len(level))
                self.work = work.part(done, done)
                errors = self._errors(tile)
                failing = errors > np.where(_around_cells(tile.pinned), _ACCEPT_ON_RIM, _ACCEPT)
                largest = max(largest, float(errors[~failing].max(initial=0)))
                wanted |= _blocks_around(failing, (size * row, size * column))
                grids.append(tile.grid)
            owners = {
                block: level[key].grid
                for block in sorted(wanted)
                if (key := _owner(block, root.grid if depth == 0 else None)) in level
            }
            if not owners:
                break
            step = next(iter(owners.values())).step / _SUBDIVISION
            corners = {
                block: root.grid.corner + size * step * np.array(block[::-1]) for block in owners
            }
            nodes += len(owners) * (size + 1) ** 2
            self.reserve(nodes, step, corners[list(owners)[len(owners) // 2]])
            level = {}
            for block, parent in owners.items():
                tile = self.sampled(corners[block], step, np.array([size, size]))
                level[block] = _pinned(tile, parent, _open_rim(block, owners, size))
                parents[level[block].grid] = parent
        return _nested(grids, parents), largest * self.tolerance

    def reserve(self, nodes: int, step: float, place: Floats) -> None:
        if nodes > MOST_NODES or step < _FINEST_STEP:
            raise InputError(
                f"No NTv2 grid of up to {MOST_NODES:,} nodes holds this tolerance: the shifts "
                f"change too quickly, as near {place[0] / 3600:.4f}°, {place[1] / 3600:.4f}°. "
                "Raise the tolerance, or export to PROJ tinshift, which follows a mesh exactly."
            )

    def sampled(self, corner: Floats, step: float, cells: Integers) -> _Tile:
        shape = tuple(cells + 1)
        shifts, valid = self._at(corner + step * np.indices(shape).reshape(2, -1).T[:, ::-1])
        grid = ShiftGrid(corner, step, shifts.reshape(*shape, 2).astype(np.float32))
        return _Tile(grid, valid.reshape(shape), np.zeros(shape, dtype=bool))

    def bounds(self, grid: ShiftGrid) -> Floats:
        """Of each cell's error, in tolerances, from the nodes alone.

        A kink errs by at most half the second difference beside it, a smooth bend by an eighth.
        """
        latitudes = grid.corner[1] + grid.step * np.arange(len(grid.shifts))
        total = np.zeros(grid.cells)
        for axis in (0, 1):
            bends = np.diff(grid.shifts.astype(np.float64), 2, axis)
            first, last = bends.take([0], axis), bends.take([-1], axis)
            bends = np.concatenate([2 * first, bends, 2 * last], axis)
            total += _around_cells(self._in_tolerances(bends, latitudes[:, None])) / 2
        return total

    def _errors(self, tile: _Tile) -> Floats:
        """Each cell's error in tolerances: its bound, or where that leaves doubt, a closer look."""
        grid = tile.grid
        within = (self.field.landmarks - grid.corner) / grid.step
        within = within[((within >= 0) & (within < grid.cells[::-1])).all(axis=1)]
        peaks = np.zeros(grid.cells)
        if len(within):
            found = self._misfits(grid, grid.corner + grid.step * within)[0]
            np.maximum.at(peaks, tuple(within.astype(int).T[::-1]), found)
        errors = np.maximum(self.bounds(grid), peaks)
        errors = np.where(tile.valid_cells, errors, np.minimum(errors, _CHECKS[0][2]))
        for count, least, most in _CHECKS:
            doubtful = (errors > least) & (errors <= most)
            cells = np.argwhere(doubtful)[:, None, ::-1]
            lattice = np.indices((count + 1, count + 1)).reshape(2, -1).T / count
            if len(cells):
                places = grid.corner + grid.step * (cells + lattice).reshape(-1, 2)
                found, valid = (a.reshape(len(cells), -1) for a in self._misfits(grid, places))
                matters = valid.any(axis=1) | (peaks[doubtful] > 0)
                errors[doubtful] = np.maximum(found.max(axis=1) * matters, peaks[doubtful])
        return errors

    def _misfits(self, grid: ShiftGrid, places: Floats) -> tuple[Floats, Flags]:
        shifts, valid = self._at(places)
        return self._in_tolerances(grid.interpolate(places) - shifts, places[:, 1]), valid

    def _in_tolerances(self, shifts: Floats, latitudes: Floats) -> Floats:
        metres = shifts * metres_per_degree(latitudes / 3600) / 3600
        return np.linalg.norm(metres, axis=-1) / self.tolerance

    def _at(self, places: Floats) -> tuple[Floats, Flags]:
        parts = []
        for rows in chunks(len(places), _PLACES_AT_ONCE):
            self.work.advance(rows.start / len(places))
            parts.append(self.field.at(places[rows]))
        shifts, valid = map(np.concatenate, zip(*parts))
        return shifts, valid


def _around_cells(nodes: Floats) -> Floats:
    """The largest of each cell's four nodes."""
    rows = np.maximum(nodes[:-1], nodes[1:])
    return np.maximum(rows[:, :-1], rows[:, 1:])


def _blocks_around(failing: Flags, first_cell: _Block) -> set[_Block]:
    """The blocks that hold a failing cell or a neighbour of one."""
    cells = np.argwhere(failing)[:, None] + first_cell + [[-1, -1], [-1, 1], [1, -1], [1, 1]]
    return set(map(tuple, np.unique(cells.reshape(-1, 2) // _BLOCK, axis=0).tolist()))


def _owner(block: _Block, root: ShiftGrid | None) -> _Block | None:
    """The key of the tile that holds a block."""
    if root is None:
        return block[0] // _SUBDIVISION, block[1] // _SUBDIVISION
    inside = all(0 <= index * _BLOCK < cells for index, cells in zip(block, root.cells))
    return (0, 0) if inside else None


def _open_rim(block: _Block, refined: Container[_Block], size: int) -> Flags:
    """The nodes of a block's finer grid that touch a block without one."""
    rim = np.zeros((size + 1, size + 1), dtype=bool)
    sides = {-1: slice(0, 1), 0: slice(None), 1: slice(size, None)}
    for north, east in itertools.product(sides, repeat=2):
        rim[sides[north], sides[east]] |= (block[0] + north, block[1] + east) not in refined
    return rim


def _pinned(tile: _Tile, parent: ShiftGrid, rim: Flags) -> _Tile:
    grid = tile.grid
    shifts = grid.shifts.copy()
    shifts[rim] = parent.interpolate(grid.corner + grid.step * np.argwhere(rim)[:, ::-1])
    return _Tile(replace(grid, shifts=shifts), tile.valid, rim)


def _nested(grids: list[ShiftGrid], parents: dict[ShiftGrid, ShiftGrid]) -> ShiftGrid:
    """The first grid with all the others inside. Each is listed after its parent."""
    children: dict[ShiftGrid, list[ShiftGrid]] = {grid: [] for grid in grids}
    for grid in reversed(grids[1:]):
        children[parents[grid]].insert(0, replace(grid, children=tuple(children[grid])))
    return replace(grids[0], children=tuple(children[grids[0]]))
