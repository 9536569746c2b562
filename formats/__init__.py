"""Files to arrays and back, without QGIS.

The names in `__all__` are the public API, and stay as they are. The modules may change.
"""

from .model_file import StoredModel, load_model, save_model
from .points.reading import PointFile, ReadOptions, read_point_files

__all__ = [
    "PointFile",
    "ReadOptions",
    "StoredModel",
    "load_model",
    "read_point_files",
    "save_model",
]
