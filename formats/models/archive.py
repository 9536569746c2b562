"""A tree of plain values and arrays as a ZIP of one JSON document and `.npy` files."""

from __future__ import annotations

import json
import math
import os
import warnings
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import IO, Any

import numpy as np

from ...core.errors import InputError

DOCUMENT = "model.json"
MAX_DOCUMENT_BYTES = 32 * 2**20
MAX_ARRAY_BYTES = 8 * 2**30

_ARRAY_KINDS = "biufU"
_PIECE = 2**22


def write_archive(path: Path, tree: Mapping[str, Any]) -> None:
    """The same tree gives the same bytes."""
    arrays: dict[str, np.ndarray] = {}
    document = json.dumps(_without_arrays(tree, arrays), indent=1, allow_nan=False).encode()
    size = sum(array.nbytes + 256 for array in arrays.values())
    if len(document) > MAX_DOCUMENT_BYTES or size > MAX_ARRAY_BYTES:
        raise InputError(
            f"The model is too large for a model file (at most {MAX_ARRAY_BYTES >> 30} GB). "
            "Split the survey, or run without saving a model."
        )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(_entry(DOCUMENT), document)
        for name, array in arrays.items():
            with archive.open(_entry(name), "w", force_zip64=array.nbytes > 2**30) as member:
                np.lib.format.write_array(member, array, version=(1, 0), allow_pickle=False)


def read_document(archive: zipfile.ZipFile, file_size: int) -> Any:
    """The JSON document, once the archive is known to unpack to a sane size."""
    entry = archive.getinfo(DOCUMENT)
    unpacked = sum(other.file_size for other in archive.infolist())
    # Measurements hardly compress, so what unpacks to 20 times its size is no model.
    allowed = min(MAX_ARRAY_BYTES + MAX_DOCUMENT_BYTES, 20 * file_size + 2**21)
    if entry.file_size > MAX_DOCUMENT_BYTES or unpacked > allowed:
        raise ValueError(f"it would unpack to {unpacked / 2**20:,.0f} MB, which is beyond belief")
    for other in archive.infolist():
        if other.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("it is packed by an unknown method")
    with archive.open(entry) as member:
        return json.loads(member.read(entry.file_size + 1))


def with_arrays(node: Any, archive: zipfile.ZipFile, seen: set[str] | None = None) -> Any:
    """A part of the document, with the arrays that it names read from the archive."""
    seen = set() if seen is None else seen
    if isinstance(node, list):
        return [with_arrays(item, archive, seen) for item in node]
    if not isinstance(node, dict):
        return node
    if node.keys() == {"$float"}:
        return float(node["$float"])
    if node.keys() == {"$array"}:
        if node["$array"] in seen:  # or a small file could fill the memory
            raise ValueError("it names an array twice")
        seen.add(node["$array"])
        entry = archive.getinfo(node["$array"])
        with archive.open(entry) as member:
            return _read_array(member, entry.file_size)
    return {key: with_arrays(value, archive, seen) for key, value in node.items()}


def _entry(name: str) -> zipfile.ZipInfo:
    entry = zipfile.ZipInfo(name)  # undated and uncompressed
    entry.external_attr = 0o644 << 16
    return entry


def _without_arrays(node: Any, arrays: dict[str, np.ndarray]) -> Any:
    if isinstance(node, np.generic):
        node = node.item()
    if isinstance(node, np.ndarray):
        if node.dtype.kind not in _ARRAY_KINDS:
            raise TypeError(f"A model file cannot hold arrays of {node.dtype}.")
        name = f"arrays/{len(arrays)}.npy"
        arrays[name] = node
        return {"$array": name}
    if isinstance(node, Mapping):
        return {key: _without_arrays(value, arrays) for key, value in node.items()}
    if isinstance(node, (list, tuple)):
        return [_without_arrays(item, arrays) for item in node]
    if isinstance(node, float) and not math.isfinite(node):
        return {"$float": str(node)}
    return os.fspath(node) if isinstance(node, os.PathLike) else node


def _read_array(member: IO[bytes], size: int) -> np.ndarray:
    """Unlike `numpy.load`, this takes no memory on the word of the array's own header."""
    if np.lib.format.read_magic(member) != (1, 0):
        raise ValueError("an array has an unknown layout")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about headers of an old style
        shape, fortran_order, dtype = np.lib.format.read_array_header_1_0(member)
    if dtype.kind not in _ARRAY_KINDS or dtype.itemsize == 0:
        raise ValueError("an array holds something other than numbers or text")
    length = math.prod(shape) * dtype.itemsize
    if length != size - member.tell() or not all(0 <= side <= max(size, 2**16) for side in shape):
        raise ValueError("an array is not as long as it says")
    data = np.empty(length, np.uint8)
    for start in range(0, length, _PIECE):
        piece = member.read(_PIECE)
        if len(piece) != min(_PIECE, length - start):
            raise ValueError("an array is cut off")
        data[start : start + _PIECE] = np.frombuffer(piece, np.uint8)
    if dtype.kind == "U" and (data.view(dtype.str[0] + "u4") > 0x10FFFF).any():
        raise ValueError("an array holds broken text")
    array = data.view(dtype).reshape(shape, order="F" if fortran_order else "C")
    return array.astype(dtype.newbyteorder("="), copy=False)
