"""Model files, `*.terrafit`. docs/model-format.md describes the layout."""

from __future__ import annotations

import importlib
import pkgutil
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
from .models.records import from_record
from .opening import PathLike, open_input, size_of
from .safe_output import safe_output
from .version import writer_name

_FORMAT = "terrafit model"
_FORMAT_VERSION = 1
_TEXT_FIELDS = ("writer", "crs", "projection", "target_crs", "target_projection")


@dataclass(frozen=True, eq=False)
class StoredModel:
    """A fitted `model` of some `kind`, with what is needed to use it again.

    `crs` is the data's, as WKT, or empty. If it is in degrees, `projection` is the planar CRS of
    the model's coordinates. A transformation has the same pair for its target frame.
    """

    kind: str
    model: Any
    crs: str = ""
    projection: str = ""
    target_crs: str = ""
    target_projection: str = ""
    settings: Mapping[str, Any] = field(default_factory=dict)
    writer: str = field(default_factory=writer_name)


def save_model(path: PathLike, stored: StoredModel) -> None:
    """Write a model file. An older file of that name stays whole if this fails."""
    codec = _codec(stored.kind)
    document = {
        "format": _FORMAT,
        "format_version": _FORMAT_VERSION,
        "kind": stored.kind,
        "kind_version": codec.VERSION,
        **{name: getattr(stored, name) for name in _TEXT_FIELDS},
        "settings": stored.settings,
        "content": codec.encode(stored.model),
    }
    with safe_output(path) as aside:
        write_archive(aside, document)


def load_model(path: PathLike, kinds: Collection[str] | None = None) -> StoredModel:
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
                **{name: from_record(str, document[name]) for name in _TEXT_FIELDS},
            )


def is_model_file(path: PathLike) -> bool:
    """Whether the file is a ZIP, as model files are and other transformation files are not."""
    with open_input(path) as file:
        return file.read(4) == b"PK\x03\x04"


def _kind_and_version(path: PathLike, document: dict[str, Any]) -> tuple[str, int]:
    with _blaming(path):
        newer = from_record(int, document["format_version"]) > _FORMAT_VERSION
        if not newer:
            kind = from_record(str, document["kind"])
            version = from_record(int, document["kind_version"])
    known = {module.name for module in pkgutil.iter_modules(models.__path__)}
    if newer or kind not in known or kind.startswith("_") or version > _codec(kind).VERSION:
        raise InputError(
            f"{path} was written by a newer terrafit than this one ({writer_name()}). "
            "Update the plugin to open it."
        )
    return kind, version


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
