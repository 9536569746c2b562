"""The points of all epochs in one table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Floats, Integers
from ..points import Points
from ..work import Work


@dataclass(frozen=True, eq=False)
class Epochs:
    """Places `xy`, heights `z` and the `epoch` of each, an index into the ascending `times`.

    `known_variance` is what the user stated of each point's noise, and 0 where nothing was.
    """

    times: Floats
    xy: Floats
    z: Floats
    epoch: Integers
    known_variance: Floats

    @staticmethod
    def of(surveys: Sequence[Points], times: Floats, epoch_of_survey: Integers) -> Epochs:
        points = Points.joined(surveys)
        epoch = np.repeat(epoch_of_survey.astype(np.int16), [len(s) for s in surveys])
        known = np.zeros(len(points)) if points.sigma is None else np.nan_to_num(points.sigma) ** 2
        return Epochs(np.asarray(times, dtype=float), points.xy, points.z, epoch, known)

    def __len__(self) -> int:
        return len(self.z)

    @property
    def count(self) -> int:
        return len(self.times)

    def take(self, rows: Integers | Flags) -> Epochs:
        return replace(
            self,
            xy=self.xy[rows],
            z=self.z[rows],
            epoch=self.epoch[rows],
            known_variance=self.known_variance[rows],
        )

    def canonical_order(self, work: Work) -> Integers:
        """An order of the rows that does not depend on the one they came in."""
        order = np.arange(len(self))
        for key in (self.z, self.epoch, self.xy[:, 1], self.xy[:, 0]):
            work.advance(0)
            order = order[np.argsort(key[order], kind="stable")]
        return order
