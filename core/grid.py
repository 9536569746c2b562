"""North-up grids of square cells, with values at the cell centres."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from .arrays import Floats


@dataclass(frozen=True)
class Grid:
    """Cells on the lattice of whole multiples of `cell_size`; rows run from north to south.

    The edges are counted in cells from the CRS's origin, so a cell's centre is the same number
    in every grid and block that holds it.
    """

    cell_size: float
    west_index: int
    north_index: int
    columns: int
    rows: int

    @staticmethod
    def covering(west: float, south: float, east: float, north: float, cell_size: float) -> Grid:
        """The smallest grid that holds the rectangle."""
        slack = 1e-6  # an edge that is a multiple but for rounding gains no cell
        left, bottom = (math.floor(edge / cell_size + slack) for edge in (west, south))
        right, top = (math.ceil(edge / cell_size - slack) for edge in (east, north))
        return Grid(cell_size, left, top, max(right - left, 1), max(top - bottom, 1))

    @property
    def shape(self) -> tuple[int, int]:
        return self.rows, self.columns

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north edge."""
        return (
            self.west_index * self.cell_size,
            (self.north_index - self.rows) * self.cell_size,
            (self.west_index + self.columns) * self.cell_size,
            self.north_index * self.cell_size,
        )

    @property
    def x(self) -> Floats:
        """The centre of each column."""
        return (self.west_index + np.arange(self.columns) + 0.5) * self.cell_size

    @property
    def y(self) -> Floats:
        """The centre of each row."""
        return (self.north_index - np.arange(self.rows) - 0.5) * self.cell_size

    def centres(self) -> Floats:
        """Every cell's centre, row by row, of shape (rows * columns, 2)."""
        return np.column_stack([np.tile(self.x, self.rows), np.repeat(self.y, self.columns)])

    def blocks(self, size: int) -> list[Grid]:
        """The grid cut into squares of at most `size` cells a side, row by row."""
        return [
            Grid(
                self.cell_size,
                self.west_index + column,
                self.north_index - row,
                min(size, self.columns - column),
                min(size, self.rows - row),
            )
            for row in range(0, self.rows, size)
            for column in range(0, self.columns, size)
        ]

    def window(self, block: Grid) -> tuple[slice, slice]:
        """The rows and columns of this grid that a block of it takes up."""
        row, column = self.north_index - block.north_index, block.west_index - self.west_index
        return slice(row, row + block.rows), slice(column, column + block.columns)
