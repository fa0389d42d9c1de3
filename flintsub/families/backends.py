"""Run batches of members on an executor, local or Dask, and give back their lines in order."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any

from flintsub.errors import FlintsubError, InputError, excerpt
from flintsub.families import workers
from flintsub.families.job import Item, Job

_BATCH_SECONDS = 0.05
_BATCH_BYTES = 2**19
_BATCHES_AHEAD = 16  # per worker: enough to work past a slow member, few enough to bound memory


@dataclass(frozen=True)
class Backend:
    submit: Callable[[Job, list[Item]], Any]  # returns a future
    width: Callable[[], int]


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def local(jobs: int) -> Iterator[Backend]:
    supervisor, threads = workers.Supervisor(), ThreadPoolExecutor(jobs)
    try:
        yield Backend(lambda job, items: threads.submit(supervisor.run, job, items), lambda: jobs)
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        supervisor.close()


@contextmanager
def cluster(client: Any) -> Iterator[Backend]:
    """`client` is a Dask client, or the address of a scheduler."""
    try:
        import distributed
    except ImportError:
        raise InputError(
            "a scheduler needs Dask; install flintsub with its extra 'cluster'"
        ) from None
    with ExitStack() as stack:
        if isinstance(client, str):
            try:
                client = stack.enter_context(
                    distributed.Client(client, timeout=10, set_as_default=False)
                )
            except (OSError, ValueError) as error:
                raise InputError(f"cannot reach the scheduler: {excerpt(error, 200)}") from None
        elif not isinstance(client, distributed.Client):
            raise InputError("client must be a distributed.Client or a scheduler's address")

        def submit(job: Job, items: list[Item]) -> Any:
            # Bound in a partial, the arguments are not searched for Dask's own task syntax.
            return client.submit(partial(workers.run_on_cluster, job, items), pure=False)

        try:
            yield Backend(submit, lambda: max(sum(client.nthreads().values()), 1))
        finally:
            with suppress(Exception):  # tidying must not hide the run's own error
                client.run(workers.release_on_cluster)


def compute(
    job: Job, items: Iterator[Item], backend: Backend
) -> Generator[list[bytes], None, None]:
    """Batches grow until they take a moment each, so that cheap members are not all overhead."""
    pending: deque[Any] = deque()
    size, width, finished = 1, backend.width(), 0
    try:
        while True:
            ahead = width * min(2 + finished, _BATCHES_AHEAD)
            while len(pending) < ahead and (batch := list(islice(items, size))):
                pending.append(backend.submit(job, batch))
            if not pending:
                return
            try:
                lines, seconds = pending.popleft().result()
            except Exception as error:
                raise FlintsubError(
                    f"the workers failed ({excerpt(error, 200)}); the same command resumes the run"
                ) from error
            fit = min(_BATCH_SECONDS / max(seconds, 1e-6), _BATCH_BYTES / sum(map(len, lines)))
            size = max(1, min(int(fit * len(lines)), 4 * size, job.size // (4 * width)))
            finished += 1
            if finished % 64 == 0:
                width = backend.width()
            yield lines
    finally:
        for future in pending:
            with suppress(Exception):
                future.cancel()
