"""Text files whose fields stand in fixed columns, as FINELTRA's and LTOP's do."""

from __future__ import annotations

import re

from ...core.errors import InputError

FIELD_WIDTH = 12
_NUMBER = re.compile(r"[-+]?(\d{1,3}(['’]\d{3})+|\d+)([.,]\d*)?")


def split_lines(text: str) -> list[str]:
    """With their endings. Unlike `str.splitlines`, only CR and LF end a line."""
    return re.findall(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+", text)


def coordinate(field: str) -> float | None:
    """The number in a field, with a decimal point or comma; None if it holds anything else."""
    field = field.strip()
    if not _NUMBER.fullmatch(field):
        return None
    return float(re.sub("['’]", "", field).replace(",", "."))


def coordinate_field(value: float, decimals: int) -> str:
    """Right-aligned, with fewer decimals if it must, but not fewer than three."""
    for places in range(decimals, 2, -1):
        text = f"{value:{FIELD_WIDTH}.{places}f}"
        if len(text) == FIELD_WIDTH:
            return text
    raise InputError(
        f"The coordinate {value:.3f} does not fit in the format's {FIELD_WIDTH} columns. "
        "Choose another format."
    )
