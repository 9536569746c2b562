"""Deformation from several epochs: checking them, fitting, and asking the result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..arrays import Flags, Floats, Integers
from ..errors import InputError
from ..footprint import Footprint
from ..points import Points
from ..work import SERIAL, Work
from .blocks import cut_into_blocks, evenly
from .clustered import ClusteredCorrelograms
from .clustered_fit import fit_clustered_correlograms
from .collocation import Collocation, fit_collocation
from .epochs import Epochs
from .frame import ObjectFrame, is_curved, is_steep, level_frame, wall_frame
from .splines import SplineSurface, fit_trend

Direction = Literal["automatic", "vertical", "normal"]
Method = Literal["automatic", "clustered correlograms"]

DIRECTIONS: tuple[Direction, ...] = ("automatic", "vertical", "normal")
METHODS: tuple[Method, ...] = ("automatic", "clustered correlograms")
LEAST_POINTS = 20  # in each epoch
MOST_EPOCHS = 60


@dataclass(frozen=True)
class DeformationSettings:
    """`reverse` takes a wall's other side as outward. `dated` times are days since 1970."""

    direction: Direction = "automatic"
    method: Method = "automatic"
    leave_out_blunders: bool = False
    reverse: bool = False
    dated: bool = False
    seed: int = 0


@dataclass(frozen=True, eq=False)
class Deformation:
    """`mean` and `variance` since the first epoch, of shape (times, places)."""

    mean: Floats
    variance: Floats


@dataclass(frozen=True, eq=False)
class FilteredPoints:
    """Measured points without their `noise`: at `xyz`, and at `places` as `predict` takes them.

    Each has moved by `deformation` along its unit `direction` since the first epoch.
    """

    epoch: Integers
    xyz: Floats
    places: Floats
    deformation: Floats
    variance: Floats
    direction: Floats
    noise: Floats
    blunder: Flags


@dataclass(frozen=True, eq=False)
class DeformationModel:
    """`field` works in the `frame`. Deformation is along the normal of `shape`, if there is one."""

    frame: ObjectFrame
    shape: SplineSurface | None
    field: Collocation | ClusteredCorrelograms
    dated: bool

    @property
    def times(self) -> Floats:
        return self.field.epochs.times

    @property
    def counts(self) -> Integers:
        return np.bincount(self.field.epochs.epoch)

    @property
    def noise(self) -> Floats:
        """The standard deviation of a point in each epoch."""
        epochs = self.field.epochs
        stated = np.bincount(epochs.epoch, epochs.known_variance) / self.counts
        return np.sqrt(self.field.noise + stated * isinstance(self.field, Collocation))

    def places(self, epoch: int) -> Floats:
        """Of an epoch's points, as `predict` takes them."""
        return self.field.epochs.xy[self.field.epochs.epoch == epoch] + _offset(self.frame)

    def predict(
        self, xy: Floats, times: Sequence[float] | Floats, work: Work = SERIAL
    ) -> Deformation:
        """At places (m, 2) on the map or, for a wall, along and up its frame."""
        wanted = np.asarray(times, dtype=float)
        check_times(self.times, wanted)
        local = np.asarray(xy, dtype=float) - _offset(self.frame)
        mean, variance = self.field.predict(local, wanted, work)
        cosine = self._normals(local)[:, 2]
        later = (wanted > self.times[0])[:, None]
        return Deformation(mean * cosine * later, variance * cosine**2 * later)

    def filtered(self, work: Work = SERIAL, most: int | None = None) -> FilteredPoints:
        """All points or, in patches spread over the object, about `most` of them."""
        rows = self.field.sample(most or 2 * len(self.field.epochs) + 1000)
        points = self.field.epochs.take(rows)
        moved, variance, noise = self.field.filter(rows, work)
        normals = self._normals(points.xy)
        return FilteredPoints(
            points.epoch,
            self.frame.to_world(np.column_stack([points.xy, points.z - noise])),
            points.xy + _offset(self.frame),
            moved * normals[:, 2],
            variance * normals[:, 2] ** 2,
            normals @ self.frame.axes,
            noise,
            self.field.blunders[rows],
        )

    def _normals(self, local: Floats) -> Floats:
        if self.shape is None:
            return np.broadcast_to([0.0, 0.0, 1.0], (len(local), 3))
        return self.shape.normals(local)


@dataclass(frozen=True, eq=False)
class Prepared:
    """Checked epochs in the object's frame, ready to be fitted."""

    epochs: Epochs
    frame: ObjectFrame
    along_normal: bool
    settings: DeformationSettings

    def places(self, epoch: int) -> Floats:
        return self.epochs.xy[self.epochs.epoch == epoch] + _offset(self.frame)


def fit_deformation(
    surveys: Sequence[Points],
    times: Sequence[float] | Floats,
    settings: DeformationSettings | None = None,
    work: Work = SERIAL,
) -> DeformationModel:
    """What moved since the earliest of the surveys. Those with the same time are one epoch."""
    prepared = prepare(surveys, times, settings or DeformationSettings(), work.part(0, 0.05))
    return fit_prepared(prepared, work.part(0.05, 1))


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
    if steep and settings.direction == "vertical":
        work.warn("The surface is steep, like a wall, and vertical deformation says little of it.")
    wall = steep and settings.direction != "vertical"
    frame = wall_frame(xyz[first], settings.reverse) if wall else level_frame(xyz)
    xyz = frame.to_local(xyz)
    epochs = replace(epochs, xy=np.ascontiguousarray(xyz[:, :2]), z=xyz[:, 2].copy())
    work.advance(0.7)
    _check_cover(epochs)
    along_normal = settings.direction == "normal" or (wall and is_curved(xyz[first]))
    return Prepared(epochs, frame, along_normal, settings)


def fit_prepared(prepared: Prepared, work: Work) -> DeformationModel:
    epochs, settings = prepared.epochs, prepared.settings
    blocks, order = cut_into_blocks(
        epochs.xy, int(np.clip(8 * epochs.count, 80, 240)), work.part(0, 0)
    )
    epochs = epochs.take(order)
    field: Collocation | ClusteredCorrelograms
    if settings.method == "automatic":
        field = fit_collocation(epochs, blocks, settings.leave_out_blunders, work)
        if field.blunders.any() and field.rough and not field.leaves_out_blunders:
            work.warn(
                f"Flagged {field.blunders.sum():,} of {len(field.blunders):,} points, which their "
                "neighbours contradict. They stay in the result and can show as change. If they "
                "are errors, choose to down-weight them (BLUNDERS)."
            )
    else:
        field = fit_clustered_correlograms(epochs, settings.seed, work)
    shape = None
    if prepared.along_normal:
        first = (epochs.epoch == 0) & ~field.blunders
        shape = fit_trend(epochs.xy[first], epochs.z[first])
    return DeformationModel(prepared.frame, shape, field, settings.dated)


def check_times(epoch_times: Floats, wanted: Floats) -> None:
    if not (np.isfinite(wanted) & (wanted >= epoch_times[0])).all():
        raise InputError(
            "Deformation is counted from the first epoch, and a time to predict lies before it. "
            "Choose later times."
        )


def _offset(frame: ObjectFrame) -> Floats:
    return np.zeros(2) if frame.is_wall else frame.origin[:2]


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


def check_epoch_count(count: int) -> None:
    if count < 2:
        raise InputError("Deformation needs at least 2 epochs. Add a survey with another time.")
    if count > MOST_EPOCHS:
        raise InputError(
            f"There are {count:,} different times, and the limit is {MOST_EPOCHS} epochs. Give all "
            "points of one survey the same time, such as its date, or run fewer surveys."
        )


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
