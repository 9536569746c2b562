"""Kriging of any number of points, in overlapping tiles that are blended."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, Integers, chunks, runs
from ..surface import Prediction
from ..work import SERIAL, Work
from . import roughness
from .adaptation import Adaptation
from .blending import Lattice, Places, Scattered, Shares
from .inspection import BLOCK_SIZE
from .kernel_table import tabulated
from .likelihood import Covariance
from .neighbourhoods import near_share, neighbourhoods, void_neighbourhoods
from .observations import Observations
from .roughness import Roughness, Scaling
from .tile_batch import ROW, TileBatch
from .tiling import Tiling

_SYSTEM_ELEMENTS_PER_TASK = 300_000
_VALUES_PER_TASK = 1_200_000
_ROWS_AT_ONCE = 768
_REACH = 1.2


def tiling_for(tree: cKDTree, spacing: float, size: int, work: Work = SERIAL) -> Tiling:
    """Tiles for neighbourhoods of `size` points, as large as can be where `spacing` is typical."""
    capacity = near_share(size) if size < tree.n else 64
    # Kernels that need many neighbours need them around the tile, not in it.
    reach = _REACH * (max(capacity, 72) / 72) ** 0.25
    side = 0.88 * spacing * math.sqrt(2 * capacity / math.pi) / reach
    return Tiling.of(tree, side, capacity, reach, work)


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

    def take(self, rows: Flags) -> LeftOut:
        values = (self.places, self.residual, self.variance, self.noise)
        places, residual, variance, noise = (column[rows] for column in values)
        return LeftOut(places, residual, variance, noise, self.roughness.take(rows))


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
        return self._blend(Scattered(self.tiling, xy), values, work)

    def predict_lattice(
        self, x: Floats, y: Floats, wanted: Flags, work: Work = SERIAL
    ) -> Prediction:
        """As `predict`, at rising `x` and falling `y`, row by row. NaN where not `wanted`."""
        return self._blend(Lattice(self.tiling, x, y, wanted), None, work)

    def leave_one_out(self, most: int, work: Work = SERIAL) -> LeftOut:
        """For about `most` evenly spread points, or all."""
        # Runs along the data's curve keep to few tiles, and give every point the same chance.
        places = np.flatnonzero(np.arange(len(self.data)) // 32 % -(-len(self.data) // most) == 0)
        home = self.tiling.home(self.data.xy[places])
        places = places[np.argsort(home, kind="stable")]
        tiles, counts = np.unique(home, return_counts=True)
        starts = np.cumsum(counts) - counts

        def task(batch: Integers) -> tuple[Floats, ...]:
            members, solved = self._solve(tiles[batch], across_voids=False)
            tile = np.repeat(np.arange(len(batch)), counts[batch])
            wanted = places[runs(starts[batch], counts[batch])]
            member = (members[tile] == wanted[:, None]).argmax(axis=1)
            near = solved.roughness_without(tile, member)
            found = solved.residual[tile, member], solved.residual_variance[tile, member]
            return *found, solved.nugget[tile], near.size, near.count

        batches = self._batches(np.arange(len(tiles)), counts)
        residual, variance, noise, size, count = map(np.concatenate, zip(*work.map(task, batches)))
        if self.adaptation is not None:
            # The local kernels have seen the point. Akaike's term takes that advantage back.
            spent = self.adaptation.complexity(self.tiling.centre[tiles], self.tiling.radius(tiles))
            residual *= math.exp(np.average(spent, weights=counts) / BLOCK_SIZE)
        return LeftOut(places, residual, variance, noise, Roughness(size, count))

    @cached_property
    def _fast_model(self) -> Covariance:
        if self.size >= len(self.data):
            return self.model
        noise = self.data.known_noise + self.model.nugget * self.data.nugget_share
        return replace(self.model, kernel=tabulated(self.model.kernel, float(noise.min())))

    def _batches(self, chosen: Integers, values: Integers) -> list[Integers]:
        load = np.cumsum(
            self.size**2 / _SYSTEM_ELEMENTS_PER_TASK + values[chosen] / _VALUES_PER_TASK
        )
        cuts = np.flatnonzero(np.diff(load.astype(int))) + 1
        return np.split(chosen, cuts) if len(chosen) else []

    def _solve(self, tiles: Integers, across_voids: bool = True) -> tuple[Integers, TileBatch]:
        tiling = self.tiling
        if across_voids and tiling.hollowness[tiles].all():
            members = void_neighbourhoods(
                self.data, self.tree, tiling, tiles, self.model, self.size
            )
        else:
            members = neighbourhoods(self.tree, tiling.centre[tiles], self.size)
        steps = np.zeros((len(tiles), 4))
        if self.adaptation is not None:
            steps = self.adaptation.at(tiling.centre[tiles], tiling.radius(tiles))
            # A bank's fine structure says little about the void beside it.
            steps *= 1 - tiling.hollowness[tiles, None]
        blocks = self.data.blocks(members, self._origins(tiles))
        return members, TileBatch(self._fast_model, blocks, steps)

    def _origins(self, tiles: Integers) -> Floats:
        """Where each tile puts the kernel's origin, which only the neural network feels."""
        if self.size >= len(self.data):
            return np.broadcast_to(self.data.xy.mean(axis=0), (len(tiles), 2))
        return self.tiling.centre[tiles]

    def _blend(self, places: Places, values: Floats | None, work: Work) -> Prediction:
        series = self.data.z[:, None] if values is None else values
        sums = np.zeros((len(places.x), 4 + series.shape[1]))
        hollow, load = self.tiling.hollowness[places.tiles] > 0, places.load * sums.shape[1]
        batches = [
            b for kind in (hollow, ~hollow) for b in self._batches(np.flatnonzero(kind), load)
        ]
        for shares in work.map(partial(self._shares, places, series), batches):
            shares.add_to(sums)
        with np.errstate(invalid="ignore"):
            mean = sums[:, 4] / sums[:, 0] if values is None else sums[:, 4:] / sums[:, :1]
            # Blended as logarithms, the rim of a tile on rough ground does not show on smooth.
            factor = np.exp(sums[:, 1] / sums[:, 0]) / sums[:, 0]
        return Prediction(mean, factor * sums[:, 2], factor * sums[:, 3])

    def _shares(self, places: Places, series: Floats, batch: Integers) -> Shares:
        """Each tile's weight at each place, and that times log factor, variance, noise, means."""
        counts, numbers = places.reached(batch)
        tiles, counts = places.tiles[batch][counts > 0], counts[counts > 0]
        if len(tiles) == 0:
            return Shares(counts, counts, numbers, np.empty(0))
        members, solved = self._solve(tiles)
        predictor, origin = solved.predictor(series[members]), self._origins(tiles)
        centre, extent = self.tiling.centre[tiles], self.tiling.extent[tiles]
        factors = np.ones((len(tiles), len(roughness.NODES)))
        if self.scaling is not None and not self.scaling.is_local:
            factors *= self.scaling.overall
        elif self.scaling is not None:
            nodes = (centre - origin)[:, None] + extent[:, None] * roughness.NODES
            factors = self.scaling.factor(solved.roughness(nodes))
        logarithm = roughness.polynomial(np.log(factors))
        noise = solved.nugget[:, None] + self.typical_noise

        rows, ends = -(-counts // ROW), np.cumsum(counts)
        owner = np.repeat(np.arange(len(tiles)), rows)
        filled = runs(ends - counts, rows * ROW).reshape(-1, ROW)
        numbers = numbers[np.minimum(filled, ends[owner, None] - 1)]  # last rows end in repeats
        values = np.empty((len(owner), ROW, 4 + series.shape[1]))
        for part in chunks(len(owner), _ROWS_AT_ONCE):
            tile, out = owner[part], values[part]
            xy = np.stack([places.x[numbers[part]], places.y[numbers[part]]], axis=1)
            mean, variance = predictor.predict(tile, xy - origin[tile, :, None])
            position = self.tiling.position(tiles[tile], xy)
            weight = out[..., 0] = self.tiling.weight(tiles[tile], position)
            out[..., 1] = weight * roughness.evaluate(logarithm[tile], position)
            out[..., 2], out[..., 3] = weight * variance, weight * noise[tile]
            np.multiply(mean, weight[:, None], out=out[..., 4:].swapaxes(1, 2))
        starts = (np.cumsum(rows) - rows) * ROW
        return Shares(starts, counts, numbers.ravel(), values.reshape(numbers.size, -1))
