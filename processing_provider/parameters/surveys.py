"""Survey points from a layer or from files, and the grid that is made of them."""

from __future__ import annotations

from .. import parameters as p
from ..translation import tr


def points(label: str = "Points") -> list[p.Declared]:
    """Survey points, from a layer or from files."""
    return [*_point_source("INPUT", "", label), *_reading_options()]


def point_pair(first: str, first_label: str, second: str, second_label: str) -> list[p.Declared]:
    """Two surveys, each from a layer or from files."""
    fallback = "Taken for a survey whose own field is left empty."
    return [
        *_point_source(first, f"{first}_", first_label, fields_advanced=True),
        *_point_source(second, f"{second}_", second_label, fields_advanced=True),
        p.text("Z_FIELD", "Height field of both layers", help=fallback, advanced=True),
        p.text("SIGMA_FIELD", "Standard deviation field of both", help=fallback, advanced=True),
        *_reading_options(),
    ]


def grid() -> list[p.Declared]:
    return [
        p.number(
            "CELL_SIZE",
            "Cell size, in CRS units (not set: from the point spacing)",
            minimum=0.0,
            help="The grid's edges lie on whole multiples of it. Values stand at cell centres.",
        ),
        p.extent("EXTENT", "Extent", help="By default, that of the data.", advanced=True),
        p.layer("MASK", "Only inside these polygons", p.POLYGON, optional=True, advanced=True),
        p.number(
            "MAX_DISTANCE",
            "Greatest distance from a point, in CRS units",
            minimum=0.0,
            help="Cells farther from any point stay empty. By default the data's outline and its "
            "ordinary voids are filled.",
            advanced=True,
        ),
    ]


def _point_source(
    name: str, prefix: str, label: str, fields_advanced: bool = False
) -> list[p.Declared]:
    def titled(parameter: p.Declared) -> p.Declared:
        parameter.setDescription(f"{tr(label)}: {parameter.description()}")
        return parameter

    vertices = "Points, or the vertices of lines and polygons. Lines do not act as breaklines."
    source = [
        p.layer(name, "layer", optional=True, help=vertices),
        p.files(
            f"{name}_FILES",
            "or files (LAS, LAZ, XYZ, CSV, PLY, GeoTIFF)",
            optional=True,
            help="Several files are read as one survey.",
        ),
        p.point_cloud(f"{name}_CLOUD", "or a point-cloud layer"),
        p.field(
            f"{prefix}Z_FIELD",
            "height field (empty: the geometry's Z)",
            name,
            optional=True,
            advanced=fields_advanced,
        ),
        p.field(
            f"{prefix}SIGMA_FIELD",
            "standard deviation field",
            name,
            optional=True,
            help="Of each height, in its units. Without it, the noise is estimated from the data.",
            advanced=True,
        ),
    ]
    return [titled(parameter) for parameter in source]


def _reading_options() -> list[p.Declared]:
    return [
        p.text(
            "CLASSES",
            "LAS classes, such as 2,9",
            help="By default the ground (2) if the files have any, or else all.",
            advanced=True,
        ),
        p.fallback_crs(),
        p.text(
            "COLUMNS",
            "Columns of text files: east, north, height",
            help="Names or numbers from 1, such as 2,3,4. A fourth is the standard deviation. "
            "By default they are recognised, and the log says which were taken.",
            advanced=True,
        ),
    ]
