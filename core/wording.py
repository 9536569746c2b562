"""Lengths and lists as the log words them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np


def length(value: float, unit: str) -> str:
    """To three digits, without an exponent."""
    return f"{np.format_float_positional(round(value, 9), 3, fractional=False, trim='-')} {unit}"


def listed(names: Sequence[str], most: int = 12) -> str:
    """Names separated by commas, the rest of a long list being counted."""
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest
