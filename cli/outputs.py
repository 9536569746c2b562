"""The command's outputs, and the folder in which it keeps blocks."""

from __future__ import annotations

import shutil
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

from ..core.errors import InputError
from ..core.work import Work
from ..jobs.gridding import GridPlan
from ..jobs.outputs import Outputs
from .rasters import RasterioWriter


class CommandOutputs(Outputs):
    def __init__(self, work: Work, cleanup: ExitStack) -> None:
        super().__init__(work, cleanup)
        self._folders: list[Path] = []

    def check(self, files: Mapping[str, Path], inputs: Iterable[Path]) -> None:
        if not files:
            raise InputError("No output is named. Name one, such as with -o.")
        self.files.update(files)
        self._check_files(inputs)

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

    def raster(
        self, name: str, plan: GridPlan, bands: Sequence[str], dtype: str
    ) -> RasterioWriter | None:
        path = self.path(name)
        if path is None:
            return None
        return self._keep(RasterioWriter(path, plan.grid, plan.frame.crs, bands, dtype))

    def tidy(self) -> None:
        """Once the files are in place."""
        self._remove_stale_sidecars()
        for folder in self._folders:
            shutil.rmtree(folder, ignore_errors=True)
        for name, path in self.files.items():
            if name in self._aside:
                self._work.info(f"Wrote {path}.")
            else:
                self._work.warn(f"{path} is not written, since there is nothing to put in it.")
