"""Build dist/terrafit.zip, for QGIS's "Install from ZIP", from an allow-list."""

from __future__ import annotations

import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FILES = ("__init__.py", "plugin.py", "metadata.txt", "LICENSE", "README.md")
FOLDERS = ("algorithms", "core", "formats", "jobs", "processing_provider", "ui", "i18n", "models")
SUFFIXES = (".py", ".svg", ".css", ".ts", ".model3")


def shipped_files() -> list[Path]:
    found = [ROOT / name for name in FILES if (ROOT / name).exists()]
    for folder in FOLDERS:
        found += [path for path in (ROOT / folder).rglob("[!.]*") if path.suffix in SUFFIXES]
    return sorted(found)


def build(target: Path) -> Path:
    target.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for path in shipped_files():
            archive.write(path, f"terrafit/{path.relative_to(ROOT).as_posix()}")
    return target


if __name__ == "__main__":
    built = build(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "dist" / "terrafit.zip")
    print(f"{built} ({built.stat().st_size / 1000:.0f} kB)")
