"""Who does the tasks: this computer's threads, or a cluster."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

from ....core.errors import InputError
from ....core.work import SERIAL, Work
from ....formats.version import writer_name
from ...threads import threaded_work

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Team:
    """Without a `cluster`, tasks go in turn and each spreads over the threads.

    So memory does not grow with the cores. On a cluster, each takes one of its `workers` threads.
    """

    cluster: Executor | None = None
    workers: int = 1

    def map(
        self, task: Callable[[_Item, Work], _Result], items: Sequence[_Item], work: Work
    ) -> Iterator[_Result]:
        if self.cluster is not None:
            remote = replace(work, executor=self.cluster, workers=self.workers)
            yield from remote.map(partial(_on_worker, writer_name(), task), items)
            return
        for done, item in enumerate(items):
            yield task(item, work.part(done / len(items), (done + 1) / len(items)).quiet())


def _on_worker(version: str, task: Callable[[_Item, Work], _Result], item: _Item) -> _Result:
    if version != writer_name():
        raise InputError(f"A worker has {writer_name()}, not {version}. Install the same on all.")
    with threaded_work(SERIAL.progress, 1) as work:
        return task(item, work)
