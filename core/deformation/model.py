"""A fitted deformation: its value at any place and time, and the points without their noise."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Integers
from ..errors import InputError
from ..points import as_places
from ..work import SERIAL, Work
from .clustered.model import ClusteredCorrelograms
from .collocation import Collocation
from .frame import ObjectFrame
from .splines import SplineSurface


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
        return self.field.epochs.xy[self.field.epochs.epoch == epoch] + self.frame.offset

    def predict(
        self, xy: Floats, times: Sequence[float] | Floats, work: Work = SERIAL
    ) -> Deformation:
        """At places (m, 2) on the map or, for a wall, along and up its frame."""
        wanted = np.atleast_1d(np.asarray(times, dtype=float))
        check_times(self.times, wanted)
        local = as_places(xy) - self.frame.offset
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
            points.xy + self.frame.offset,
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


def check_times(epoch_times: Floats, wanted: Floats) -> None:
    if not (np.isfinite(wanted) & (wanted >= epoch_times[0])).all():
        raise InputError(
            "Deformation is counted from the first epoch, and a time to predict lies before it. "
            "Choose later times."
        )
