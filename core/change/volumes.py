"""Volumes between two surfaces, whose errors are correlated as the surfaces' are."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.special import stdtrit

from ..arrays import Floats, Integers, chunks, group_means, square_numbers
from ..errors import InputError
from ..gp.scores import Z_95
from ..registration.model import error_loadings
from ..terrain.model import TerrainModel
from ..work import Work
from .comparison import Comparison, Difference
from .maps import Overview

_MOST_DRAWS, _USUAL_LEAST_DRAWS = 200, 32
_USUAL_VALUES, _MOST_VALUES = 20_000_000, 200_000_000  # draws times points
_VALUES_AT_ONCE = 6_000_000


@dataclass(frozen=True)
class Volume:
    """Over the `area` that was compared. `cut` and `fill` are positive, and `net` is fill less cut.

    `net_sd_parts` are the earlier surface's, the later one's and the registration's.
    """

    area: float
    cut: float
    fill: float
    cut_sd: float
    fill_sd: float
    net_sd_parts: tuple[float, float, float]

    @property
    def net(self) -> float:
        return self.fill - self.cut

    @property
    def net_sd(self) -> float:
        return float(np.linalg.norm(self.net_sd_parts))


@dataclass(frozen=True, eq=False)
class Change:
    """A comparison's map, and its volumes: of all zones together, and of each with its own area."""

    comparison: Comparison
    overview: Overview
    total: Volume
    zones: tuple[Volume, ...]
    zone_areas: tuple[float, ...]

    @property
    def covered(self) -> list[float]:
        """The share of each zone that both surfaces cover."""
        return [min(v.area / a, 1.0) if a else 0.0 for v, a in zip(self.zones, self.zone_areas)]


class VolumeSums:
    """The volumes of some zones, added up piece by piece.

    Each surface's error is drawn many times, whole, and summed over each zone; the spread of
    those sums is the volume's. The registration's share is exact.
    """

    def __init__(self, comparison: Comparison, zones: int, seed: int, work: Work) -> None:
        self._registration, self._zones = comparison.registration, zones
        self._surfaces = []
        for source, model in enumerate((comparison.before, comparison.after)):
            if isinstance(model, TerrainModel):
                draws = _draw_count(len(model.points))
                field = model.errors(draws, 2 * seed + source, work.step(source, 2))
                self._surfaces.append((source, model.spacing, field, np.zeros((2 * zones, draws))))
        rank = 0 if self._registration is None else self._registration.factor.shape[1]
        self._loadings = np.zeros((2 * zones, rank))
        self._areas, self._volumes = np.zeros((2, 2 * zones))

    def add(
        self, difference: Difference, areas: Floats, zones: Sequence[Integers], work: Work
    ) -> None:
        """Cells of these `areas`, with the rows of those that lie in each zone."""
        cell = np.concatenate(zones)
        zone = np.repeat(np.arange(self._zones), [len(rows) for rows in zones])
        # Row 2 i sums the cut of zone i, and row 2 i + 1 its fill.
        entries = areas[cell], (2 * zone + (difference.mean[cell] > 0), cell)
        sums = sparse.csr_matrix(entries, shape=(2 * self._zones, len(areas)))
        self._areas += sums @ np.ones(len(areas))
        self._volumes += sums @ np.abs(difference.mean)
        for source, spacing, field, drawn in self._surfaces:
            places, weights = _thinned(difference, source, np.sqrt(areas.mean()), spacing / 2)
            weights = (sums @ weights).tocsc()
            for rows in chunks(len(places), _VALUES_AT_ONCE // drawn.shape[1]):
                done = (source + rows.start / len(places)) / 2
                errors = field.standardised(places[rows], work.part(done, done))
                drawn += weights[:, rows] @ errors.T
        if self._registration is not None:
            source_places = self._registration.inverse(difference.places)
            rise = np.column_stack([-difference.slope, np.ones(len(areas))]) * areas[:, None]
            for row in np.flatnonzero(np.diff(sums.indptr)):
                rows = sums.indices[sums.indptr[row] : sums.indptr[row + 1]]
                self._loadings[row] += error_loadings(
                    self._registration, source_places[rows], rise[rows]
                )

    def volumes(self) -> list[Volume]:
        spread = np.zeros((3, 3, self._zones))  # by source; of the cut, the fill and the net
        parts = [
            (source, drawn * _per_draw(drawn.shape[1])) for source, _, _, drawn in self._surfaces
        ]
        for source, loadings in [*parts, (2, self._loadings)]:
            cut, fill = loadings[::2], loadings[1::2]
            spread[source] = np.linalg.norm([cut, fill, cut + fill], axis=2)
        total = np.linalg.norm(spread, axis=0).T.tolist()
        return [
            Volume(
                float(self._areas[2 * zone : 2 * zone + 2].sum()),
                float(self._volumes[2 * zone]),
                float(self._volumes[2 * zone + 1]),
                total[zone][0],
                total[zone][1],
                tuple(spread[:, 2, zone].tolist()),
            )
            for zone in range(self._zones)
        ]


def _draw_count(points: int) -> int:
    usual = int(np.clip(_USUAL_VALUES // points, _USUAL_LEAST_DRAWS, _MOST_DRAWS))
    if _MOST_VALUES // points < 4:
        raise InputError(
            f"A survey has {points:,} points, and the limit for volumes is {_MOST_VALUES // 4:,}. "
            "Thin it, or compare it in parts."
        )
    return min(usual, _MOST_VALUES // points)


def _per_draw(draws: int) -> float:
    """Turns a norm of draws into a standard deviation, widened as Student's t has it for so few."""
    return float(stdtrit(draws, 0.975) / Z_95 / np.sqrt(draws))


def _thinned(
    difference: Difference, source: int, cell: float, fine_enough: float
) -> tuple[Floats, sparse.csr_matrix]:
    """Places to draw the error at, and each cell's standard deviation in its place's column."""
    xy, sd = difference.places[:, :2], np.sqrt(difference.variances[source])
    place = np.arange(len(xy))
    if cell < fine_enough / 1.5:
        place = square_numbers(xy - xy.min(axis=0), fine_enough)
        xy = group_means(place, xy)
    return xy, sparse.csr_matrix((sd, (np.arange(len(sd)), place)))
