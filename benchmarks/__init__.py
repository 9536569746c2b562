"""What all benchmarks share. Run one as `python -m terrafit.benchmarks.<job>`."""

from __future__ import annotations

import argparse
import multiprocessing
import os
import resource
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

_ROOT = Path(__file__).resolve().parents[1]

# No QGIS that a benchmark starts, here or in a child, reads or writes the user's settings.
_PROFILE = tempfile.TemporaryDirectory(prefix="terrafit-profile-")
os.environ.update(XDG_CONFIG_HOME=_PROFILE.name, QGIS_CUSTOM_CONFIG_PATH=_PROFILE.name)


@dataclass(frozen=True)
class Timed:
    result: Any
    seconds: float
    cpu_seconds: float


@dataclass(frozen=True)
class Measured(Timed):
    peak_megabytes: float


def parser(description: str | None) -> argparse.ArgumentParser:
    """A command line with `--data`, to be passed to `data_folder`."""
    arguments = argparse.ArgumentParser(description=description)
    arguments.add_argument("--data", type=Path, help="the folder of the public data sets")
    return arguments


def data_folder(given: Path | str | None = None) -> Path:
    """The folder of the public data sets."""
    folder = Path(given or os.environ.get("TERRAFIT_DATA") or _ROOT.parent / "shared" / "data")
    if not folder.is_dir():
        raise SystemExit(f"There is no data folder {folder}. Name one with --data.")
    return folder


def build_folder() -> Path:
    """Where benchmarks keep their files, outside version control."""
    folder = _ROOT / "build" / "benchmarks"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def cached(name: str, compute: Callable[[], Mapping[str, Any]]) -> dict[str, np.ndarray]:
    """Arrays that are computed only once. Delete `build/benchmarks` to compute them again."""
    path = build_folder() / f"{name}.npz"
    if not path.exists():
        partial = path.with_name(f"{name}.partial.npz")
        np.savez(partial, **compute())
        partial.replace(path)
    with np.load(path) as arrays:
        return dict(arrays)


def timed(function: Callable[..., Any], *arguments: Any, **keywords: Any) -> Timed:
    """One call's result and time. The CPU time includes child processes that it waited for."""
    wall, cpu = time.perf_counter(), _cpu_seconds()
    result = function(*arguments, **keywords)
    return Timed(result, time.perf_counter() - wall, _cpu_seconds() - cpu)


def in_child(function: Callable[..., Any], *arguments: Any) -> Measured:
    """One call of a module-level function in a fresh process, with that process's peak memory."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure, function, *arguments).result()


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """Floats get four significant digits."""
    lines = [list(header), ["---"] * len(header), *([_cell(v) for v in row] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def print_table(header: Sequence[str], rows: Iterable[Sequence[Any]], title: str = "") -> None:
    heading = f"### {title}\n\n" if title else ""
    print(f"\n{heading}{markdown_table(header, rows)}", flush=True)


def _cell(value: Any) -> str:
    if isinstance(value, (float, np.floating)):
        return f"{value:,.0f}" if abs(float(value)) >= 1000 else f"{value:.4g}"
    return "" if value is None else str(value)


def _cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def _measure(function: Callable[..., Any], *arguments: Any) -> Measured:
    run = timed(function, *arguments)
    # Unlike getrusage's figure, Linux's VmHWM does not inherit the parent's peak.
    kilobytes = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    return Measured(run.result, run.seconds, run.cpu_seconds, kilobytes / 1024)
