"""Layer styles. Each is a function of the layer, called when QGIS loads an output."""

from .common import Style, like
from .rasters import diverging, over_time, relief, sequential, shaded_relief, significance, variance
from .shifts import arrow_sets, arrows
from .vectors import categories, ellipses, floes, graduated, outline, specks, triangles, warped_grid

__all__ = [
    "Style",
    "arrow_sets",
    "arrows",
    "categories",
    "diverging",
    "ellipses",
    "floes",
    "graduated",
    "like",
    "outline",
    "over_time",
    "relief",
    "sequential",
    "shaded_relief",
    "significance",
    "specks",
    "triangles",
    "variance",
    "warped_grid",
]
