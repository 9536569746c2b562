"""Kriging of any number of points, in overlapping tiles that are blended."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, Integers
from ..surface import Prediction
from ..work import SERIAL, Work
from . import roughness
from .adaptation import Adaptation
from .likelihood import Covariance
from .neighbours import FAR_COUNT, neighbourhoods
from .observations import Observations
from .roughness import Roughness, Scaling
from .tile_batch import ROW, TileBatch
from .tiling import OVERLAP, Tiling, blend_weight

_SYSTEM_ELEMENTS_PER_TASK = 300_000
_VALUES_PER_TASK = 400_000
TUNE = {"reach": 1.2}

# For a batch of tiles: how many places each reaches, then those places' numbers and coordinates.
_Places = Callable[[slice], tuple[Integers, Integers, Floats]]


def tiling_for(tree: cKDTree, spacing: float, size: int, work: Work = SERIAL) -> Tiling:
    """Tiles for neighbourhoods of `size` points, as large as can be where `spacing` is typical."""
    capacity = size - FAR_COUNT if size < tree.n else 64
    # Kernels that need many neighbours need them around the tile, not in it.
    reach = TUNE["reach"] * (max(capacity, 64) / 64) ** 0.25
    side = 0.88 * spacing * math.sqrt(2 * capacity / math.pi) / reach
    # A side of few binary digits makes every edge an exact number.
    fraction, exponent = math.frexp(side)
    return Tiling.of(tree, math.ldexp(round(fraction * 32), exponent - 5), capacity, reach, work)


@dataclass(frozen=True, eq=False)
class LeftOut:
    """Some `places` of the observations, each minus its prediction from the others.

    `variance` is that difference's and `noise` the nugget there, both before any scaling.
    """

    places: Integers
    residual: Floats
    variance: Floats
    noise: Floats
    roughness: Roughness


@dataclass(frozen=True, eq=False)
class TiledKriging:
    """Each tile is kriged exactly from `size` points. Coordinates are those of `data.xy`.

    With `size` at least the number of points this is the dense solution. `typical_noise` is the
    known part of a new measurement's noise variance. The trend needs a constant term.
    """

    data: Observations
    tree: cKDTree
    tiling: Tiling
    model: Covariance
    size: int
    typical_noise: float = 0.0
    adaptation: Adaptation | None = None
    scaling: Scaling | None = None

    def predict(self, xy: Floats, work: Work = SERIAL, values: Floats | None = None) -> Prediction:
        """At places (m, 2). Other `values` (n, k) at the points give means of shape (m, k)."""
        tile, place = self.tiling.touching(xy, xy)
        tiles, starts = np.unique(tile, return_index=True)
        starts = np.append(starts, len(tile))

        def places(batch: slice) -> tuple[Integers, Integers, Floats]:
            bounds = starts[batch.start : batch.stop + 1]
            numbers = place[bounds[0] : bounds[-1]]
            return np.diff(bounds), numbers, np.take(xy, numbers, axis=0)

        return self._blend(tiles, np.diff(starts), places, len(xy), values, work)

    def predict_lattice(
        self, x: Floats, y: Floats, wanted: Flags, work: Work = SERIAL
    ) -> Prediction:
        """As `predict`, at rising `x` and falling `y`, row by row. NaN where not `wanted`."""
        tiling = self.tiling
        tiles = tiling.touching(np.array([[x[0], y[-1]]]), np.array([[x[-1], y[0]]]))[0]
        centre, reach = tiling.centre[tiles], (1 + OVERLAP) * tiling.half[tiles]
        across, down = tiling.clip(x[:, None])[:, 0], -tiling.clip(y[:, None])[:, 1]
        left, right = np.searchsorted(across, centre[:, 0] + np.outer([-1, 1], reach[:, 0]))
        top, bottom = np.searchsorted(down, np.outer([-1, 1], reach[:, 1]) - centre[:, 1])
        width, area = right - left, (right - left) * (bottom - top)

        def places(batch: slice) -> tuple[Integers, Integers, Floats]:
            of = np.repeat(np.arange(batch.start, batch.stop), area[batch])
            row, column = np.divmod(_count_within(area[batch]), width[of])
            row, column = row + top[of], column + left[of]
            kept = wanted[row, column]
            row, column = row[kept], column[kept]
            counts = np.bincount(of[kept] - batch.start, minlength=batch.stop - batch.start)
            return counts, row * len(x) + column, np.column_stack([x[column], y[row]])

        return self._blend(tiles, area, places, wanted.size, None, work)

    def leave_one_out(self, most: int, work: Work = SERIAL) -> LeftOut:
        """For all points of evenly spread tiles, about `most` in all."""
        # Runs along the data's curve keep to few tiles, and give every point the same chance.
        places = np.flatnonzero(np.arange(len(self.data)) // 16 % -(-len(self.data) // most) == 0)
        home = self.tiling.home(self.data.xy[places])
        order = np.argsort(home, kind="stable")
        places, (tiles, counts) = places[order], np.unique(home, return_counts=True)
        starts = np.append(0, np.cumsum(counts))

        def task(batch: slice) -> tuple[Floats, ...]:
            members, solved = self._solve(tiles[batch])
            tile = np.repeat(np.arange(len(members)), counts[batch])
            wanted = places[starts[batch.start] : starts[batch.stop]]
            member = (members[tile] == wanted[:, None]).argmax(axis=1)
            near = solved.roughness_without(tile, member)
            found = solved.residual[tile, member], solved.residual_variance[tile, member]
            return *found, solved.nugget[tile], near.size, near.count

        *found, size, count = map(np.concatenate, zip(*work.map(task, self._batches(counts))))
        optimism = 1.0
        if self.adaptation is not None:
            # The local kernels have seen the point. Akaike's term takes that advantage back.
            spent = self.adaptation.complexity(self.tiling.centre[tiles], self.tiling.radius(tiles))
            optimism = math.exp(np.average(spent, weights=counts) / (self.size - FAR_COUNT))
        return LeftOut(places, optimism * found[0], found[1], found[2], Roughness(size, count))

    def _batches(self, values: Integers) -> list[slice]:
        load = np.cumsum(self.size**2 / _SYSTEM_ELEMENTS_PER_TASK + values / _VALUES_PER_TASK)
        starts = np.flatnonzero(np.diff(load.astype(int), prepend=-1)).tolist()
        return [slice(*ends) for ends in zip(starts, [*starts[1:], len(values)])]

    def _solve(self, tiles: Integers) -> tuple[Integers, TileBatch]:
        centres, radius = self.tiling.centre[tiles], self.tiling.radius(tiles)
        members = neighbourhoods(self.tree, centres, radius, self.size)
        steps = np.zeros((len(tiles), 4))
        if self.adaptation is not None:
            steps = self.adaptation.at(centres, radius)
        blocks = self.data.blocks(members, self._origins(tiles))
        return members, TileBatch(self.model, blocks, steps, exact=self.size >= len(self.data))

    def _origins(self, tiles: Integers) -> Floats:
        """Where each tile puts the kernel's origin, which only the neural network feels."""
        if self.size >= len(self.data):
            return np.broadcast_to(self.data.xy.mean(axis=0), (len(tiles), 2))
        return self.tiling.centre[tiles]

    def _blend(
        self,
        tiles: Integers,
        load: Integers,
        places: _Places,
        count: int,
        values: Floats | None,
        work: Work,
    ) -> Prediction:
        series = self.data.z[:, None] if values is None else values
        sums = np.zeros((series.shape[1] + 3, count))
        task = partial(self._weighted, tiles, places, series)
        for counts, numbers, weighted in work.map(task, self._batches(load * len(sums))):
            ends = np.cumsum(counts).tolist()
            for start, end in zip([0, *ends], ends):  # a tile names no place twice
                sums[:, numbers[start:end]] += weighted[:, start:end]
        with np.errstate(invalid="ignore"):
            sums[1:] /= sums[0]
        return Prediction(sums[3] if values is None else sums[3:].T, sums[1], sums[2])

    def _weighted(
        self, tiles: Integers, places: _Places, series: Floats, batch: slice
    ) -> tuple[Integers, Integers, Floats]:
        """For each tile and place: its weight, and that times the variance, noise and means."""
        counts, numbers, xy = places(batch)
        tiles, counts = tiles[batch][counts > 0], counts[counts > 0]
        if len(tiles) == 0:
            return counts, numbers, np.empty(0)
        members, solved = self._solve(tiles)
        centre, half, origin = (
            self.tiling.centre[tiles],
            self.tiling.half[tiles],
            self._origins(tiles),
        )

        rows = -(-counts // ROW)
        tile = np.repeat(np.arange(len(tiles)), rows)
        slot = np.repeat((np.cumsum(rows) - rows) * ROW, counts) + _count_within(counts)
        source = np.repeat(np.cumsum(counts) - 1, rows * ROW)  # rows are filled up with repeats
        source[slot] = np.arange(len(slot))
        padded = np.take(xy, source, axis=0).reshape(-1, ROW, 2)

        mean, variance = solved.predict(tile, padded - origin[tile, None], series[members])
        edge = self.tiling.half[0, 0]
        x, y = (
            (np.clip(padded[..., axis], -edge, edge) - centre[tile, axis, None])
            / half[tile, axis, None]
            for axis in (0, 1)
        )
        weight = blend_weight(x) * blend_weight(y)
        scaled = weight
        if self.scaling is not None:
            nodes = (centre - origin)[:, None] + (1 + OVERLAP) * half[:, None] * roughness.NODES
            logarithm = roughness.polynomial(np.log(self.scaling.factor(solved.roughness(nodes))))
            scaled = weight * np.exp(
                roughness.evaluate(logarithm[tile], x / (1 + OVERLAP), y / (1 + OVERLAP))
            )
        noise = solved.nugget[tile, None] + self.typical_noise
        weighted = [weight, scaled * variance, scaled * noise, *(mean.swapaxes(0, 1) * weight)]
        return counts, numbers, np.take(np.reshape(weighted, (len(weighted), -1)), slot, axis=1)


def _count_within(counts: Integers) -> Integers:
    """0 to count − 1 for each of the counts, one after the other."""
    return np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
