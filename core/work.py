"""How long computations report, stop and spread over threads."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, replace
from typing import Protocol, TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


class Progress(Protocol):
    """The user's side of a run. Called only from the thread that started it."""

    def advance(self, fraction: float) -> None:
        """Show how far the run is, from 0 to 1. Raise `Cancelled` to stop it."""

    def info(self, message: str) -> None:
        """Log a line of plain text."""

    def warn(self, message: str) -> None:
        """Log a line of plain text that the user should not miss."""


class _Silent:
    def advance(self, fraction: float) -> None:
        pass

    def info(self, message: str) -> None:
        pass

    def warn(self, message: str) -> None:
        pass


@dataclass(frozen=True)
class Work:
    """A stretch of a run's progress bar, and the executor that does its tasks.

    `Work()` is silent and uses the calling thread alone. `workers` says how many tasks the
    executor runs at once.
    """

    progress: Progress = _Silent()
    executor: Executor | None = None
    workers: int = 1
    _start: float = 0.0
    _end: float = 1.0
    _is_quiet: bool = False
    _subject: str = ""

    def advance(self, fraction: float) -> None:
        """Report a fraction of this stretch as done, and give the user a chance to cancel."""
        self.progress.advance(self._at(fraction))

    def info(self, message: str) -> None:
        if not self._is_quiet:
            self.progress.info(message)

    def warn(self, message: str) -> None:
        if not self._is_quiet:
            self.progress.warn(self._subject + message)

    def quiet(self) -> Work:
        """The same stretch without its log, for steps that are repeated."""
        return replace(self, _is_quiet=True)

    def about(self, subject: str) -> Work:
        """The same stretch with warnings that name their subject, as a report shows them alone."""
        return replace(self, _subject=f"{subject}: ")

    def part(self, start: float, end: float) -> Work:
        """The stretch between two fractions of this one."""
        return replace(self, _start=self._at(start), _end=self._at(end))

    def step(self, number: int, count: int) -> Work:
        """One of `count` equal parts of this stretch, counted from 0."""
        return self.part(number / count, (number + 1) / count)

    def map(self, task: Callable[[_Item], _Result], items: Sequence[_Item]) -> Iterator[_Result]:
        """Results in the order of `items`, with few enough under way to bound memory.

        A task should take well under a second, so that cancelling answers, and must not use this
        `Work` itself: waiting for a pool from inside it can deadlock.
        """
        for done, result in enumerate(self._results(task, items), start=1):
            self.advance(done / len(items))
            yield result

    def _at(self, fraction: float) -> float:
        return self._start + fraction * (self._end - self._start)

    def _results(
        self, task: Callable[[_Item], _Result], items: Sequence[_Item]
    ) -> Iterator[_Result]:
        if self.executor is None or len(items) == 1:
            yield from map(task, items)
            return
        pending: deque[Future[_Result]] = deque()
        try:
            for item in items:
                pending.append(self.executor.submit(task, item))
                if len(pending) > 3 * self.workers:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            for future in pending:
                future.cancel()


SERIAL = Work()
