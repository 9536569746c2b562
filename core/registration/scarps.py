"""Ground that has sunk or risen as a whole, told from a bend by the step along its edge.

A field that has bent to follow a landslide leaves misfits only at its rim. So the heights are
looked at afresh, as a polynomial plus one region with a level of its own.
"""

from __future__ import annotations

import numpy as np
from scipy import linalg

from ..arrays import Flags, Floats
from .patches import Patches

_DEGREE = 7
_SEED_DEGREES = (1, 2, 4)
_SEED_SHARES = (0.07, 0.2, 0.35)
_FEWEST_PATCHES = 100
_SMALLEST_SHARE = 0.02
_CLEAR_STEP = 60.0  # the fall in χ², scaled to a mean of 1, that a step must bring


def stepped_region(patches: Patches, lift: Floats) -> Flags:
    """The patches within the clearest step in `lift`, the vertical shift that each asks for."""
    none = np.zeros(len(lift), bool)
    if len(lift) < _FEWEST_PATCHES:
        return none
    root = 1 / np.sqrt(1 / patches.weight + np.median(1 / patches.weight))
    smooth = _polynomials(patches.places, root, _DEGREE)

    def rough(values: Floats, basis: Floats = smooth) -> Floats:
        return values * root - basis @ (basis.T @ (values * root))

    left = rough(lift)

    def grown(region: Flags) -> tuple[float, Flags]:
        """Fit the step, give each patch to the level that it is nearer to, and again."""
        gain, best = 0.0, none
        for _ in range(12):
            region = _largest(patches, region)
            if not _SMALLEST_SHARE < region.mean() < 0.5 or (region == best).all():
                break
            shape = rough(region.astype(float))
            size = max(float(shape @ shape), 1e-300)
            step = float(shape @ left) / size
            rest = left - step * shape
            gain, best = step**2 * size / max(float(np.mean(rest**2)), 1e-300), region
            liking = step * root * (rest + step * root * (region - 0.5))
            region = liking + patches.touching @ liking / 4 > 0
        return gain, best

    trials = []
    for degree in _SEED_DEGREES:
        misfit = rough(lift, _polynomials(patches.places, root, degree)) / root
        for side in (misfit, -misfit):
            trials += [grown(side < np.quantile(side, share)) for share in _SEED_SHARES]
    gain, region = max(trials, key=lambda trial: trial[0])
    return region if gain > _CLEAR_STEP else none


def _largest(patches: Patches, marked: Flags) -> Flags:
    regions, largest = patches.regions(marked), marked.copy()
    largest[marked] = regions == np.bincount(regions, minlength=1).argmax()
    return largest


def _polynomials(places: Floats, root: Floats, degree: int) -> Floats:
    """An orthonormal basis of the polynomials up to this degree, times `root`."""
    xy = places[:, :2] - places[:, :2].mean(axis=0)
    x, y = (xy / np.abs(xy).max()).T
    terms = np.polynomial.chebyshev.chebvander2d(x, y, [degree, degree])
    total = np.add.outer(np.arange(degree + 1), np.arange(degree + 1)).ravel()
    return linalg.orth(terms[:, total <= degree] * root[:, None], rcond=1e-4)
