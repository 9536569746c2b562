"""Parameters, and the groups of them that algorithms share. Labels and help are translated here."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Union

from qgis.core import (
    QgsProcessing,
    QgsProcessingOutputDefinition,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterDistance,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterPointCloudLayer,
    QgsProcessingParameterRasterDestination,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
    QgsProviderRegistry,
)

from .translation import tr

Declared = Union[QgsProcessingParameterDefinition, QgsProcessingOutputDefinition]

POINT = QgsProcessing.SourceType.TypeVectorPoint
LINE = QgsProcessing.SourceType.TypeVectorLine
POLYGON = QgsProcessing.SourceType.TypeVectorPolygon
ANY_GEOMETRY = QgsProcessing.SourceType.TypeVectorAnyGeometry
TABLE = QgsProcessing.SourceType.TypeVector

MODEL_FILES = "terrafit models (*.terrafit)"
_Flag = QgsProcessingParameterDefinition.Flag
_Number = QgsProcessingParameterNumber.Type


def layer(name: str, label: str, *kinds: Any, optional: bool = False, **more: Any) -> Declared:
    types = list(kinds or [ANY_GEOMETRY])
    return _finish(
        QgsProcessingParameterFeatureSource(name, tr(label), types, optional=optional), **more
    )


def raster(name: str, label: str, optional: bool = False, **more: Any) -> Declared:
    return _finish(QgsProcessingParameterRasterLayer(name, tr(label), optional=optional), **more)


def field(
    name: str,
    label: str,
    parent: str = "INPUT",
    numeric: bool = False,
    multiple: bool = False,
    optional: bool = False,
    **more: Any,
) -> Declared:
    """Leave `numeric` off where numbers held as text, as in a loaded CSV, should be offered."""
    types = QgsProcessingParameterField.DataType
    parameter = QgsProcessingParameterField(
        name, tr(label), None, parent, types.Numeric if numeric else types.Any, multiple, optional
    )
    return _finish(parameter, **more)


def file(
    name: str, label: str, file_filter: str = "", optional: bool = False, **more: Any
) -> Declared:
    parameter = QgsProcessingParameterFile(
        name, tr(label), optional=optional, fileFilter=tr(file_filter)
    )
    return _finish(parameter, **more)


def files(name: str, label: str, optional: bool = False, **more: Any) -> Declared:
    kind = QgsProcessing.SourceType.TypeFile
    return _finish(
        QgsProcessingParameterMultipleLayers(name, tr(label), kind, optional=optional), **more
    )


def crs(name: str, label: str, optional: bool = True, **more: Any) -> Declared:
    return _finish(QgsProcessingParameterCrs(name, tr(label), optional=optional), **more)


def choice(
    name: str, label: str, options: Sequence[str], default: int = 0, **more: Any
) -> Declared:
    shown = [text[:1].upper() + text[1:] for text in map(tr, options)]
    return _finish(QgsProcessingParameterEnum(name, tr(label), shown, False, default), **more)


def number(name: str, label: str, default: float | None = None, **more: Any) -> Declared:
    """Optional if it has no default. Takes `minimum` and `maximum`, as do integers and lengths."""
    return _bounded(QgsProcessingParameterNumber(name, tr(label), _Number.Double, default), **more)


def integer(name: str, label: str, default: int | None = None, **more: Any) -> Declared:
    return _bounded(QgsProcessingParameterNumber(name, tr(label), _Number.Integer, default), **more)


def length(
    name: str, label: str, default: float | None = None, parent: str = "INPUT", **more: Any
) -> Declared:
    """In the units of the CRS, which the dialog takes from the layer `parent`."""
    more.setdefault("minimum", 0.0)
    return _bounded(QgsProcessingParameterDistance(name, tr(label), default, parent), **more)


def flag(name: str, label: str, default: bool = False, **more: Any) -> Declared:
    return _finish(QgsProcessingParameterBoolean(name, tr(label), default), **more)


def text(name: str, label: str, default: str = "", optional: bool = True, **more: Any) -> Declared:
    return _finish(
        QgsProcessingParameterString(name, tr(label), default or None, optional=optional), **more
    )


def raster_output(
    name: str, label: str, optional: bool = False, by_default: bool = True, **more: Any
) -> Declared:
    return _finish(
        QgsProcessingParameterRasterDestination(name, tr(label), None, optional, by_default), **more
    )


def vector_output(
    name: str,
    label: str,
    kind: Any = POINT,
    optional: bool = False,
    by_default: bool = True,
    **more: Any,
) -> Declared:
    return _finish(
        QgsProcessingParameterFeatureSink(name, tr(label), kind, None, optional, by_default), **more
    )


def file_output(
    name: str,
    label: str,
    file_filter: str,
    optional: bool = False,
    by_default: bool = True,
    **more: Any,
) -> Declared:
    parameter = QgsProcessingParameterFileDestination(
        name, tr(label), tr(file_filter), None, optional, by_default
    )
    return _finish(parameter, **more)


def number_output(name: str, label: str) -> Declared:
    return QgsProcessingOutputNumber(name, tr(label))


def text_output(name: str, label: str) -> Declared:
    return QgsProcessingOutputString(name, tr(label))


def points(label: str = "Points") -> list[Declared]:
    """Survey points, from a layer or from files."""
    return [*_point_source("INPUT", "", label), *_reading_options()]


def point_pair(first: str, first_label: str, second: str, second_label: str) -> list[Declared]:
    """Two surveys, each from a layer or from files."""
    fallback = "Taken for a survey whose own field is left empty."
    return [
        *_point_source(first, f"{first}_", first_label, fields_advanced=True),
        *_point_source(second, f"{second}_", second_label, fields_advanced=True),
        text("Z_FIELD", "Height field of both layers", help=fallback, advanced=True),
        text("SIGMA_FIELD", "Standard deviation field of both", help=fallback, advanced=True),
        *_reading_options(),
    ]


def grid() -> list[Declared]:
    extent = QgsProcessingParameterExtent("EXTENT", tr("Extent"), optional=True)
    return [
        number(
            "CELL_SIZE",
            "Cell size, in CRS units (not set: from the point spacing)",
            minimum=0.0,
            help="The grid's edges lie on whole multiples of it. Values stand at cell centres.",
        ),
        _finish(extent, "By default, that of the data.", advanced=True),
        layer("MASK", "Only inside these polygons", POLYGON, optional=True, advanced=True),
        number(
            "MAX_DISTANCE",
            "Greatest distance from a point, in CRS units",
            minimum=0.0,
            help="Cells farther from any point stay empty. By default the data's outline and its "
            "ordinary voids are filled.",
            advanced=True,
        ),
    ]


def seed() -> Declared:
    about = "The same seed gives the same result."
    return integer("SEED", "Random seed", 0, minimum=0, help=about, advanced=True)


def threads() -> Declared:
    about = "The result is the same for any number."
    label = "Threads (0: one for each core)"
    return integer("THREADS", label, 0, minimum=0, maximum=256, help=about, advanced=True)


def report() -> Declared:
    return file_output("REPORT", "Report", "HTML files (*.html)", optional=True)


def model(
    name: str = "MODEL", label: str = "Model file", file_filter: str = MODEL_FILES, **more: Any
) -> Declared:
    return file(name, label, file_filter, **more)


def output_model(
    optional: bool = True, by_default: bool = False, label: str = "Model file", **more: Any
) -> Declared:
    return file_output(
        "OUTPUT_MODEL", label, MODEL_FILES, optional, by_default or not optional, **more
    )


def _point_source(
    name: str, prefix: str, label: str, fields_advanced: bool = False
) -> list[Declared]:
    def titled(parameter: Declared) -> Declared:
        parameter.setDescription(f"{tr(label)}: {parameter.description()}")
        return parameter

    cloud = QgsProcessingParameterPointCloudLayer(
        f"{name}_CLOUD", tr("or a point-cloud layer"), optional=True
    )
    if not {"pdal", "copc"} & set(QgsProviderRegistry.instance().providerList()):
        cloud.setFlags(cloud.flags() | _Flag.FlagHidden)
    vertices = "Points, or the vertices of lines and polygons. Lines do not act as breaklines."
    source = [
        layer(name, "layer", optional=True, help=vertices),
        files(
            f"{name}_FILES",
            "or files (LAS, LAZ, XYZ, CSV, PLY, GeoTIFF)",
            optional=True,
            help="Several files are read as one survey.",
        ),
        cloud,
        field(
            f"{prefix}Z_FIELD",
            "height field (empty: the geometry's Z)",
            name,
            optional=True,
            advanced=fields_advanced,
        ),
        field(
            f"{prefix}SIGMA_FIELD",
            "standard deviation field",
            name,
            optional=True,
            help="Of each height, in its units. Without it, the noise is estimated from the data.",
            advanced=True,
        ),
    ]
    return [titled(parameter) for parameter in source]


def _reading_options() -> list[Declared]:
    return [
        text(
            "CLASSES",
            "LAS classes, such as 2,9",
            help="By default the ground (2) if the files have any, or else all.",
            advanced=True,
        ),
        crs("CRS", "CRS of data that names none", advanced=True),
        text(
            "COLUMNS",
            "Columns of text files: east, north, height",
            help="Names or numbers from 1, such as 2,3,4. A fourth is the standard deviation. "
            "By default they are recognised, and the log says which were taken.",
            advanced=True,
        ),
    ]


def _bounded(
    parameter: Declared,
    minimum: float | None = None,
    maximum: float | None = None,
    optional: bool = False,
    **more: Any,
) -> Declared:
    if optional or parameter.defaultValue() is None:
        parameter.setFlags(parameter.flags() | _Flag.FlagOptional)
    if minimum is not None:
        parameter.setMinimum(minimum)
    if maximum is not None:
        parameter.setMaximum(maximum)
    return _finish(parameter, **more)


def _finish(parameter: Declared, help: str = "", advanced: bool = False) -> Declared:
    parameter.setHelp(tr(help))
    if advanced:
        parameter.setFlags(parameter.flags() | _Flag.FlagAdvanced)
    return parameter
