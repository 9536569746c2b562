"""GDAL's failures as our own, whether or not another plugin has switched on its exceptions."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from osgeo import gdal

from ..core.errors import InputError


@contextmanager
def gdal_errors(cause: str, mend: str) -> Iterator[None]:
    """Raise an InputError if GDAL reports a failure on this thread within the block."""
    failures: list[str] = []

    def note(level: int, _number: int, message: str) -> None:
        if level >= gdal.CE_Failure:
            failures.append(message)

    gdal.PushErrorHandler(note)
    try:
        yield
    except RuntimeError as error:
        failures.append(str(error))
    except (AttributeError, TypeError):  # the None that a failed call returned was used
        if not failures:
            raise
    finally:
        gdal.PopErrorHandler()
    if failures:
        raise InputError(f"{cause} ({failures[0].strip().rstrip('.')}). {mend}")
