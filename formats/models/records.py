"""Frozen dataclasses as trees of plain values and arrays, and back, checked by their hints.

A record has exactly its class's fields. Defaults never fill a gap and no key is passed over, since
either would let a renamed field change a stored model in silence.
"""

from __future__ import annotations

import ast
import dataclasses
import sys
import types
import typing
from enum import Enum
from functools import cache
from typing import Any, TypeVar, Union

import numpy as np

_Type = TypeVar("_Type")
_UNIONS = (Union, getattr(types, "UnionType", Union))


def to_record(value: Any) -> dict[str, Any]:
    """A dataclass as a dict of the fields that its constructor takes. Enums become their values."""
    hints = field_hints(value.__class__)
    return {name: _plain(getattr(value, name), hint) for name, hint in hints.items()}


def from_record(cls: type[_Type], record: Any) -> _Type:
    """The object that `to_record` took apart. Raises ValueError where it does not fit `cls`.

    The hints alone decide which classes are built; nothing in the record can name another.
    """
    return typing.cast(_Type, _built(cls, record, "the content"))


def _plain(value: Any, hint: Any = Any) -> Any:
    if dataclasses.is_dataclass(value):
        return to_record(value)
    if isinstance(value, (list, tuple)):
        return [_plain(item) for item in value]
    if isinstance(value, Enum):
        return value.value
    if value is not None and not isinstance(value, np.ndarray):
        for exact in {bool, int}.intersection(_options(hint)):
            if exact(value) == value:  # a caller's 1 for True, or 50.0 for 50, must load again
                return exact(value)
    return value.item() if isinstance(value, np.generic) else value


def _built(hint: Any, value: Any, place: str) -> Any:
    origin = typing.get_origin(hint) or hint
    if origin in _UNIONS:
        return _built(_option_for(hint, value), value, place)
    if dataclasses.is_dataclass(origin):
        if isinstance(value, dict):
            hints = field_hints(hint)
            for name in sorted(hints.keys() ^ value.keys()):
                raise ValueError(
                    f"{name} is {'missing' if name in hints else 'unknown'} in {place}"
                )
            return hint(**{name: _built(hints[name], value[name], name) for name in hints})
    elif origin is tuple:
        if isinstance(value, (list, tuple)):
            inners = _item_hints(hint, len(value))
            return tuple(_built(inner, item, place) for inner, item in zip(inners, value))
    elif issubclass(origin, Enum):
        return origin(value)
    elif type(value) is origin:
        return value
    elif origin is float and type(value) is int:
        return float(value)
    raise ValueError(f"{place} has a value of the wrong type")


def _option_for(union: Any, value: Any) -> Any:
    """Dataclasses are told apart by their keys, so that no class's name is stored."""
    options = [option for option in _options(union) if option is not type(None)]
    if value is None and len(options) < len(_options(union)):
        return type(None)
    if len(options) > 1 and isinstance(value, dict):
        return min(options, key=lambda option: len(field_hints(option).keys() ^ value.keys()))
    return options[0]


def _options(hint: Any) -> tuple[Any, ...]:
    return typing.get_args(hint) if typing.get_origin(hint) in _UNIONS else (hint,)


def _item_hints(hint: Any, count: int) -> tuple[Any, ...]:
    arguments = typing.get_args(hint)
    if arguments[-1] is ...:
        return arguments[:1] * count
    if len(arguments) != count:
        raise ValueError(f"a list has {count} items in place of {len(arguments)}")
    return arguments


@cache
def field_hints(cls: Any) -> dict[str, Any]:
    """The type of each field that the constructor takes."""
    written = {field.name: field.type for field in dataclasses.fields(cls) if field.init}
    names: dict[str, Any] = {}
    for base in reversed(cls.__mro__):
        names.update(vars(sys.modules[base.__module__]))
    annotations = {
        name: _without_bars(hint) if isinstance(hint, str) else hint
        for name, hint in written.items()
    }
    holder = type("Holder", (), {"__annotations__": annotations})
    return typing.get_type_hints(holder, {**names, "_Union": Union})


def _without_bars(hint: str) -> str:
    """`A | B` as `_Union[A, B]`, since Python 3.9 cannot resolve the former."""

    def spelled(node: ast.AST) -> str:
        if isinstance(node, ast.BinOp):
            return f"_Union[{spelled(node.left)}, {spelled(node.right)}]"
        if isinstance(node, ast.Subscript):
            return f"{spelled(node.value)}[{spelled(node.slice)}]"
        if isinstance(node, ast.Tuple):
            return ", ".join(map(spelled, node.elts))
        return ast.unparse(node)

    return spelled(ast.parse(hint, mode="eval").body)
