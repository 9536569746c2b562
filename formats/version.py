"""The version of terrafit, which the files that it writes name."""

from __future__ import annotations

import re
from functools import lru_cache
from pathlib import Path


@lru_cache(maxsize=1)
def writer_name() -> str:
    """Such as "terrafit 1.0.0"."""
    try:
        metadata = (Path(__file__).parents[1] / "metadata.txt").read_text(encoding="utf-8")
    except OSError:
        return "terrafit"
    found = re.search(r"^version\s*=\s*(\S+)", metadata, re.MULTILINE)
    return f"terrafit {found[1]}" if found else "terrafit"
