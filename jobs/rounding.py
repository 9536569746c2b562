"""Round numbers for tolerances and for the scales of arrows and ellipses."""

from __future__ import annotations

import math


def round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = math.floor(math.log10(value) + 1e-9)
    return max(step for digit in "125" if (step := float(f"{digit}e{power}")) <= value * (1 + 1e-8))
