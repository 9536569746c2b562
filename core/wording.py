"""Lengths, counts and names as messages word them."""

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


def quoted(text: str) -> str:
    """A piece of a user's file, short and printable enough for a message."""
    text = "".join(letter if letter.isprintable() else " " for letter in text.strip()[:61])
    return f'"{text[:60]}…"' if len(text) > 60 else f'"{text}"'


def quoted_list(names: Sequence[str]) -> str:
    """Names from a user's file, for a message."""
    return listed([quoted(name) for name in names], 30) or "none"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
