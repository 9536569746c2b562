"""NumPy in a process that has loaded GSL's CBLAS first, as QGIS does on Debian."""

import ctypes.util
import json
import os
import subprocess
import sys

import pytest

from terrafit.processing_provider.blas import misbound, use_numpys_blas

CHILD = """
import json
import numpy as np
from terrafit.processing_provider.blas import misbound, use_numpys_blas
before = [table.flags.writeable for table, _, _ in misbound()]
mended = use_numpys_blas()
errors = []
for kind in (np.float64, np.float32):
    a, b = np.random.default_rng(0).integers(-9, 9, (2, 60, 60))
    x, y = a.astype(kind), b.astype(kind)
    pairs = (x @ y, a @ b), (x @ x.T, a @ a.T), (x @ y[0], a @ b[0]), (x[0] @ y[0], a[0] @ b[0])
    errors += [float(np.abs(found - exact).max()) for found, exact in pairs]
print(json.dumps([before, mended, len(list(misbound())), max(errors)]))
"""


@pytest.mark.skipif(not ctypes.util.find_library("gslcblas"), reason="GSL is not installed")
def test_numpy_gets_its_own_blas_back_or_the_failure_is_known():
    environment = {**os.environ, "LD_PRELOAD": "libgslcblas.so.0"}
    printed = subprocess.check_output([sys.executable, "-c", CHILD], env=environment)
    before, mended, left, error = json.loads(printed)
    if not before:
        pytest.skip("this NumPy brings a BLAS with names of its own")
    assert left == before.count(False) and mended == (left == 0) and error == 0


def test_a_rightly_bound_numpy_is_left_alone(qgis_app):
    assert not list(misbound()) and use_numpys_blas()
