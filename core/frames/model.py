"""A fitted distortion model: a transformation between two frames."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats
from ..errors import InputError
from ..transformation import as_coordinates
from ..work import SERIAL, Work
from .alpha import AlphaCurves
from .bases import Basis
from .calibration import CIRCLE_95, Calibration
from .charts import Chart
from .control import ControlPoints
from .outline import inside
from .settings import DistortionSettings
from .signal import Signal
from .trend import Trend

_CLOSE_ENOUGH = 1e-7
_PLAIN_STEPS, _MOST_STEPS = 4, 60


@dataclass(frozen=True, eq=False)
class Errors:
    """Measured minus predicted targets (n, 2), and one coordinate's predicted `sd` (n,)."""

    vectors: Floats
    sd: Floats

    @property
    def lengths(self) -> Floats:
        return np.hypot(*self.vectors.T)

    @property
    def w(self) -> Floats:
        """Each error's length in standard deviations."""
        return self.lengths / self.sd

    @property
    def rmse(self) -> float:
        return float(np.sqrt(np.mean(self.lengths**2)))

    @property
    def coverage(self) -> float:
        """The share inside the 95 % circles."""
        return float(np.mean(self.w <= CIRCLE_95))


@dataclass(frozen=True, eq=False)
class Decomposition:
    """At each control point: `residual` = target − trend = `signal` + `noise`."""

    residual: Floats
    signal: Floats
    noise: Floats


@dataclass(frozen=True, eq=False)
class DistortionModel:
    """target = trend(source) + signal(source); Fischer and Brühlmann, equation 3.

    Coordinates are each frame's own, degrees too. Lengths and vectors are in the target's unit,
    or in metres if that is degrees. `noise` is a typical point's standard deviation in one
    coordinate, and `left_out` each control point's error when predicted from the others.
    `w` is that error in standard deviations, with blunders among the others down-weighted.
    """

    settings: DistortionSettings
    control_points: ControlPoints
    source_chart: Chart
    target_chart: Chart
    trend: Trend
    signal: Signal
    smooth_basis: Basis
    noise: float
    alpha: float
    alpha_curves: AlphaCurves
    calibration: Calibration
    left_out: Errors
    w: Floats
    outliers: Flags
    outline: Floats
    spacing: float
    follows_smooth_part: bool = False

    @property
    def moves_heights(self) -> bool:
        return False

    @property
    def rmse(self) -> float:
        """Of the 2D leave-one-out error."""
        return self.left_out.rmse

    @property
    def has_rough_part(self) -> bool:
        return self.smooth_basis != self.signal.basis

    def smooth(self) -> DistortionModel:
        """The model without the signal's cusps and ripples shorter than the point spacing."""
        return replace(self, follows_smooth_part=True)

    def forward(self, source: Floats, work: Work = SERIAL) -> Floats:
        plane = self.source_chart.to_plane(_planar(source))
        moved = self.trend.forward(plane) + self._followed.at(plane - self.trend.centre, work)
        return _with_heights(self.target_chart.from_plane(moved), source)

    def inverse(self, target: Floats, work: Work = SERIAL) -> Floats:
        source, converged = self._inverted(_planar(target), work)
        stuck = source[~converged]
        if self.covers(stuck).any():
            east, north = stuck[self.covers(stuck)][0]
            raise InputError(
                f"The model folds over near {east:.3f}, {north:.3f} and has no inverse there. "
                "Exclude the wrong control point nearby, or fit without passing through them."
            )
        return _with_heights(source, target)

    def covers(self, coordinates: Floats, inverse: bool = False) -> Flags:
        xy = as_coordinates(coordinates)[:, :2]
        covered = np.isfinite(xy).all(axis=1)
        xy = xy[covered]
        if inverse:
            xy = self._near_enough_inverse(xy)
        covered[covered] = inside(self.outline, self.source_chart.unwrapped(xy))
        return covered

    def trend_only(self, coordinates: Floats, inverse: bool = False) -> Floats:
        xy = _planar(coordinates)
        if inverse:
            moved = self.source_chart.from_plane(self.trend.inverse(self.target_chart.to_plane(xy)))
        else:
            moved = self.target_chart.from_plane(self.trend.forward(self.source_chart.to_plane(xy)))
        return _with_heights(moved, coordinates)

    def covariance(self, source: Floats, work: Work = SERIAL) -> Floats:
        """Of the difference between the transformed place and a new measurement, (n, 2, 2)."""
        xy = self._local(source)
        covariance = self.signal.covariance(xy, work)
        noise = self.noise**2
        if self.settings.exact:  # the noise is part of the signal, except at a control point
            covariance += np.maximum(noise - covariance[:, :1, :1], 0) * np.eye(2)
        else:
            covariance += noise * np.eye(2)
        covariance *= self.calibration.at(xy)[:, None, None]
        if self.follows_smooth_part and self.has_rough_part:
            dropped = self.signal.at(xy) - self._followed.at(xy)
            covariance += dropped[:, :, None] * dropped[:, None, :]
        return covariance

    def sd(self, source: Floats, work: Work = SERIAL) -> Floats:
        """One coordinate's standard deviation, from `covariance`."""
        return np.sqrt(np.trace(self.covariance(source, work), axis1=1, axis2=2) / 2)

    def signal_at(self, source: Floats, work: Work = SERIAL) -> Floats:
        return self._followed.at(self._local(source), work)

    def signal_gradient(self, source: Floats, work: Work = SERIAL) -> Floats:
        """∂ component / ∂ coordinate, (n, 2, 2)."""
        return self._followed.jacobian(self._local(source), work)

    def derivative(self, source: Floats, work: Work = SERIAL) -> Floats:
        """Equation 11 for the smooth part of the signal, in mm/km."""
        return 1e6 * np.sqrt((self.smooth().signal_gradient(source, work) ** 2).sum(axis=(1, 2)))

    def folds(self, source: Floats) -> Flags:
        """Where the model turns the plane inside out."""
        jacobian = self.trend.matrix + self.signal_gradient(source)
        return np.linalg.det(jacobian) * np.linalg.det(self.trend.matrix) <= 0

    @cached_property
    def decomposition(self) -> Decomposition:
        points = self.control_points
        trend = self.trend.forward(self.source_chart.to_plane(points.source))
        residual = self.target_chart.to_plane(points.target) - trend
        signal = self.signal_at(points.source)
        return Decomposition(residual, signal, residual - signal)

    def errors_at(self, points: ControlPoints) -> Errors:
        """Of independent check points."""
        plane = self.target_chart.to_plane
        return Errors(
            plane(points.target) - plane(self.forward(points.source)), self.sd(points.source)
        )

    @property
    def _followed(self) -> Signal:
        if self.follows_smooth_part:
            return replace(self.signal, basis=self.smooth_basis)
        return self.signal

    def _local(self, source: Floats) -> Floats:
        return self.source_chart.to_plane(_planar(source)) - self.trend.centre

    def _near_enough_inverse(self, target: Floats) -> Floats:
        """The trend's inverse well inside the outline, where it decides `covers`; else the true."""
        source = self.source_chart.unwrapped(self.trend_only(target, inverse=True))
        middle = self.outline.mean(axis=0)
        core = middle + 0.95 * (self.outline - middle)
        rim = np.concatenate([self.outline, (self.outline + np.roll(self.outline, 1, axis=0)) / 2])
        gentle = not inside(core, self.trend_only(self.forward(rim), inverse=True)).any()
        doubtful = ~(gentle & inside(middle + 0.9 * (self.outline - middle), source))
        source[doubtful] = self._inverted(target[doubtful], SERIAL)[0]
        return source

    @cached_property
    def _rough_inverse(self) -> tuple[Floats, Floats]:
        """An offset and a matrix, which also undo what too simple a trend left to the signal."""
        sound = self.calibration.places
        places = sound[:: len(sound) // 100 + 1]
        signal, middle = self.signal.at(places), places.mean(axis=0)
        slope = np.linalg.lstsq(places - middle, signal - signal.mean(axis=0), rcond=1e-2)[0].T
        return signal.mean(axis=0) - slope @ middle, np.linalg.pinv(self.trend.matrix + slope)

    def _inverted(self, target: Floats, work: Work) -> tuple[Floats, Flags]:
        """A few steps with one matrix settle a weak signal; damped Newton does the rest.

        Each place stops by itself, so its result does not depend on the others.
        """
        trend, signal = self.trend, self._followed
        goal: Floats = self.target_chart.to_plane(target) - (trend.centre + trend.shift)
        offset, back = self._rough_inverse
        best: Floats = (goal - offset) @ back.T
        step: Floats = np.zeros_like(goal)
        least, rows = np.full(len(goal), np.inf), np.arange(len(goal))
        for turn in range(_MOST_STEPS):
            part = work.part(1 - 0.6**turn, 1 - 0.6 ** (turn + 1))
            trial = best[rows] + step[rows]
            miss = goal[rows] - trial @ trend.matrix.T - signal.at(trial, part)
            size = np.hypot(*miss.T)
            better = size < least[rows]
            step[rows[~better]] *= 0.5
            moved = rows[better]
            best[moved], least[moved] = trial[better], size[better]
            step[moved] = miss[better] @ back.T
            if turn >= _PLAIN_STEPS:
                jacobian = trend.matrix + signal.jacobian(best[rows])
                miss = goal[rows] - best[rows] @ trend.matrix.T - signal.at(best[rows])
                renew = better | (turn == _PLAIN_STEPS)
                newton = (np.linalg.pinv(jacobian) @ miss[:, :, None])[:, :, 0]
                step[rows[renew]] = newton[renew]
            rows = rows[least[rows] > _CLOSE_ENOUGH]
            if len(rows) == 0:
                break
        converged = least <= 50 * _CLOSE_ENOUGH
        best[least <= _CLOSE_ENOUGH] += step[least <= _CLOSE_ENOUGH]
        return self.source_chart.from_plane(best + trend.centre), converged


def _planar(coordinates: Floats) -> Floats:
    xy = as_coordinates(coordinates)[:, :2]
    if not np.isfinite(xy).all():
        raise InputError("Coordinates must be finite. Leave out the rows that are not.")
    return xy


def _with_heights(xy: Floats, original: Floats) -> Floats:
    return np.column_stack([xy, np.asarray(original)[:, 2:]])
