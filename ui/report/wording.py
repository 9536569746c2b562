"""Numbers as a report prints them."""

from __future__ import annotations

import math

MISSING = "–"


def number(value: float | None, decimals: int | None = None, unit: str = "") -> str:
    """Three significant digits unless `decimals` is given, and never fewer than the whole ones."""
    if value is None or math.isnan(value):
        return MISSING
    if math.isinf(value):
        text = "∞" if value > 0 else "-∞"
    elif decimals is None and (0 < abs(value) < 1e-6 or abs(value) >= 1e15):
        text = f"{value:.2e}"
    else:
        places = decimals_of(value) if decimals is None else decimals
        rounded = round(float(value), places) + 0.0  # no minus before zero
        text = f"{rounded:,.{places}f}".replace(",", "\u202f" if abs(rounded) >= 10_000 else "")
    return f"{text} {unit}".rstrip()


def decimals_of(value: float, digits: int = 3) -> int:
    """The decimals that show so many significant digits of `value`."""
    if not value or not math.isfinite(value):
        return 0
    return max(0, digits - 1 - int(f"{value:.{digits - 1}e}".split("e")[1]))


def percent(fraction: float, decimals: int = 1) -> str:
    return number(100 * fraction, decimals, "%")
