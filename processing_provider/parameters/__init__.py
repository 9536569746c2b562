"""A parameter of each kind, with its label and help translated.

The modules beside this one hold the groups that several algorithms ask alike.
"""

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

from ..translation import tr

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


def point_cloud(name: str, label: str) -> Declared:
    """Optional, and hidden where QGIS cannot load such a layer."""
    parameter = QgsProcessingParameterPointCloudLayer(name, tr(label), optional=True)
    if not {"pdal", "copc"} & set(QgsProviderRegistry.instance().providerList()):
        parameter.setFlags(parameter.flags() | _Flag.FlagHidden)
    return parameter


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


def extent(name: str, label: str, **more: Any) -> Declared:
    return _finish(QgsProcessingParameterExtent(name, tr(label), optional=True), **more)


def choice(
    name: str, label: str, options: Sequence[str], default: int = 0, **more: Any
) -> Declared:
    shown = [text[:1].upper() + text[1:] for text in map(tr, options)]
    return _finish(QgsProcessingParameterEnum(name, tr(label), shown, False, default), **more)


def number(name: str, label: str, default: float | None = None, **more: Any) -> Declared:
    """Optional if it has no default. Takes `minimum` and `maximum`, as do integers."""
    return _bounded(QgsProcessingParameterNumber(name, tr(label), _Number.Double, default), **more)


def integer(name: str, label: str, default: int | None = None, **more: Any) -> Declared:
    return _bounded(QgsProcessingParameterNumber(name, tr(label), _Number.Integer, default), **more)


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


def fallback_crs() -> Declared:
    return crs("CRS", "CRS of data that names none", advanced=True)


def blunders(label: str = "Points that their neighbours contradict", **more: Any) -> Declared:
    return choice("BLUNDERS", label, ["Flag them", "Flag and down-weight them"], **more)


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


def _bounded(
    parameter: Declared,
    minimum: float | None = None,
    maximum: float | None = None,
    **more: Any,
) -> Declared:
    if parameter.defaultValue() is None:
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
