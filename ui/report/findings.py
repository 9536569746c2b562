"""The statements that a verdict is made of."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum

from .wording import number, percent


class Level(Enum):
    """The value is the word that a report prints."""

    BAD = "Problem"
    CHECK = "Check"
    GOOD = "Good"
    NOTE = "Note"


@dataclass(frozen=True)
class Finding:
    level: Level
    text: str


def coverage_finding(coverage: float, count: int, what: str = "left-out points") -> Finding:
    """Whether 95 % intervals hold, given the share of `count` tests that fell inside them."""
    if count < 20 or math.isnan(coverage):
        return Finding(
            Level.NOTE,
            f"With only {count} {what}, it cannot be tested whether the stated uncertainty holds.",
        )
    facts = f"the 95 % intervals hold {percent(coverage)} of the {number(count, 0)} {what}"
    tolerance = max(0.02, 2 * math.sqrt(0.95 * 0.05 / count))  # what chance alone explains
    if coverage > 0.95 + tolerance:
        return Finding(Level.NOTE, f"The stated uncertainty is on the cautious side: {facts}.")
    if coverage >= 0.95 - tolerance:
        return Finding(Level.GOOD, f"The stated uncertainty holds: {facts}.")
    level = Level.CHECK if coverage >= 0.9 - tolerance else Level.BAD
    return Finding(level, f"The stated uncertainty is too small: {facts}. Allow for larger errors.")
