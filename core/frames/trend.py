"""The parametric part of a transformation: Helmert and its relatives."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from .settings import TrendKind

_QUARTER_TURN = np.array([[0.0, -1.0], [1.0, 0.0]])
_ARC_SECONDS = 180 * 3600 / math.pi


@dataclass(frozen=True)
class Parameter:
    """One of a trend's parameters. An empty `unit` stands for the model's unit of length."""

    name: str
    value: float
    sd: float
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Trend:
    """target = centre + shift + matrix · (source − centre).

    `covariance` is that of the coefficients of `generators`.
    """

    kind: TrendKind
    centre: Floats
    shift: Floats
    matrix: Floats
    covariance: Floats

    @staticmethod
    def through(kind: TrendKind, centre: Floats, source: Floats, target: Floats) -> Trend:
        """The ordinary least-squares fit."""
        source_mean, target_mean = source.mean(axis=0), target.mean(axis=0)
        old, new = source - source_mean, target - target_mean
        matrix = np.eye(2)
        if kind is TrendKind.AFFINE:
            matrix = np.linalg.lstsq(old, new, rcond=None)[0].T
        elif kind in (TrendKind.SIMILARITY, TrendKind.RIGID):
            along, across = (old * new).sum(), (old @ _QUARTER_TURN.T * new).sum()
            size = math.hypot(along, across) if kind is TrendKind.RIGID else (old * old).sum()
            matrix = (along * matrix + across * _QUARTER_TURN) / size
        shift = target_mean - centre - matrix @ (source_mean - centre)
        if kind is TrendKind.NONE:
            shift = np.zeros(2)
        return Trend(kind, centre, shift, matrix, np.zeros((0, 0)))

    def forward(self, source: Floats) -> Floats:
        return (source - self.centre) @ self.matrix.T + (self.centre + self.shift)

    def inverse(self, target: Floats) -> Floats:
        return (target - (self.centre + self.shift)) @ np.linalg.inv(self.matrix).T + self.centre

    @property
    def generators(self) -> Floats:
        """How each free parameter moves a place: (p, 2, 3), to be applied to (1, x, y)."""
        cells = np.eye(6).reshape(6, 2, 3)
        shifts = cells[[0, 3]]
        scale, turn = (
            np.column_stack([np.zeros(2), change @ self.matrix])
            for change in (np.eye(2), _QUARTER_TURN)
        )
        return {
            TrendKind.SIMILARITY: np.array([*shifts, scale, turn]),
            TrendKind.AFFINE: cells[[0, 3, 1, 2, 4, 5]],
            TrendKind.RIGID: np.array([*shifts, turn]),
            TrendKind.TRANSLATION: shifts,
            TrendKind.NONE: shifts[:0],
        }[self.kind]

    def corrected(self, coefficients: Floats, covariance: Floats) -> Trend:
        """Moved by these multiples of the `generators`."""
        change = np.tensordot(coefficients, self.generators, 1)
        matrix = self.matrix + change[:, 1:]
        if self.kind is TrendKind.RIGID:
            matrix /= math.sqrt(np.linalg.det(matrix))
        return replace(self, shift=self.shift + change[:, 0], matrix=matrix, covariance=covariance)

    def parameters(self) -> list[Parameter]:
        """The shift of the centre, then scale and rotation or the matrix less the identity."""
        (a, b), (c, d) = self.matrix.tolist()
        scale = math.hypot(a, c)
        rows = [("Shift east", self.shift[0], 1.0, ""), ("Shift north", self.shift[1], 1.0, "")]
        if self.kind is TrendKind.SIMILARITY:
            rows.append(("Scale − 1", (scale - 1) * 1e6, scale * 1e6, "ppm"))
        if self.kind is TrendKind.AFFINE:
            names = "∂E/∂e − 1", "∂E/∂n", "∂N/∂e", "∂N/∂n − 1"
            rows += [(name, v * 1e6, 1e6, "ppm") for name, v in zip(names, (a - 1, b, c, d - 1))]
        else:
            angle = math.atan2(c, a) * _ARC_SECONDS
            rows.append(("Rotation, counter-clockwise", angle, _ARC_SECONDS, "″"))
        return [
            Parameter(name, float(value), factor * math.sqrt(variance), unit)
            for (name, value, factor, unit), variance in zip(rows, np.diag(self.covariance))
        ]


def design(generators: Floats, xy: Floats) -> Floats:
    """The design matrix of each component, (2, n, p), at places taken from the trend's centre."""
    return np.column_stack([np.ones(len(xy)), xy]) @ generators.transpose(1, 2, 0)
