"""A command's options: the algorithm's parameters, under their names in lower case."""

from __future__ import annotations

import argparse
import enum
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .run import CommandRun


class Kind(enum.Enum):
    """The value is what stands for it in the help."""

    NUMBER = "NUMBER"
    INTEGER = "N"
    CHOICE = "CHOICE"
    FLAG = ""
    TEXT = "TEXT"
    FIELD = "FIELD"
    CRS = "CRS"
    EXTENT = "W,E,S,N"
    FILE = "FILE"
    LAYER = "LAYER"
    POINTS = "FILES"
    RASTER_OUTPUT = "FILE.tif"
    VECTOR_OUTPUT = "FILE.gpkg"
    FILE_OUTPUT = "PATH"


@dataclass(frozen=True)
class Option:
    """An option that is not `shared` has no parameter in QGIS, and is not named in reports."""

    name: str
    kind: Kind
    help: str
    default: Any = None
    choices: Sequence[str] = ()
    least: float = -math.inf
    most: float = math.inf
    advanced: bool = False
    required: bool = False
    shared: bool = True

    @property
    def flag(self) -> str:
        return "--" + self.name.lower().replace("_", "-")

    @property
    def is_output(self) -> bool:
        return self.kind in (Kind.RASTER_OUTPUT, Kind.VECTOR_OUTPUT, Kind.FILE_OUTPUT)

    def add_to(self, group: Any) -> None:
        """Its value stays None unless it is given."""
        flags = ["-o", self.flag] if self.name == "OUTPUT" else [self.flag]
        about = self.help + (f": {', '.join(self.choices)}" if self.choices else "")
        if self.default not in (None, False) or self.choices:
            shown = self.choices[self.default] if self.choices else self.default
            about += " (default: on)" if shown is True else f" (default: {shown})"
        how: dict[str, Any] = {"metavar": self.kind.value, "type": self._parse}
        if self.kind is Kind.FLAG:
            how = {"action": argparse.BooleanOptionalAction if self.default else "store_true"}
        elif self.kind is Kind.POINTS:
            flags.append(f"{self.flag}-files")
            how.update(nargs="+", action="extend")
        about = about.replace("%", "%%")
        group.add_argument(
            *flags, dest=self.name, default=None, required=self.required, help=about, **how
        )

    def _parse(self, text: str) -> Any:
        if self.kind is Kind.CHOICE:
            return self._choice(text)
        if self.kind not in (Kind.NUMBER, Kind.INTEGER):
            if not text.strip():
                raise argparse.ArgumentTypeError("it is empty")
            return text
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        whole = self.kind is Kind.INTEGER
        if not math.isfinite(value) or (whole and not value.is_integer()):
            wanted = "a whole number" if whole else "a number with a decimal point, such as 0.5"
            raise argparse.ArgumentTypeError(f"give {wanted}, not '{text}'")
        if not self.least <= value <= self.most:
            limit = f"least {self.least:g}" if value < self.least else f"most {self.most:g}"
            raise argparse.ArgumentTypeError(f"give at {limit}, not {text}")
        return int(value) if value.is_integer() else value

    def _choice(self, text: str) -> int:
        """By name, or by its number as in `qgis_process`."""
        typed = text.lower().replace("é", "e").replace(" ", "-").replace("_", "-")
        for index, name in enumerate(self.choices):
            if typed in (name, str(index)):
                return index
        raise argparse.ArgumentTypeError(f"give one of {', '.join(self.choices)}, not '{text}'")


@dataclass(frozen=True)
class Command:
    """The options that `bare` names can also be given without their flags, in that order."""

    name: str
    summary: str
    usage: str
    examples: str
    bare: Sequence[str]
    options: Sequence[Option]
    compute: Callable[[CommandRun], Mapping[str, Any]]


def _of(kind: Kind, name: str, about: str, default: Any = None, **more: Any) -> Option:
    return Option(name, kind, about, default, **more)


number = partial(_of, Kind.NUMBER)
integer = partial(_of, Kind.INTEGER)
text = partial(_of, Kind.TEXT)
field = partial(_of, Kind.FIELD)
crs = partial(_of, Kind.CRS)
file = partial(_of, Kind.FILE)
layer = partial(_of, Kind.LAYER)
raster_output = partial(_of, Kind.RASTER_OUTPUT)
vector_output = partial(_of, Kind.VECTOR_OUTPUT)
file_output = partial(_of, Kind.FILE_OUTPUT)


def flag(name: str, about: str, default: bool = False, **more: Any) -> Option:
    return Option(name, Kind.FLAG, about, default, **more)


def choice(name: str, about: str, names: str, default: int = 0, **more: Any) -> Option:
    return Option(name, Kind.CHOICE, about, default, names.split(), **more)


def points() -> list[Option]:
    return [*_point_source("INPUT", "", "the survey"), *_reading()]


def point_pair(first: str, first_label: str, second: str, second_label: str) -> list[Option]:
    return [
        *_point_source(first, f"{first}_", first_label),
        *_point_source(second, f"{second}_", second_label),
        field("Z_FIELD", "the height field of both layers", advanced=True),
        field("SIGMA_FIELD", "the standard deviation field of both layers", advanced=True),
        *_reading(),
    ]


def grid() -> list[Option]:
    return [
        number("CELL_SIZE", "in CRS units (default: from the point spacing)", least=0),
        Option("EXTENT", Kind.EXTENT, "west, east, south and north (default: the data's)"),
        layer("MASK", "only inside these polygons"),
        number(
            "MAX_DISTANCE",
            "cells farther from any point stay empty (default: the data's outline and its "
            "ordinary voids are filled)",
            least=0,
        ),
    ]


def blunders(default: int = 0, advanced: bool = True) -> Option:
    about = "what to do with points that their neighbours contradict"
    return choice("BLUNDERS", about, "flag down-weight", default, advanced=advanced)


SEED = integer("SEED", "the same seed gives the same result", 0, least=0, advanced=True)
THREADS = integer("THREADS", "0 is one for each core", 0, least=0, most=256, advanced=True)
REPORT = file_output("REPORT", "a report, as one HTML file")
OUTPUT_MODEL = file_output("OUTPUT_MODEL", "the model, as a .terrafit file")
CRS = crs("CRS", "of data that names none, such as EPSG:2056")


def _point_source(name: str, prefix: str, label: str) -> list[Option]:
    return [
        Option(name, Kind.POINTS, f"{label}: LAS, LAZ, XYZ, CSV, PLY, GeoTIFF, or one layer"),
        field(f"{prefix}Z_FIELD", f"the heights of {label} (default: Z)", advanced=bool(prefix)),
        field(f"{prefix}SIGMA_FIELD", "their standard deviations", advanced=bool(prefix)),
    ]


def _reading() -> list[Option]:
    return [
        text("CLASSES", "LAS classes, such as 2,9 (default: ground if there is any, else all)"),
        CRS,
        text("COLUMNS", "of text files: east,north,height[,sigma], by name or number from 1"),
    ]
