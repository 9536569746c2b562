"""The log and a progress bar, on standard error."""

from __future__ import annotations

import sys
import time

from tqdm import tqdm

_SECONDS_BETWEEN_LINES = 60


class Terminal:
    """A bar on a terminal. In a log file it would be noise, so there is a line now and then."""

    def __init__(self, quiet: bool) -> None:
        self._quiet, self._last_line = quiet, time.monotonic()
        self._bar = tqdm(
            total=1000,
            bar_format="{percentage:3.0f} %|{bar}| {elapsed}, {remaining} to go",
            disable=quiet or not sys.stderr.isatty(),
            dynamic_ncols=True,
            leave=False,
            miniters=0,
            smoothing=0.05,
        )

    def __enter__(self) -> Terminal:
        return self

    def __exit__(self, *_: object) -> None:
        self._bar.close()

    def advance(self, fraction: float) -> None:
        self._bar.update(max(int(1000 * fraction) - self._bar.n, 0))
        if not sys.stderr.isatty() and time.monotonic() > self._last_line + _SECONDS_BETWEEN_LINES:
            self._last_line = time.monotonic()
            self.info(f"{100 * fraction:.0f} % done.")

    def info(self, message: str) -> None:
        if not self._quiet:
            tqdm.write(message, sys.stderr)

    def warn(self, message: str) -> None:
        tqdm.write(f"Warning: {message}", sys.stderr)
