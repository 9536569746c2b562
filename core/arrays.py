"""Names for the array types in signatures."""

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Floats = NDArray[Any]
    Integers = NDArray[Any]
    Flags = NDArray[Any]
else:  # NumPy 1.20, on older macOS builds of QGIS, has no NDArray
    Floats = Integers = Flags = np.ndarray
