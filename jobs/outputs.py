"""A run's files: checked first, written aside, and moved into place only on success."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Protocol, TypeVar

from ..core.work import Work
from ..formats.safe_output import check_writable, refuse_overwriting, safe_output, stale_sidecars
from .gridding import GridPlan, RasterWriter


class Writer(Protocol):
    def close(self) -> None:
        """Finish the output, and raise if any of it was not stored."""

    def abandon(self) -> None:
        """Let go of the file, whatever state it is in."""


_Writer = TypeVar("_Writer", bound=Writer)


class Outputs(ABC):
    """`files` are by the output's name. `cleanup` moves them into place if it closes unharmed."""

    def __init__(self, work: Work, cleanup: ExitStack) -> None:
        self.files: dict[str, Path] = {}
        self._work, self._cleanup = work, cleanup
        self._aside: dict[str, Path] = {}
        self._writers: list[Writer] = []
        self._stale: list[Path] = []

    @abstractmethod
    def raster(
        self, name: str, plan: GridPlan, bands: Sequence[str], dtype: str
    ) -> RasterWriter | None: ...

    def wants(self, name: str) -> bool:
        return name in self.files

    def path(self, name: str) -> Path | None:
        if name in self.files and name not in self._aside:
            self._aside[name] = self._cleanup.enter_context(safe_output(self.files[name]))
        return self._aside.get(name)

    def close(self) -> None:
        for writer in self._writers:
            writer.close()
        for name, aside in self._aside.items():
            self._stale += stale_sidecars(self.files[name], aside)

    def _check_files(self, inputs: Iterable[Path]) -> None:
        """Refuse now what would fail or do harm later."""
        refuse_overwriting(self.files.values(), inputs)
        for path in self.files.values():
            check_writable(path)

    def _keep(self, writer: _Writer) -> _Writer:
        self._writers.append(writer)
        self._cleanup.callback(writer.abandon)
        return writer

    def _remove_stale_sidecars(self) -> None:
        """Once the files are in place."""
        for path in self._stale:
            try:
                path.unlink(missing_ok=True)
            except OSError:
                self._work.warn(f"{path} describes an older file. Delete it.")
