"""Frozen dataclasses as trees of plain values and arrays, and back, checked by their hints."""

from __future__ import annotations

import ast
import dataclasses
import sys
import types
import typing
from collections import abc
from enum import Enum
from functools import cache
from typing import Any, Literal, TypeVar, Union

import numpy as np

_Type = TypeVar("_Type")
_UNIONS = (Union, getattr(types, "UnionType", Union))
_CLASS = "$class"


def to_record(value: Any) -> Any:
    """Dataclasses become dicts of the fields that their constructor takes, enums their values."""
    return _plain(value, Any)


def from_record(cls: type[_Type], record: Any) -> _Type:
    """The object that `to_record` took apart. Raises ValueError where it does not fit `cls`.

    The hints alone decide which classes are built; nothing in the record can name another.
    """
    return typing.cast(_Type, _built(cls, record, cls.__name__))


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


def _plain(value: Any, hint: Any) -> Any:
    options = _options(hint)
    if dataclasses.is_dataclass(value):
        hints = _hints(value.__class__)
        record = {name: _plain(getattr(value, name), hints[name]) for name in hints}
        if sum(map(dataclasses.is_dataclass, options)) > 1:
            record[_CLASS] = type(value).__name__
        return record
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, np.generic):
        return value.item()
    container = next((option for option in options if typing.get_args(option)), Any)
    if isinstance(value, abc.Mapping):
        inner = (typing.get_args(container) or (Any,))[-1]
        return {key: _plain(item, inner) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_plain(*pair) for pair in zip(value, _item_hints(container, len(value)))]
    return value


def _built(hint: Any, value: Any, place: str) -> Any:
    origin = typing.get_origin(hint) or hint
    if hint is Any:
        return value
    if origin in _UNIONS:
        return _built_from_union(hint, value, place)
    if origin is Literal:
        if value in typing.get_args(hint):
            return value
    elif dataclasses.is_dataclass(origin):
        if isinstance(value, dict) and value.get(_CLASS, hint.__name__) == hint.__name__:
            hints = _hints(hint)
            return hint(**{n: _built(hints[n], value[n], n) for n in hints if n in value})
    elif origin in (dict, abc.Mapping):
        if isinstance(value, dict):
            inner = (typing.get_args(hint) or (Any,))[-1]
            return {key: _built(inner, item, place) for key, item in value.items()}
    elif origin in (tuple, list, abc.Sequence):
        if isinstance(value, (list, tuple)):
            inners = _item_hints(hint, len(value))
            items = [_built(inner, item, place) for inner, item in zip(inners, value)]
            return items if origin is list else tuple(items)
    elif isinstance(origin, type) and issubclass(origin, Enum):
        return origin(value)
    elif type(value) is origin:
        return value
    elif origin is float and type(value) is int:
        return float(value)
    raise ValueError(f"{place} has a value of the wrong type")


def _built_from_union(hint: Any, value: Any, place: str) -> Any:
    options = _options(hint)
    if value is None and type(None) in options:
        return None
    *others, last = (option for option in options if option is not type(None))
    for option in others:
        try:
            return _built(option, value, place)
        except ValueError:
            continue
    return _built(last, value, place)


def _options(hint: Any) -> tuple[Any, ...]:
    return typing.get_args(hint) if typing.get_origin(hint) in _UNIONS else (hint,)


def _item_hints(hint: Any, count: int) -> tuple[Any, ...]:
    arguments = typing.get_args(hint) or (Any, ...)
    if typing.get_origin(hint) is not tuple or arguments[-1] is ...:
        return arguments[:1] * count
    if len(arguments) != count:
        raise ValueError(f"a list has {count} items in place of {len(arguments)}")
    return arguments


@cache
def _hints(cls: Any) -> dict[str, Any]:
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
