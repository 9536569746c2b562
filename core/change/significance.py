"""Which cells have changed beyond doubt, one by one or with the false discovery rate held."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from ..arrays import Floats, Integers
from ..errors import InputError

NO_VALUE = -128
_STEP = 0.04  # standard deviations a grade
GRADES = 128


@dataclass(frozen=True)
class SignificanceTest:
    """Two-sided, at a `confidence` between 0.5 and 1.

    The false discovery rate depends on a whole map. So a cell is first given a signed grade of
    one byte: 0 if it passes the plain test, and from 1 up by how clearly it fails.
    """

    confidence: float = 0.95
    false_discovery: bool = False

    @staticmethod
    def typed(confidence: float, false_discovery: bool) -> SignificanceTest:
        """From a share or a percentage."""
        share = confidence / 100 if confidence > 1 else confidence
        if not 0.5 <= share < 1:
            raise InputError(
                f"A confidence of {confidence:g} cannot be used. Give a share from 0.5 to below 1, "
                "such as 0.95, or that in percent."
            )
        return SignificanceTest(share, false_discovery)

    @property
    def critical(self) -> float:
        """Half the width of a confidence interval, in standard deviations."""
        return float(ndtri(0.5 + self.confidence / 2))

    def grades(self, mean: Floats, variance: Floats) -> Integers:
        with np.errstate(over="ignore", invalid="ignore"):
            beyond = np.abs(mean) / np.sqrt(np.maximum(variance, 1e-300)) - self.critical
            grade = np.sign(mean) * np.clip(np.ceil(beyond / _STEP), 0, GRADES - 1)
        return np.where(np.isfinite(grade), grade, NO_VALUE).astype(np.int8)

    def least_grade(self, counts: Integers) -> int:
        """The lowest that is significant, given a map's `tally`. Benjamini and Hochberg (1995)."""
        if not self.false_discovery:
            return 1
        at_least = np.cumsum(counts[::-1])[::-1]
        chance = 2 * ndtr(-self.limit(np.arange(1, GRADES)))
        held = chance * at_least[0] <= (1 - self.confidence) * at_least[1:] * (1 + 1e-9)
        return 1 + int(held.argmax()) if held.any() else GRADES

    def limit(self, grade: Integers | int) -> Floats:
        """The standard deviations that a change of this grade exceeds."""
        return self.critical + _STEP * (np.asarray(grade) - 1)

    def signs(self, mean: Floats, variance: Floats) -> Floats:
        """−1, 0 or 1 for each cell of a whole map, and NaN where it has no value."""
        grades = self.grades(mean, variance)
        return signs_of(grades, self.least_grade(tally(grades)))


def tally(grades: Integers) -> Integers:
    """The number of cells of each grade, whatever its sign."""
    return np.bincount(np.abs(grades[grades != NO_VALUE]), minlength=GRADES)


def signs_of(grades: Integers, least: Integers | int) -> Floats:
    signs = np.sign(grades) * (np.abs(grades.astype(np.int16)) >= least)
    return np.where(grades == NO_VALUE, np.nan, signs)
