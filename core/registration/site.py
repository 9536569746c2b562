"""Two surveys made ready for a fit: roughly laid together, cut to their overlap, and sampled."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Floats, Integers
from ..errors import InputError
from ..points import Points
from ..work import Work
from .field import FIRST_POINTS
from .ground import Ground
from .lattice import Lattice
from .misfits import FEWEST_OVERLAPPING, NO_OVERLAP, Sample
from .sampling import first_rows, near, shuffled
from .search import rough_start
from .warp import Warp

Stable = Callable[[Floats], Flags]

_MOST_POINTS = 150_000
_OUTLINE_POINTS = 20_000
_HELD_OUT_SHARE, _FEWEST_HELD_OUT, _MOST_HELD_OUT = 0.04, 15, 3000
_FEWEST_FITTED = 2 * FEWEST_OVERLAPPING


@dataclass(frozen=True, eq=False)
class Site:
    """All coordinates are taken from `origin`. `places` sample the whole moving survey.

    `held_out` are moving points that are not in `sample`, and `reference` is all the fixed ground
    near them, stable or not.
    """

    origin: Floats
    sample: Sample
    held_out: Floats
    reference: Ground
    places: Floats
    start: Warp

    @staticmethod
    def of(fixed: Points, moving: Points, stable: Stable | None, seed: int, work: Work) -> Site:
        """`stable` tests places of the fixed frame."""
        target = shuffled(fixed, "fixed", seed, work.part(0, 0.2))
        source = shuffled(moving, "moving", seed, work.part(0.2, 0.4))
        origin = np.quantile(source[:_OUTLINE_POINTS, :3], [0.1, 0.9], axis=0).mean(axis=0)
        target[:, :3] -= origin
        source[:, :3] -= origin
        places = source[:_OUTLINE_POINTS, :3].copy()
        start = _start(target, source, Lattice.over(places[:, :2], 25), work.part(0.4, 0.8))

        work = work.part(0.8, 0.8)
        on_source = _neighbourhood(start(places))
        reference = target[_enough(first_rows(target, on_source, _MOST_POINTS, work))]
        on_target = _neighbourhood(reference)
        rows = _enough(first_rows(source, lambda xyz: on_target(start(xyz)), _MOST_POINTS, work))
        count = int(np.clip(_HELD_OUT_SHARE * len(rows), _FEWEST_HELD_OUT, _MOST_HELD_OUT))
        sample = Sample(reference, source[rows[count:]])
        if stable is not None:
            # Drawn anew, since small polygons would hold little of the sample.
            def kept(table: Floats, move: Callable[[Floats], Floats], covered: Stable) -> Floats:
                def wanted(xyz: Floats) -> Flags:
                    xy = move(xyz)[:, :2]
                    return stable(xy + origin[:2]) & covered(xy)

                return table[first_rows(table, wanted, _MOST_POINTS, work)]

            unseen = source[rows[count] :]
            sample = Sample(kept(target, np.asarray, on_source), kept(unseen, start, on_target))
            _check_stable(sample)
        held_out = source[rows[:count], :3]
        return Site(origin, sample, held_out, Ground(reference[:, :3]), places, start)


def _check_stable(sample: Sample) -> None:
    if min(len(sample.fixed), len(sample.moving)) < _FEWEST_FITTED:
        raise InputError(
            f"The stable ground holds {len(sample.fixed):,} fixed and {len(sample.moving):,} "
            f"moving points of the overlap, and {_FEWEST_FITTED} of each are needed. Draw larger "
            "polygons, and check their CRS."
        )


def _start(target: Floats, source: Floats, lattice: Lattice, work: Work) -> Warp:
    reach, still = 0.5 * min(_width(target), _width(source)), work.part(0, 0)
    # The smaller survey goes first: a sample of the larger one may have no point near it.
    small, large = sorted((target, source), key=_width)
    around = large[_enough(first_rows(large, _neighbourhood(small, reach), FIRST_POINTS, still))]
    within = small[_enough(first_rows(small, _neighbourhood(around, reach), FIRST_POINTS, still))]
    pair = (within, around) if small is target else (around, within)
    fixed, moving = (Ground(table[:, :3]) for table in pair)
    if not fixed.at(moving.xyz[:, :2]).inside.any():
        raise InputError(NO_OVERLAP)
    warp = Warp.rigid(*rough_start(fixed, moving, work), lattice)
    moved = warp(moving.xyz)
    ground = fixed.at(moved[:, :2])
    if not ground.inside.any():
        raise InputError(NO_OVERLAP)
    lift = np.median((ground.height - moved[:, 2])[ground.inside])
    return replace(warp, shift=warp.shift + [0, 0, lift])


def _width(table: Floats) -> float:
    """The longer side of a survey, whatever its stray points."""
    return float(np.ptp(np.quantile(table[:_OUTLINE_POINTS, :2], [0.01, 0.99], axis=0), 0).max())


def _neighbourhood(table: Floats, reach: float | None = None) -> Stable:
    """A test of which places lie on or near a survey."""
    xy = table[:FIRST_POINTS, :2]
    return near(xy, reach or _width(table) * max(0.06, 3 / np.sqrt(len(xy))))


def _enough(rows: Integers) -> Integers:
    if len(rows) < _FEWEST_FITTED:
        raise InputError(NO_OVERLAP)
    return rows
