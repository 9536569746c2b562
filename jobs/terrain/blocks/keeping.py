"""Blocks' results on disk: they let a run resume, and bring a cluster's work together."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar
from zipfile import BadZipFile

import numpy as np

from ....core.arrays import Floats
from ....core.errors import InputError
from ....core.grid import Grid
from ....core.surface import Prediction
from ....core.work import Work
from ....formats.safe_output import safe_output
from ....formats.version import writer_name
from ....ui.report.terrain.overview import Overview
from ...gridding import RasterWriter, no_cell_near_data
from .team import Team


@dataclass(frozen=True, eq=False)
class Block:
    """`path` is named by all that decides the cells of `grid`, so no other file can pass for it."""

    grid: Grid
    path: Path


_Block = TypeVar("_Block", bound=Block)


def fingerprint(*facts: object) -> str:
    """A name for results that hold as long as these facts and terrafit's version do."""
    return hashlib.sha256(repr((writer_name(), facts)).encode()).hexdigest()[:24]


def check_shared(folder: Path) -> None:
    if not folder.is_dir():
        raise InputError(
            f"A worker cannot see the folder {folder}. The files and the folder for the blocks "
            "must lie on a disk that all workers have under the same path."
        )


def keep(block: Block, prediction: Prediction | None, flagged: Floats | None = None) -> None:
    """The file appears whole or not at all, so doing a block again is always safe.

    A row of `flagged` is a point's x, y and z, its residual and that residual's variance.
    """
    layers = np.array([prediction.mean, prediction.variance] if prediction else [], np.float32)
    with safe_output(block.path) as aside:
        np.savez(aside, layers=layers, flagged=np.empty((0, 5)) if flagged is None else flagged)


def compute_missing(
    task: Callable[[_Block, Work], None], blocks: Sequence[_Block], team: Team, work: Work
) -> None:
    missing = [block for block in blocks if not block.path.exists()]
    done = len(blocks) - len(missing)
    resumed = f", of which an earlier run has done {done:,}" if done else ""
    work.info(f"Blocks: {len(blocks):,}{resumed}.")
    list(team.map(task, missing, work.part(done / max(len(blocks), 1), 1)))


def assemble(
    grid: Grid, blocks: Sequence[Block], writers: Sequence[RasterWriter | None], work: Work
) -> tuple[Overview, Floats]:
    """Write heights and variances. Returns their small copy, and all rows of `flagged`."""
    overview, flagged = Overview(grid), []
    for done, block in enumerate(blocks):
        work.advance(done / len(blocks))
        layers, rows = kept_arrays(block.path, "layers", "flagged")
        if len(layers):
            overview.add(block.grid, Prediction(layers[0], layers[1], layers[1] * np.nan))
            flagged.append(rows)
            for writer, values in zip(writers, layers):
                if writer is not None:
                    writer.write(block.grid, values)
    if not flagged:
        raise no_cell_near_data()
    return overview, np.vstack(flagged)


def kept_arrays(path: Path, *names: str) -> list[np.ndarray]:
    try:
        with np.load(path) as stored:
            return [stored[name] for name in names]
    except (BadZipFile, EOFError, KeyError, ValueError):
        raise InputError(f"{path} is damaged. Delete it, and run the same command again.") from None
