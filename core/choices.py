"""Settings that are one of a few choices, which callers may give in words."""

from __future__ import annotations

from dataclasses import fields
from enum import Enum
from typing import Any

from .errors import InputError


def settle_choices(settings: Any, **optional: type[Enum]) -> None:
    """Turns words into the members that they stand for, in a frozen dataclass.

    The choices are the fields with a member as their default, and the `optional` ones.
    """
    kinds = {f.name: type(f.default) for f in fields(settings) if isinstance(f.default, Enum)}
    kinds.update({name: k for name, k in optional.items() if getattr(settings, name) is not None})
    for name, kind in kinds.items():
        given = getattr(settings, name)
        try:
            object.__setattr__(settings, name, kind(given))
        except ValueError:
            words = ", ".join(repr(member.value) for member in kind)
            raise InputError(f"The {name} cannot be {given!r}. Choose one of {words}.") from None
