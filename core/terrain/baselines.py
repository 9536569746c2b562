"""The usual interpolators, to compare kriging with; US 8,768,659, section 4.2."""

from __future__ import annotations

import numpy as np
from scipy.interpolate import CloughTocher2DInterpolator, LinearNDInterpolator
from scipy.spatial import Delaunay

from ..arrays import Floats
from ..gp.kernels import squared_distances, thin_plate
from ..gp.linalg import transposed
from ..gp.neighbours import nearest, search_tree
from ..gp.observations import Observations
from ..gp.trend import Trend, polynomial
from ..points import Points

# The paper's 100 neighbours leave means and polynomials far too stiff to be a fair match.
_NEIGHBOURS = 32
_NEIGHBOURS_IN_MEANS = 8


def predict_baselines(points: Points, xy: Floats) -> dict[str, Floats]:
    """Heights at `xy` by each method. Outside its hull, a TIN takes the nearest point's."""
    data = Observations.of(Points(points.xy, points.z))
    places = xy - data.origin
    distance, members = nearest(search_tree(data.xy), places, min(_NEIGHBOURS, len(data)))
    local = data.blocks(members, places).xy / distance[:, -1, None, None]
    z, few = data.z[members], slice(0, _NEIGHBOURS_IN_MEANS)
    weight = 1 / np.maximum(distance[:, few], 1e-9) ** 2
    linear, cubic = (np.where(np.isnan(v), z[:, 0], v) for v in _triangulated(data, places))
    return {
        "linear TIN": linear,
        "cubic TIN": cubic,
        "nearest neighbour": z[:, 0],
        "local mean": z[:, few].mean(axis=1),
        "local plane": _polynomial(local, z, 1),
        "local quadratic": _polynomial(local, z, 2),
        "local cubic": _polynomial(local, z, 3),
        "thin-plate spline": _spline(local, z),
        "inverse distance": (weight * z[:, few]).sum(axis=1) / weight.sum(axis=1),
    }


def _triangulated(data: Observations, places: Floats) -> list[Floats]:
    try:
        triangles = Delaunay(data.xy)
    except RuntimeError:  # Qhull's, for points on one line
        return [np.full(len(places), np.nan)] * 2
    kinds = (LinearNDInterpolator, CloughTocher2DInterpolator)
    return [kind(triangles, data.z)(places) for kind in kinds]


def _polynomial(local: Floats, z: Floats, degree: int) -> Floats:
    """The least-squares polynomial's value at the origin."""
    design = polynomial(local, degree)
    ridge = np.diag([0] + [1e-8] * (design.shape[-1] - 1))  # for too few points, or points in a row
    normal = transposed(design) @ design + ridge
    return np.linalg.solve(normal, transposed(design) @ z[..., None])[:, 0, 0]


def _spline(local: Floats, z: Floats) -> Floats:
    """The value at the origin of the biharmonic spline Σ w r² log r + plane through the points."""

    count, design = z.shape[1], Trend.PLANE.design(local)
    system = np.zeros((len(z), count + 3, count + 3))
    system[:, :count, :count] = thin_plate(squared_distances(local, local))
    system[:, :count, count:], system[:, count:, :count] = design, transposed(design)
    system += np.diag([1e-10] * count + [0, -1e-10, -1e-10])
    solution = np.linalg.solve(system, np.pad(z, ((0, 0), (0, 3)))[..., None])[..., 0]
    bend = solution[:, :count] * thin_plate((local**2).sum(axis=-1))
    return bend.sum(axis=1) + solution[:, count]
