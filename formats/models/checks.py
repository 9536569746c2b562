"""What a model's numbers must satisfy. A ValueError from here calls its file damaged."""

from __future__ import annotations

from typing import Any

import numpy as np


def checked_array(
    value: Any,
    shape: tuple[int | None, ...],
    kind: str = "f",
    finite: bool = True,
    below: int | None = None,
) -> np.ndarray:
    """`value`, if it is an array of this shape (None is any length) and NumPy dtype kind.

    With `below`, it holds indices from 0 up to that length.
    """
    if not isinstance(value, np.ndarray) or value.dtype.kind.replace("u", "i") != kind:
        raise ValueError("an array is of the wrong type")
    if value.ndim != len(shape) or any(n not in (None, m) for n, m in zip(shape, value.shape)):
        raise ValueError(f"an array has the unexpected shape {value.shape}")
    if kind == "f" and finite and not np.isfinite(value).all():
        raise ValueError("an array holds numbers that are not finite")
    if below is not None and value.size and not 0 <= value.min() <= value.max() < below:
        raise ValueError("an index is out of range")
    return value


def require(*conditions: Any) -> None:
    """Each is a truth value or an array of them."""
    if not all(np.all(condition) for condition in conditions):
        raise ValueError("a number is out of range")


def require_positive(*numbers: float) -> None:
    require(all(0 < number < 1e100 for number in numbers))
