"""Write docs/algorithms.md from what the provider declares."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

TARGET = Path(__file__).resolve().parents[1] / "docs" / "algorithms.md"

_INTRODUCTION = """# Algorithm reference

`make docs` writes this page from the algorithms themselves. Scripts call one by its id, such as
`qgis_process run terrafit:dem`, and give a choice by its number. An advanced parameter is marked †.
[qgis.md](qgis.md) says what holds for all of them."""
_TYPES = {
    "source": "vector layer",
    "sink": "vector layer",
    "raster": "raster",
    "rasterDestination": "raster",
    "pointcloud": "point-cloud layer",
    "multilayer": "files",
    "fileDestination": "file",
    "enum": "choice",
    "boolean": "true or false",
    "distance": "length",
    "crs": "CRS",
    "string": "text",
    "outputNumber": "number",
    "outputString": "text",
}


def reference(provider: Any) -> str:
    groups = provider.by_group()
    contents = [f"- {group[0].group()}: {', '.join(map(_link, group))}" for group in groups]
    blocks = [_INTRODUCTION, "\n".join(contents)]
    for group in groups:
        blocks.append(f"## {group[0].group()}")
        for algorithm in group:
            blocks += _section(algorithm)
    return "\n\n".join(blocks) + "\n"


def _link(algorithm: Any) -> str:
    return f"[{algorithm.name()}](#{algorithm.name()})"


def _section(algorithm: Any) -> Iterator[str]:
    yield f"### {algorithm.name()}"
    yield f"**{algorithm.displayName()}**"
    yield from algorithm.shortHelpString().split("\n")
    inputs = [each for each in algorithm.parameterDefinitions() if not each.isDestination()]
    inputs.sort(key=_is_advanced)
    yield _table(("Parameter", "Type", "Default", "Meaning"), map(_input_row, inputs))
    files = algorithm.destinationParameterDefinitions()
    names = {each.name() for each in files}
    numbers = [each for each in algorithm.outputDefinitions() if each.name() not in names]
    rows = [
        (f"`{each.name()}`", _type(each) + ", optional" * _is_optional(each), _meaning(each))
        for each in files
    ]
    rows += [(f"`{each.name()}`", _type(each), each.description()) for each in numbers]
    yield _table(("Output", "Type", "Meaning"), rows)


def _input_row(definition: Any) -> tuple[str, ...]:
    value = definition.defaultValue()
    if isinstance(value, (bool, int, float, str)):
        default = f"{value:g}" if isinstance(value, float) else str(value).lower()
    else:
        default = "" if _is_optional(definition) else "required"
    name = f"`{definition.name()}`" + " †" * _is_advanced(definition)
    return name, _type(definition), default, _meaning(definition)


def _meaning(definition: Any) -> str:
    parts = [definition.description()]
    if definition.type() == "enum":
        parts.append("; ".join(f"`{i}` {label}" for i, label in enumerate(definition.options())))
    return "<br>".join(filter(None, [*parts, definition.help()]))


def _type(definition: Any) -> str:
    return _TYPES.get(definition.type(), definition.type())


def _is_advanced(definition: Any) -> bool:
    return bool(definition.flags() & definition.Flag.FlagAdvanced)


def _is_optional(definition: Any) -> bool:
    return bool(definition.flags() & definition.Flag.FlagOptional)


def _table(header: tuple[str, ...], rows: Any) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(c.replace("|", "\\|") for c in row) + " |" for row in lines)


if __name__ == "__main__":
    import headless

    with headless.provider() as loaded:
        TARGET.write_text(reference(loaded), encoding="utf-8")
    print(TARGET)
