"""A command's outputs: checked first, written aside, and moved into place only on success."""

from __future__ import annotations

import shutil
from collections.abc import Iterable, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from ..core.errors import InputError
from ..core.work import Work
from ..formats.safe_output import check_writable, refuse_overwriting, safe_output, stale_sidecars
from ..jobs.gridding import GridPlan
from .rasters import RasterioWriter


class Outputs:
    """`cleanup` moves the files into place when it closes without an exception."""

    def __init__(
        self, files: dict[str, Path], inputs: Iterable[Path], work: Work, cleanup: ExitStack
    ) -> None:
        if not files:
            raise InputError("No output is named. Name one, such as with -o.")
        refuse_overwriting(files.values(), inputs)
        for path in files.values():
            check_writable(path)
        self.files, self._work, self._cleanup = files, work, cleanup
        self._aside: dict[str, Path] = {}
        self._rasters: list[RasterioWriter] = []
        self._stale: list[Path] = []
        self._folders: list[Path] = []

    def rename(self, name: str, other: str) -> None:
        """Let a file be another output, unless that is named too."""
        if name in self.files and other not in self.files:
            self.files[other] = self.files.pop(name)

    def keep_until_done(self, folder: Path) -> None:
        """A folder of terrafit's own, which outlasts a failure if it holds anything."""

        def remove_if_empty() -> None:
            with suppress(OSError):
                folder.rmdir()

        self._folders.append(folder)
        self._cleanup.callback(remove_if_empty)

    def path(self, name: str) -> Path | None:
        if name in self.files and name not in self._aside:
            self._aside[name] = self._cleanup.enter_context(safe_output(self.files[name]))
        return self._aside.get(name)

    def raster(
        self, name: str, plan: GridPlan, bands: Sequence[str], dtype: str
    ) -> RasterioWriter | None:
        path = self.path(name)
        if path is None:
            return None
        writer = RasterioWriter(path, plan.grid, plan.frame.crs, bands, dtype)
        self._rasters.append(writer)
        self._cleanup.callback(writer.abandon)
        return writer

    def close(self) -> None:
        for writer in self._rasters:
            writer.close()
        for name, aside in self._aside.items():
            self._stale += stale_sidecars(self.files[name], aside)

    def tidy(self) -> None:
        """Once the files are in place."""
        for path in self._stale:
            try:
                path.unlink(missing_ok=True)
            except OSError:
                self._work.warn(f"{path} describes an older file. Delete it.")
        for folder in self._folders:
            shutil.rmtree(folder, ignore_errors=True)
        for name, path in self.files.items():
            if name in self._aside:
                self._work.info(f"Wrote {path}.")
            else:
                self._work.warn(f"{path} is not written, since there is nothing to put in it.")
