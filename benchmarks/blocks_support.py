"""The installed command, a local Dask cluster, and runs that are stopped half-way."""

from __future__ import annotations

import json
import os
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def clean_environment() -> dict[str, str]:
    """Without what would lead to this checkout, or to QGIS's GDAL and PROJ."""
    leading = ("PYTHONPATH", "PROJ_", "GDAL_")
    return {name: value for name, value in os.environ.items() if not name.startswith(leading)}


@dataclass(frozen=True)
class Installed:
    """The programs of a virtual environment, run in `folder`."""

    programs: Path
    folder: Path

    def start(self, *words, program: str = "terrafit", **options) -> subprocess.Popen:
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        command = [str(word) for word in (self.programs / program, *words)]
        return subprocess.Popen(
            command, cwd=self.folder, env=clean_environment(), text=True, **options
        )

    def attempt(self, *words, **options) -> subprocess.CompletedProcess:
        return finished(self.start(*words, **options))

    def __call__(self, *words) -> subprocess.CompletedProcess:
        done = self.attempt(*words)
        if done.returncode:
            raise RuntimeError(done.stderr)
        return done

    @contextmanager
    def cluster(self) -> Iterator[tuple[str, list[subprocess.Popen]]]:
        """The scheduler's address, and two workers that nothing restarts."""
        card, started = self.folder / "scheduler.json", []
        card.unlink(missing_ok=True)

        def dask(role: str, name: str, *words) -> Path:
            path = self.folder / f"{name}.log"
            with open(path, "w") as log:
                streams = {"stdout": log, "stderr": log}
                started.append(self.start(role, *words, *_LOOPBACK, program="dask", **streams))
            return path

        try:
            dask("scheduler", "scheduler", "--port", 0, "--scheduler-file", card)
            wait_until(lambda: card.exists() and card.read_text().rstrip().endswith("}"), *started)
            address = json.loads(card.read_text())["address"]
            options = address, "--no-nanny", "--nthreads", 1, "--local-directory", self.folder
            logs = [dask("worker", f"worker-{number}", *options) for number in (1, 2)]
            wait_until(lambda: all("Registered to" in log.read_text() for log in logs), *started)
            yield address, started[1:]
        finally:
            for process in started:
                process.kill()
                process.wait()

    def until_blocks_are_done(self, count: int, output: str, *words) -> subprocess.Popen:
        """A run of `terrafit dem` that is under way."""
        process = self.start("dem", *words, "-o", output)
        wait_until(lambda: len(self.blocks_of(output)) >= count, process)
        return process

    def blocks_of(self, output: str) -> list[Path]:
        return list(self.folder.glob(f"{output}.terrafit-blocks/*.block.npz"))


def finished(process: subprocess.Popen) -> subprocess.CompletedProcess:
    try:
        out, err = process.communicate(timeout=1800)
    finally:
        process.kill()
    return subprocess.CompletedProcess(process.args, process.returncode, out, err)


def wait_until(condition: Callable[[], bool], *running: subprocess.Popen) -> None:
    deadline = time.monotonic() + 600
    while not condition():
        if time.monotonic() > deadline or any(process.poll() is not None for process in running):
            for process in running:
                process.kill()
            raise RuntimeError(f"Waited in vain: {[finished(process) for process in running]}")
        time.sleep(0.01)
