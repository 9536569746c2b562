"""One run from start to end: threads, progress, and every failure as a plain message."""

from __future__ import annotations

import traceback
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback

from ..core.errors import Cancelled, InputError
from ..jobs.threads import threaded_work
from . import blas
from .run import QgisRun
from .translation import tr
from .values import Values

if TYPE_CHECKING:
    from .algorithm import Algorithm


class _Progress:
    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        self._feedback = feedback
        self._percent = 0

    def advance(self, fraction: float) -> None:
        if int(100 * fraction) > self._percent:
            self._percent = int(100 * fraction)
            self._feedback.setProgress(self._percent)
        if self._feedback.isCanceled():
            raise Cancelled

    def info(self, message: str) -> None:
        self._feedback.pushInfo(message)

    def warn(self, message: str) -> None:
        self._feedback.pushWarning(message)


def execute(
    algorithm: Algorithm,
    parameters: dict[str, Any],
    context: QgsProcessingContext,
    feedback: QgsProcessingFeedback,
) -> dict[str, Any]:
    run = None
    try:
        with ExitStack() as cleanup:
            threads = Values(algorithm, parameters, context).integer("THREADS") or 0
            work = cleanup.enter_context(threaded_work(_Progress(feedback), threads))
            run = QgisRun(algorithm, parameters, context, work, cleanup)
            run.outputs.check()
            if not blas.use_numpys_blas():
                work.info(blas.ADVICE)
            numbers = run.perform(partial(algorithm.compute, run))
        return {**numbers, **run.outputs.publish()}
    except Exception as error:
        if run is not None:
            run.outputs.withdraw()
        message = _message(error)
    raise QgsProcessingException(message)


def _message(error: Exception) -> str:
    if isinstance(error, (InputError, QgsProcessingException)):
        return str(error)
    if isinstance(error, Cancelled):
        return tr("Cancelled. No output was written.")
    if isinstance(error, MemoryError):
        return tr(
            "The computer ran out of memory. Use fewer points or threads, a smaller extent or a "
            "larger cell size."
        )
    return describe_fault(error)


def describe_fault(error: Exception) -> str:
    """A fault of our own, with just enough for its report."""
    package = str(Path(__file__).parents[1])
    frames = traceback.extract_tb(error.__traceback__)
    place = [frame for frame in frames if frame.filename.startswith(package)][-1]
    where = f"{Path(place.filename).relative_to(package).as_posix()}:{place.lineno}"
    advice = tr("This is a fault in terrafit, and no output was written. Please report it:")
    return f"{advice} {type(error).__name__} at {where}: {error}"
