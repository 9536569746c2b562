"""Writing so that a cancel, a full disk or a kill never spoils a file."""

from __future__ import annotations

import errno
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..core.errors import InputError
from .opening import PathLike

_STALE_AFTER_NAME = (".aux.xml", ".ovr", ".msk", "-wal", "-shm")
_STALE_BESIDE_SHAPEFILE = (".prj", ".qpj", ".qix", ".sbn", ".sbx")


class StagedOutput:
    """A file being written at `path`, which takes the place of `target` on `commit`.

    It has the target's name in a folder of its own, so drivers that go by the extension or write
    sidecar files work as usual, and the sidecars move along.
    """

    def __init__(self, target: PathLike) -> None:
        self.target = Path(os.path.realpath(target))
        with explaining_write_errors(self.target):
            self.path = _folder_beside(self.target) / Path(target).name

    def commit(self) -> None:
        with explaining_write_errors(self.target):
            moves = {file: self.target.with_name(file.name) for file in self.path.parent.iterdir()}
            moves[self.path] = self.target
            for file in moves:
                with open(file, "rb+") as opened:
                    os.fsync(opened.fileno())  # some file systems report a full disk only now
            os.replace(self.path, moves.pop(self.path))
            for file, place in moves.items():
                os.replace(file, place)
        self.discard()

    def discard(self) -> None:
        """Remove whatever has not been committed."""
        shutil.rmtree(self.path.parent, ignore_errors=True)


@contextmanager
def safe_output(path: PathLike) -> Iterator[Path]:
    """A path to write to, whose file takes the place of `path` if the block succeeds."""
    staged = StagedOutput(path)
    try:
        with explaining_write_errors(path):
            yield staged.path
        staged.commit()
    finally:
        staged.discard()


@contextmanager
def explaining_write_errors(path: PathLike) -> Iterator[None]:
    """Turn the system's errors into advice about `path`."""
    try:
        yield
    except OSError as error:
        raise _unwritable(path, error) from error


def check_writable(path: PathLike) -> None:
    """Raise now the error that writing to `path` would raise after a long run."""
    StagedOutput(path).discard()


def refuse_overwriting(
    outputs: Iterable[PathLike | None], inputs: Iterable[PathLike | None]
) -> None:
    """Raise if an output is also an input or another output. Empty entries are skipped."""
    read = {_identity(path) for path in inputs if path}
    written = set()
    for path in filter(None, outputs):
        identity = _identity(path)
        if identity in read:
            raise InputError(f"The output {path} is also an input. Choose another name for it.")
        if identity in written:
            raise InputError(f"Two outputs are both named {path}. Give each its own name.")
        written.add(identity)


def stale_sidecars(final: Path, aside: Path) -> list[Path]:
    """What may describe an older file at `final`, and would misdescribe the one at `aside`."""
    names = [final.name + ending for ending in _STALE_AFTER_NAME]
    if final.suffix.lower() == ".shp":
        names += [final.stem + ending for ending in _STALE_BESIDE_SHAPEFILE]
    return [final.with_name(name) for name in names if not aside.with_name(name).exists()]


def _identity(path: PathLike) -> object:
    """What is equal for two names of one file, whatever links or letter case lead to it."""
    try:
        status = os.stat(path)
        if status.st_ino:  # some network drives number no file
            return status.st_dev, status.st_ino
    except OSError:
        pass
    return os.path.normcase(os.path.realpath(path))


def _folder_beside(target: Path) -> Path:
    if target.exists():
        if not target.is_file():
            raise OSError(errno.EISDIR, "not a file")
        if not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "the file is read-only")
    # Not mkdtemp: on Windows, files from its private folder stay unreadable to colleagues.
    folder = target.with_name(f".terrafit-{secrets.token_hex(6)}")
    folder.mkdir()
    return folder


def _unwritable(path: PathLike, error: OSError) -> InputError:
    if error.errno in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", errno.ENOSPC)):
        advice = "the disk is full. Free some space or choose another disk"
    elif error.errno == errno.EISDIR:
        advice = "it is a folder or a device. Give the name of a file"
    elif not Path(path).parent.is_dir():
        advice = "its folder does not exist. Create the folder or choose another"
    else:
        advice = (
            f"{error.strerror or error}. "
            "Close it in other programs, or choose a place where you may write"
        )
    return InputError(f"Cannot write {path}: {advice}.")
