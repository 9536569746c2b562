"""NumPy's matrix products on its own BLAS, also inside QGIS.

On Debian, QGIS loads GSL's unoptimised CBLAS first, and the dynamic linker then binds NumPy to
that. Runs take several times as long. QGIS imports NumPy before any plugin loads, so the binding
can only be mended afterwards, in NumPy's table of imported functions.
"""

from __future__ import annotations

import ctypes
import os
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

_ROUTINES = [
    f"cblas_{precision}{name}"
    for precision in "sd"
    for name in ("gemm", "gemv", "syrk", "dot", "axpy")
]
_NUMPY_CORES = ("numpy._core._multiarray_umath", "numpy.core._multiarray_umath")

ADVICE = (
    "NumPy is using GSL's slow matrix routines, which QGIS has loaded. terrafit runs several "
    "times faster if you start QGIS with: LD_PRELOAD=libblas.so.3 qgis"
)


def use_numpys_blas() -> bool:
    """Point what is bound to GSL at the BLAS that NumPy was built for. False if that fails."""
    mended = True
    for table, rows, address in misbound():
        if table.flags.writeable:
            table[rows] = address
        else:
            mended = False
    return mended


def misbound() -> Iterator[tuple[np.ndarray, np.ndarray, int]]:
    """Words of NumPy's memory, those that hold a routine of GSL, and its right address."""
    files = (getattr(sys.modules.get(name), "__file__", "") for name in _NUMPY_CORES)
    core = next((os.path.realpath(file) for file in files if file.endswith(".so")), None)
    if sys.platform != "linux" or core is None:
        return
    try:
        gsl, own = (ctypes.CDLL(name, os.RTLD_NOLOAD) for name in ("libgslcblas.so.0", core))
        pairs = [(_address(gsl, name), _address(own, name)) for name in _ROUTINES]
        tables = list(_data_of(core))
    except (OSError, AttributeError):  # GSL is not loaded, or NumPy's BLAS has names of its own
        return
    for slow, right in pairs:
        for table in tables if slow != right else ():
            if len(rows := np.flatnonzero(table == np.uintp(slow))):
                yield table, rows, right


def _address(library: ctypes.CDLL, name: str) -> int:
    return ctypes.cast(getattr(library, name), ctypes.c_void_p).value or 0


def _data_of(library: str) -> Iterator[np.ndarray]:
    """A loaded library's data, as words that are writeable where its pages are."""
    for line in os.fsdecode(Path("/proc/self/maps").read_bytes()).splitlines():
        span, rights, *_ = line.split()
        if line.endswith(f" {library}") and rights in ("r--p", "rw-p"):
            start, end = (int(address, 16) for address in span.split("-"))
            memory = (ctypes.c_char * (end - start)).from_address(start)
            words = np.frombuffer(memoryview(memory), np.uintp)
            words.flags.writeable = rights == "rw-p"
            yield words
