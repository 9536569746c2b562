"""Model files, `*.terrafit`. docs/model-format.md describes the layout."""

from __future__ import annotations

import importlib
import zipfile
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any

import numpy as np

from ..core.errors import InputError
from . import models
from .models.archive import DOCUMENT, read_document, with_arrays, write_archive
from .opening import PathLike, open_input, size_of
from .safe_output import safe_output
from .version import writer_name

_FORMAT = "terrafit model"
_FORMAT_VERSION = 1
_TEXT_FIELDS = ("writer", "crs", "projection", "target_crs", "target_projection")


@dataclass(frozen=True, eq=False)
class StoredModel:
    """What a model file holds. The fields are as `save_model` was given them."""

    kind: str
    model: Any
    crs: str = ""
    projection: str = ""
    target_crs: str = ""
    target_projection: str = ""
    settings: Mapping[str, Any] = field(default_factory=dict)
    writer: str = ""


def save_model(
    path: PathLike,
    model: Any,
    *,
    crs: str = "",
    projection: str = "",
    target_crs: str = "",
    target_projection: str = "",
    settings: Mapping[str, Any] | None = None,
) -> None:
    """Write a fitted model. An older file of that name stays whole if this fails.

    `crs` is the data's, as WKT or such as "EPSG:2056". If it is in degrees, `projection` is the
    planar CRS of the model's coordinates. A transformation has the same pair for its target frame.
    `settings` are for the record: numbers, text, paths and lists of them.
    """
    kind = next((kind for kind in models.KINDS if isinstance(model, _codec(kind).MODEL)), None)
    if kind is None:
        raise InputError(
            f"A {type(model).__name__} cannot be saved as a model file. Pass a fitted model, or "
            "the transformation of a registration's result."
        )
    texts = (writer_name(), crs, projection, target_crs, target_projection)
    document = {
        "format": _FORMAT,
        "format_version": _FORMAT_VERSION,
        "kind": kind,
        "kind_version": _codec(kind).VERSION,
        **{name: str(text or "") for name, text in zip(_TEXT_FIELDS, texts)},
        "settings": settings or {},
        "content": _codec(kind).encode(model),
    }
    with safe_output(path) as aside:
        write_archive(aside, document)


def load_model(path: PathLike, *, kinds: Collection[str] | None = None) -> StoredModel:
    """Read a model file, which must be of one of the `kinds` if they are given."""
    with open_input(path) as file:
        if file.read(2) != b"PK":
            raise _not_a_model(path)
        with _blaming(path):
            archive = zipfile.ZipFile(file)
            named = DOCUMENT in archive.namelist()
            document = read_document(archive, size_of(file)) if named else None
        if not isinstance(document, dict) or document.get("format") != _FORMAT:
            raise _not_a_model(path)
        kind, version = _kind_and_version(path, document)
        if kinds is not None and kind not in kinds:
            raise InputError(
                f"{path} holds a {kind} model. Choose a {' or '.join(kinds)} model instead."
            )
        codec = _codec(kind)
        with _blaming(path), np.errstate(all="ignore"):
            document = with_arrays(document, archive)
            return StoredModel(
                kind=kind,
                model=codec.decode(document["content"], version),
                settings=dict(document["settings"]),
                **{name: _entry(document, name, str) for name in _TEXT_FIELDS},
            )


def is_model_file(path: PathLike) -> bool:
    """Whether the file is a ZIP, as model files are and other transformation files are not."""
    with open_input(path) as file:
        return file.read(4) == b"PK\x03\x04"


def _kind_and_version(path: PathLike, document: dict[str, Any]) -> tuple[str, int]:
    with _blaming(path):
        newer = _entry(document, "format_version", int) > _FORMAT_VERSION
        if not newer:
            kind = _entry(document, "kind", str)
            version = _entry(document, "kind_version", int)
    if newer or kind not in models.KINDS or version > _codec(kind).VERSION:
        raise InputError(
            f"{path} was written by a newer terrafit than this one ({writer_name()}). "
            "Update the plugin to open it."
        )
    return kind, version


def _entry(document: dict[str, Any], key: str, expected: type) -> Any:
    if type(document[key]) is not expected:
        raise ValueError(f"{key} has a value of the wrong type")
    return document[key]


def _codec(kind: str) -> ModuleType:
    return importlib.import_module(f"{models.__name__}.{kind}")


def _not_a_model(path: PathLike) -> InputError:
    return InputError(
        f"{path} is not a terrafit model file. Choose a *.terrafit file that an algorithm saved."
    )


@contextmanager
def _blaming(path: PathLike) -> Iterator[None]:
    """A stranger's bytes can make zipfile, json and NumPy raise nearly anything."""
    try:
        yield
    except MemoryError:
        raise InputError(
            f"The model in {path} does not fit in memory. Close other programs and try again."
        ) from None
    except Exception as error:
        if isinstance(error, zipfile.BadZipFile):
            cause = "it is cut off or its bytes have changed"
        else:
            cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(
            f"The model file {path} is damaged: {cause[:200].rstrip('.')}. "
            "Copy it again from its source, or fit and save the model anew."
        ) from error
