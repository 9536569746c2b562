"""Checking the epochs, and bringing them into the object's frame."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, evenly
from ..errors import InputError
from ..footprint import Footprint
from ..points import Points
from ..work import Work
from .epochs import Epochs
from .frame import ObjectFrame, is_curved, is_steep, level_frame, wall_frame
from .settings import DeformationSettings, Direction

LEAST_POINTS = 20  # in each epoch
MOST_EPOCHS = 60


@dataclass(frozen=True, eq=False)
class Prepared:
    """Checked epochs in the object's frame, ready to be fitted."""

    epochs: Epochs
    frame: ObjectFrame
    along_normal: bool
    settings: DeformationSettings

    def places(self, epoch: int) -> Floats:
        return self.epochs.xy[self.epochs.epoch == epoch] + self.frame.offset


def prepare(
    surveys: Sequence[Points],
    times: Sequence[float] | Floats,
    settings: DeformationSettings,
    work: Work,
) -> Prepared:
    epochs = _without_copies(_as_epochs(surveys, times, work), work)
    for epoch, count in enumerate(np.bincount(epochs.epoch, minlength=epochs.count)):
        if count < LEAST_POINTS:
            raise InputError(
                f"Epoch {epoch + 1} of {epochs.count} has {count} different points, and each "
                f"needs at least {LEAST_POINTS}. Leave it out, or check the times: all points of "
                "one survey must have the same. For a few marked points, use 'movement'."
            )
    xyz = np.column_stack([epochs.xy, epochs.z])
    first = epochs.epoch == 0
    # A profile would pass for a plumb wall, but a real wall's points scatter about its plane.
    _check_spread(epochs.xy[first], 0, 1e-14)
    steep = is_steep(xyz[first])
    if steep and settings.direction is Direction.VERTICAL:
        work.warn("The surface is steep, like a wall, and vertical deformation says little of it.")
    wall = steep and settings.direction is not Direction.VERTICAL
    frame = wall_frame(xyz[first], settings.reverse) if wall else level_frame(xyz)
    xyz = frame.to_local(xyz)
    epochs = replace(epochs, xy=np.ascontiguousarray(xyz[:, :2]), z=xyz[:, 2].copy())
    work.advance(0.7)
    _check_cover(epochs)
    along_normal = settings.direction is Direction.NORMAL or (wall and is_curved(xyz[first]))
    return Prepared(epochs, frame, along_normal, settings)


def check_epoch_count(count: int) -> None:
    if count < 2:
        raise InputError("Deformation needs at least 2 epochs. Add a survey with another time.")
    if count > MOST_EPOCHS:
        raise InputError(
            f"There are {count:,} different times, and the limit is {MOST_EPOCHS} epochs. Give all "
            "points of one survey the same time, such as its date, or run fewer surveys."
        )


def _as_epochs(surveys: Sequence[Points], times: Sequence[float] | Floats, work: Work) -> Epochs:
    if len(surveys) != len(times) or not np.isfinite(times).all():
        raise InputError(
            f"There are {len(surveys)} surveys and {int(np.isfinite(times).sum())} times. "
            "Give one time for each, in the same order."
        )
    distinct, epoch = np.unique(np.asarray(times, dtype=float), return_inverse=True)
    check_epoch_count(len(distinct))
    if len(distinct) < len(times):
        work.info(f"Surveys with the same time are one epoch: {len(times)} make {len(distinct)}.")
    if np.diff(distinct).min() < 1e-6 * np.ptp(distinct):
        raise InputError(
            "Two epochs are at almost the same time. Give them the same, to join them."
        )
    return Epochs.of(surveys, distinct, epoch)


def _without_copies(epochs: Epochs, work: Work) -> Epochs:
    """In canonical order. A copied row is no new measurement, and would hide the noise."""
    epochs = epochs.take(epochs.canonical_order(work))
    repeated = (epochs.xy[1:] == epochs.xy[:-1]).all(axis=1) & (np.diff(epochs.epoch) == 0)
    copied = repeated & (epochs.z[1:] == epochs.z[:-1])
    if (repeated & ~copied).any():
        count = np.count_nonzero(repeated & ~copied)
        work.info(f"{count:,} points repeat a place of their epoch, and count as measured again.")
    if not copied.any():
        return epochs
    work.info(f"{np.count_nonzero(copied):,} points repeat another exactly, and count once.")
    return epochs.take(np.r_[True, ~copied])


def _check_spread(xy: Floats, epoch: int, least_variance_ratio: float) -> None:
    narrow, wide = np.linalg.eigvalsh(np.cov(xy.T))
    if narrow <= least_variance_ratio * wide:
        raise InputError(
            f"The points of epoch {epoch + 1} lie on one line, and a surface needs them spread "
            "over an area. Add points beside that line, or leave the epoch out."
        )


def _check_cover(epochs: Epochs) -> None:
    samples = []
    for epoch in range(epochs.count):
        xy = epochs.xy[evenly(np.flatnonzero(epochs.epoch == epoch), 50_000)]
        _check_spread(xy, epoch, 1e-10)
        samples.append(xy)
    first = Footprint(samples[0])
    for epoch, xy in enumerate(samples[1:], start=2):
        if not (first.contains(xy).any() or Footprint(xy).contains(samples[0]).any()):
            raise InputError(
                f"Epoch {epoch} does not overlap the first, so nothing can be compared. Check "
                "that both are of the same place and in the same CRS."
            )
