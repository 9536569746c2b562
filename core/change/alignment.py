"""Bringing two surveys into one frame by a registration, unless that has been done already."""

from __future__ import annotations

from typing import Literal

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats
from ..errors import InputError
from ..gp.linalg import diagonals, times, transposed
from ..points import Points
from ..registration.model import Registration
from ..work import Work

Moved = Literal["after", "before", "neither"]

_SAMPLE, _NEIGHBOURS = 20_000, 8


def survey_to_move(before: Points, after: Points, registration: Registration, work: Work) -> Moved:
    """Whichever makes the surveys agree best. Moving one a second time would pass for change."""
    hashed = (after.xy @ [0.7548776662, 0.5698402910] * 1e3) % 1  # whatever the rows' order
    xyz = np.column_stack([after.xy, after.z])[np.argsort(hashed)[:_SAMPLE]]
    choices: dict[Moved, Floats] = {
        "after": registration.forward(xyz),
        "neither": xyz,
        "before": registration.inverse(xyz),
    }
    tree = cKDTree(before.xy)
    misses, gaps = np.stack([_above(before, tree, places) for places in choices.values()], axis=1)
    near = gaps < 3 * np.median(tree.query(before.xy[:_SAMPLE], [min(_NEIGHBOURS, len(before))])[0])
    shared = near[near.sum(axis=1) > 0.2 * near.sum(axis=1).max()].all(axis=0)
    if shared.sum() < 3:
        return list(choices)[int(near.sum(axis=1).argmax())]
    misses = np.where(near, np.abs(misses), 1e30)[:, shared]
    loss = np.log1p((misses / max(np.median(misses, axis=1).min(), 1e-12)) ** 2)
    best, second = np.argsort(loss.mean(axis=1), kind="stable")[:2]
    gain = loss[second] - loss[best]
    if gain.mean() < 3 * gain.std() / np.sqrt(len(gain)):
        work.warn(
            "The registration moves the points too little to tell whether it has been applied "
            "already. Say which survey it should move, under the advanced parameters."
        )
    return list(choices)[best]


def moved(points: Points, registration: Registration, work: Work) -> Points:
    """Without those that the registration is not valid for."""
    xyz = np.column_stack([points.xy, points.z])
    covered = registration.covers(xyz)
    if not covered.any():
        raise InputError(
            "The survey lies outside the area that the registration is valid for. Choose the "
            "registration that was made for it."
        )
    if not covered.all():
        work.warn(
            f"{np.count_nonzero(~covered):,} of {len(points):,} points lie outside the area that "
            "the registration is valid for, and are left out."
        )
    xyz = registration.forward(xyz[covered], work)
    return Points(xyz[:, :2], xyz[:, 2], points.take(covered).sigma)


def _above(ground: Points, tree: cKDTree, xyz: Floats) -> Floats:
    """The height above a plane through the nearest points, and the distance to the nearest."""
    distance, near = tree.query(xyz[:, :2], np.arange(min(_NEIGHBOURS, len(ground))) + 1)
    offsets = (ground.xy[near] - xyz[:, None, :2]) / np.maximum(distance[:, -1:, None], 1e-12)
    design = np.concatenate([np.ones_like(offsets[..., :1]), offsets], axis=-1)
    normal = transposed(design) @ design
    diagonals(normal)[:, 1:] += 1e-3
    plane = times(np.linalg.inv(normal), times(transposed(design), xyz[:, 2:] - ground.z[near]))
    return np.stack([plane[:, 0], distance[:, 0]])
