"""Files to arrays and back, without QGIS.

The names in `__all__` are the public API, and stay as they are. The modules may change.
`PointFile` and `StoredModel` are results: their fields are promised, their constructors are not.
"""

from .model_file import StoredModel, load_model, save_model
from .points.reading import PointFile, read_points

__all__ = ["PointFile", "StoredModel", "load_model", "read_points", "save_model"]
