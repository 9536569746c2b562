"""Which columns of a table hold east, north and height."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from ...core.errors import InputError
from ...core.wording import quoted, quoted_list
from ..opening import PathLike

HOW_TO_CHOOSE = "Set the columns as east, north and height, by name or number, such as 2,3,4."

_LONGITUDE = {"lon", "long", "lng", "longitude", "lange", "laenge", "langengrad", "longitudine"}
_LATITUDE = {"lat", "latitude", "breite", "breitengrad", "latitudine"}
_AXES = (
    (
        {"e", "east", "easting", "eastings", "ost", "ostwert", "est", "este", "rechts"}
        | {"rechtswert", "rw"},
        {"n", "north", "northing", "northings", "nord", "nordwert", "norte", "hoch"}
        | {"hochwert", "hw"},
    ),
    ({"x"}, {"y"}),
    (_LONGITUDE, _LATITUDE),
)
_HEIGHTS = (
    {"z"},
    {"h", "height", "hohe", "hoehe", "altitude", "alt", "elevation", "elev", "ele", "hauteur"}
    | {"altitudine", "quota", "altezza", "kote", "cote", "cota", "rl"},
)
_FILLERS = {"m", "ft", "us", "ftus", "feet", "metres", "meters", "meter", "deg", "dd", "in", "u"}
_FILLERS |= {"point", "pos", "position", "mum", "muem", "masl"}
_ERRORS = {"sigma", "sd", "std", "stdev", "s", "d", "err", "error", "rms", "var", "normal", "delta"}
_IDS = {"id", "fid", "oid", "objectid", "no", "nr", "n", "num", "number", "nummer", "numero"}
_IDS |= {"pt", "punkt", "punktnummer", "pnr", "name", "code", "index"}


@dataclass(frozen=True)
class Columns:
    """A user's choice: each a header name or a number from 1, or empty to have it recognised."""

    x: str = ""
    y: str = ""
    z: str = ""
    sigma: str = ""


def parse_columns(text: str) -> Columns | None:
    """From "east, north, height", with the standard deviation as an optional fourth."""
    if not text.strip():
        return None
    parts = [
        part.strip()
        for part in re.split(r"[,;]" if re.search("[,;]", text) else r"\s+", text.strip())
    ]
    if not 2 <= len(parts) <= 4:
        raise InputError(f"The columns {quoted(text)} are not understood. {HOW_TO_CHOOSE}")
    return Columns(*parts)


def find_column(wanted: str, names: Sequence[str], width: int, path: PathLike) -> int:
    """The index of a column that the user named or numbered."""
    for spelled in (str.strip, lambda name: name.strip().casefold(), _words):
        matches = [i for i, name in enumerate(names) if spelled(name) == spelled(wanted)]
        if len(matches) == 1 and spelled(wanted):
            return matches[0]
    if re.fullmatch(r"[0-9]{1,6}", wanted) and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    has = (
        f"Its columns are {quoted_list(names)}"
        if names
        else f"It has {width} columns without names"
    )
    raise InputError(f"{path} has no single column {quoted(wanted)}. {has}. {HOW_TO_CHOOSE}")


def named_axes(names: Sequence[str]) -> tuple[list[int], list[int]]:
    """The columns whose names say east, and those that say north. Plain names come first."""
    for strict in (True, False):
        for east, north in _AXES:
            found = _matching(names, east, strict), _matching(names, north, strict)
            if all(found):
                return found
    return [], []


def named_heights(names: Sequence[str]) -> list[int]:
    found = (_matching(names, words, strict) for strict in (True, False) for words in _HEIGHTS)
    return next(filter(None, found), [])


def names_degrees(name: str) -> bool:
    return bool(set(_words(name)) & _LONGITUDE)


def names_id(name: str) -> bool:
    return set(_words(name)) <= _IDS


def _matching(names: Sequence[str], known: set[str], strict: bool) -> list[int]:
    return [
        index
        for index, words in enumerate(map(set, map(_words, names)))
        if words & known and (words <= known if strict else not words & _ERRORS)
    ]


def _words(name: str) -> list[str]:
    """ "Höhe [m ü. M.]" gives ["hohe"], and "X_COORD" gives ["x"]."""
    name = unicodedata.normalize("NFKD", name[:200].casefold()).encode("ascii", "ignore").decode()
    name = re.sub(r"[(\[].*|[ck]oord[a-z]*", " ", name)
    return [word for word in re.findall(r"[a-z]+|\d+", name) if word not in _FILLERS]
