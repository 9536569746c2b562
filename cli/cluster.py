"""A Dask cluster as the team that does the blocks."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager

from ..core.errors import InputError
from ..core.work import Work
from ..jobs.terrain.blocks.team import Team

# Workers may join later, and an ordered queue must not stall behind one slow block.
_FEWEST_IN_FLIGHT = 32
_RESUME = "Run the same command again to resume."


@contextmanager
def team_at(address: str, work: Work) -> Iterator[Team]:
    """Without an address, this computer's threads."""
    if not address:
        yield Team()
        return
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. Install it by: pip install 'dask[distributed]'"
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # its faults arrive as exceptions
    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError, KeyError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address}. Start one by 'dask scheduler', and give the "
            "address that it prints."
        ) from error
    with client:
        threads = client.nthreads()
        if threads:
            work.info(f"Dask: {len(threads)} workers with {sum(threads.values())} threads in all.")
        else:
            work.warn(f"Waiting for workers. Start them by: dask worker {address}")
        try:
            yield Team(
                client.get_executor(pure=False), max(sum(threads.values()), _FEWEST_IN_FLIGHT)
            )
        except KilledWorker as error:
            raise InputError(
                "Several workers died on one block. Give each thread 1 GB of memory, or lower "
                f"--block-points. {_RESUME}"
            ) from error
        except CancelledError as error:
            raise InputError(f"The scheduler at {address} was lost. {_RESUME}") from error
        except ModuleNotFoundError as error:
            raise InputError(f"A worker lacks {error.name}. Install terrafit on each.") from error
