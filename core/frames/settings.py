"""The choices in fitting a distortion model. The order of each list is that of the dialog."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum

from ..choices import settle_choices
from ..errors import InputError


class TrendKind(Enum):
    SIMILARITY = "similarity"
    AFFINE = "affine"
    RIGID = "rigid"
    TRANSLATION = "translation"
    NONE = "none"


class BasisKind(Enum):
    AUTOMATIC = "automatic"
    LINEAR = "linear B-spline"
    QUADRATIC = "quadratic B-spline"
    CUBIC = "cubic B-spline"
    GAUSSIAN = "Gaussian"
    MATERN = "Matérn"
    MULTIQUADRIC = "multiquadric"


class AlphaMethod(Enum):
    AUTOMATIC = "automatic"
    GCV = "GCV"
    CROSS_VALIDATION = "cross-validation"
    L_CURVE_CURVATURE = "L-curve curvature"
    L_CURVE_DISTANCE = "L-curve distance"
    MOROZOV = "Morozov"
    MANUAL = "manual"


@dataclass(frozen=True)
class DistortionSettings:
    """`alpha` is the noise's variance over the signal's; `width` is that of the basis function.

    `source_unit` and `target_unit` are metres per unit of each frame, or None for degrees.
    Lengths, here and in the model, are in the target's unit, or in metres if that is degrees.
    `unit` names that unit in the log.
    """

    trend: TrendKind = TrendKind.SIMILARITY
    basis: BasisKind = BasisKind.AUTOMATIC
    width: float | None = None
    alpha_method: AlphaMethod = AlphaMethod.AUTOMATIC
    alpha: float | None = None
    exact: bool = False
    down_weight_blunders: bool = True
    source_unit: float | None = 1.0
    target_unit: float | None = 1.0
    unit: str = "m"

    def __post_init__(self) -> None:
        settle_choices(self)
        for name in ("width", "alpha", "source_unit", "target_unit"):
            value = getattr(self, name)
            if value is not None and not 0 < value < math.inf:
                raise InputError(
                    f"The {name.replace('_', ' ')} is {value:g}. Give a positive number, or none."
                )
        if self.alpha is None and self.alpha_method is AlphaMethod.MANUAL:
            raise InputError("Alpha is to be set manually, but none is given. Try 0.1.")
        if self.alpha is not None and self.alpha_method is AlphaMethod.AUTOMATIC:
            object.__setattr__(self, "alpha_method", AlphaMethod.MANUAL)
