"""The CRS of a LAS file, which is either WKT or a set of GeoTIFF keys."""

from __future__ import annotations

import re
import struct
from dataclasses import replace

from .header import WKT_FLAG, LasHeader, Record

_PROJECTION = b"LASF_Projection"
_WKT, _KEYS, _DOUBLES = (_PROJECTION, 2112), (_PROJECTION, 34735), (_PROJECTION, 34736)
_LIBLAS_WKT = (b"liblas", 2112)

_MODEL, _GEOGRAPHIC, _PROJECTED, _NAMED_PROJECTION, _METHOD = 1024, 2048, 3072, 3074, 3075
_SEMI_MAJOR, _INVERSE_FLATTENING, _UNIT, _VERTICAL, _VERTICAL_UNIT = 2057, 2059, 3076, 4096, 4099
_METHODS = {1: "tmerc", 8: "lcc", 9: "lcc", 10: "laea", 11: "aea", 16: "sterea"}
_ANGLES_AND_SCALE = {
    "lat_1": (3078,),
    "lat_2": (3079,),
    "lon_0": (3080, 3084, 3088),
    "lat_0": (3081, 3085, 3089),
    "k_0": (3092, 3093),
}
_FALSE_ORIGIN = {"x_0": (3082, 3086), "y_0": (3083, 3087)}
_METRES = {9001: 1.0, 9002: 0.3048, 9003: 1200 / 3937}
_DATUMS = {4326: "+datum=WGS84", 4269: "+datum=NAD83", 4267: "+datum=NAD27", 4258: "+ellps=GRS80"}
_NAVD88_IN_FEET = {9002: 8228, 9003: 6360}


def crs_of(header: LasHeader) -> str:
    """WKT, "EPSG:code", "EPSG:code+vertical code" or a PROJ string; empty if there is none."""
    wkt = header.find(_WKT) or header.find(_LIBLAS_WKT)
    text = wkt.split(b"\0")[0].decode(errors="replace").strip()
    # Only true WKT may pass: GDAL would take other text as a file or an address to open.
    if not re.match(r"[A-Z_]+ ?\[", text):
        text = ""
    keys = _geo_keys(header)
    if text and (header.fields["global_encoding"] & WKT_FLAG or not _code(keys, _PROJECTED)):
        return text
    return _crs_from_keys(keys) or text


def crs_warning(header: LasHeader) -> str:
    """What the keys say that `crs_of` cannot pass on, as the rest of a sentence."""
    keys = _geo_keys(header)
    if not crs_of(header) and (_METHOD in keys or _NAMED_PROJECTION in keys):
        return "describes a projection of its own, which is not understood. Set its CRS by hand."
    across, up = (_METRES.get(int(keys.get(key, 0))) for key in (_UNIT, _VERTICAL_UNIT))
    if across and up and abs(across - up) > 0.1:
        units = ("feet", "metres") if up < across else ("metres", "feet")
        return "has its heights in {} but its positions in {}. They are not converted.".format(
            *units
        )
    return ""


def with_crs(header: LasHeader, crs: str) -> LasHeader:
    """The header under another CRS, or none. Its height system stays unless `crs` names one."""
    codes = _codes(crs)
    is_wkt = "[" in crs
    records: list[Record] = []
    as_keys = codes is not None and (header.point_format < 6 or not is_wkt)
    if codes and as_keys:
        records.append(_key_record(*codes, crs, _geo_keys(header)))
    elif is_wkt:
        vertical = _node(crs_of(header), "VERT_CS")
        if vertical and crs.startswith(("PROJCS", "GEOGCS")):
            crs = f'COMPD_CS["unnamed",{crs},{vertical}]'
        records.append(Record(*_WKT, crs.encode() + b"\0", b"OGC coordinate system WKT"))
    fields = header.fields.copy()
    flag = WKT_FLAG if not as_keys and header.minor_version >= 4 else 0
    fields["global_encoding"] = int(fields["global_encoding"]) & ~WKT_FLAG | flag

    def others(old: tuple[Record, ...]) -> tuple[Record, ...]:
        return tuple(r for r in old if r.user != _PROJECTION and r.key != _LIBLAS_WKT)

    return replace(
        header,
        fields=fields,
        records=(*records, *others(header.records)),
        extended_records=others(header.extended_records),
    )


def _geo_keys(header: LasHeader) -> dict[int, float]:
    directory, doubles = header.find(_KEYS)[8:], header.find(_DOUBLES)
    keys: dict[int, float] = {}
    for key, place, _, value in struct.iter_unpack("<4H", directory[: len(directory) // 8 * 8]):
        if place == 0:
            keys[key] = value
        elif place == _DOUBLES[1] and 8 * value + 8 <= len(doubles):
            (number,) = struct.unpack_from("<d", doubles, 8 * value)
            if abs(number) < 1e12:
                keys[key] = number
    return keys


def _code(keys: dict[int, float], key: int) -> int:
    """An EPSG code, or 0 where the key is missing or says "user-defined"."""
    return int(keys[key]) if 1024 <= keys.get(key, 0) < 32767 else 0


def _crs_from_keys(keys: dict[int, float]) -> str:
    projected = keys.get(_MODEL) == 1 or _PROJECTED in keys or _METHOD in keys
    code = _code(keys, _PROJECTED if projected and keys.get(_MODEL) != 2 else _GEOGRAPHIC)
    if not code:
        return _proj_string(keys)
    vertical = _code(keys, _VERTICAL)
    if 5101 <= vertical <= 5106:  # GeoTIFF 1.0 gave the datum's code
        vertical += 600
    if vertical == 5703:
        vertical = _NAVD88_IN_FEET.get(int(keys.get(_VERTICAL_UNIT, 0)), vertical)
    ellipsoidal = 5001 <= vertical <= 5033
    return f"EPSG:{code}+{vertical}" if vertical and not ellipsoidal else f"EPSG:{code}"


def _proj_string(keys: dict[int, float]) -> str:
    datum = _DATUMS.get(_code(keys, _GEOGRAPHIC))
    if not datum and keys.get(_SEMI_MAJOR) and keys.get(_INVERSE_FLATTENING):
        datum = f"+a={keys[_SEMI_MAJOR]} +rf={keys[_INVERSE_FLATTENING]}"
    metres = _METRES.get(int(keys.get(_UNIT, 9001)))
    if not datum or not metres:
        return ""
    hemisphere, zone = divmod(_code(keys, _NAMED_PROJECTION), 100)
    if hemisphere in (160, 161) and 1 <= zone <= 60:
        parts = [f"+proj=utm +zone={zone}" + (" +south" if hemisphere == 161 else "")]
    elif keys.get(_METHOD) in _METHODS:
        parts = [f"+proj={_METHODS[int(keys[_METHOD])]}"]
        if keys[_METHOD] == 9:  # the one standard parallel is the origin's
            keys = {**keys, 3078: keys.get(3081, 0)}
        for parameters, factor in ((_ANGLES_AND_SCALE, 1.0), (_FALSE_ORIGIN, metres)):
            for name, places in parameters.items():
                parts += [f"+{name}={keys[key] * factor}" for key in places if key in keys][:1]
    else:
        return ""
    return " ".join([*parts, datum, f"+to_meter={metres}", "+no_defs +type=crs"])


def _node(wkt: str, *names: str) -> str:
    """The first node of one of these names, with all that it holds."""
    start = re.search(rf"\b(?:{'|'.join(names)}) ?\[", wkt)
    if start:
        depth = 0
        for token in re.finditer(r'"[^"]*"|[][]', wkt[start.start() :]):
            depth += {"[": 1, "]": -1}.get(token[0], 0)
            if not depth:
                return wkt[start.start() : start.start() + token.end()]
    return ""


def _own_code(node: str) -> int:
    found = re.search(r'(?:AUTHORITY|ID) ?\["EPSG", ?"?(\d{1,9})"?\]\s*\]$', node)
    return int(found[1]) if found and int(found[1]) < 32767 else 0


def _codes(crs: str) -> tuple[int, int] | None:
    """The horizontal and the vertical EPSG code (0 for none), if keys can express the CRS."""
    short = re.fullmatch(r"EPSG:(\d+)(?:\+(\d+))?", crs, re.IGNORECASE)
    if short:
        codes = int(short[1]), int(short[2] or 0)
        return codes if max(codes) < 32767 else None
    horizontal = _own_code(_node(crs, "PROJCS", "PROJCRS", "GEOGCS", "GEOGCRS"))
    vertical = _node(crs, "VERT_CS", "VERTCRS")
    if not horizontal or (vertical and not _own_code(vertical)):
        return None
    return horizontal, _own_code(vertical)


def _key_record(horizontal: int, vertical: int, crs: str, old: dict[int, float]) -> Record:
    geographic = "PROJ" not in crs if "[" in crs else 4000 <= horizontal < 5000
    keys = (
        {_MODEL: 2, _GEOGRAPHIC: horizontal} if geographic else {_MODEL: 1, _PROJECTED: horizontal}
    )
    if vertical:
        keys[_VERTICAL] = vertical
    else:
        keys.update(
            {key: _code(old, key) for key in (_VERTICAL, _VERTICAL_UNIT) if _code(old, key)}
        )
    entries = [(1, 1, 0, len(keys)), *((key, 0, 1, keys[key]) for key in sorted(keys))]
    data = b"".join(struct.pack("<4H", *entry) for entry in entries)
    return Record(*_KEYS, data, b"GeoTIFF keys")
