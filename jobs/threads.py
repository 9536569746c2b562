"""The thread pool that a run's tasks share."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import numpy as np
import scipy.linalg  # noqa: F401  (loads SciPy's own BLAS, so that it is limited too)

from ..core.work import Progress, Work

_MOST_BY_DEFAULT = 16


@contextmanager
def threaded_work(progress: Progress, threads: int = 0) -> Iterator[Work]:
    """Work on so many threads; 0 is one for each core."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    threads = threads or min(cores or 1, _MOST_BY_DEFAULT)
    # Once it has freed a block this large, glibc keeps freed memory for reuse. Until then it hands
    # every temporary array back to the system, which costs a fifth of the time in page faults.
    np.empty(31 << 20, dtype=np.uint8)
    with _serial_blas():
        pool = ThreadPoolExecutor(threads, "terrafit") if threads > 1 else None
        try:
            yield Work(progress, pool, threads)
        finally:
            if pool is not None:
                pool.shutdown(cancel_futures=True)


_lock = threading.Lock()
_limit = ExitStack()
_runs = 0


@contextmanager
def _serial_blas() -> Iterator[None]:
    """BLAS's own threads only slow small matrices down, and fight with ours.

    The limit holds for the whole process, so the last of overlapping runs lifts it.
    """
    global _runs
    with _lock:
        if not _runs:
            _limit_blas()
        _runs += 1
    try:
        yield
    finally:
        with _lock:
            _runs -= 1
            if not _runs:
                _limit.close()


def _limit_blas() -> None:
    try:
        from threadpoolctl import threadpool_limits

        _limit.enter_context(threadpool_limits(1, "blas"))
    except (ImportError, AttributeError, OSError):  # missing, or too old for this BLAS
        return
