"""What workers need to know of a job."""

from __future__ import annotations

from typing import Any, Protocol

from flintsub import limits
from flintsub.errors import InputError

Failure = tuple[str, str]  # a status and a message
_MOST_JOBS = 1024


class Runner(Protocol):
    def line(self, item: Any, failure: Failure | None = None) -> bytes:
        """The result of one item. With `failure`, it is not computed."""


class Job(Protocol):
    """It must pickle, and compare equal after that."""

    @property
    def limits(self) -> dict[str, int]:
        """Those that the user has changed."""

    @property
    def allowance(self) -> float:
        """The seconds after which a batch is stopped by force."""

    def runner(self) -> Runner: ...


def require_workers(jobs: int | None, client: object) -> None:
    if jobs is not None and limits.require_integer("jobs", jobs, minimum=1) > _MOST_JOBS:
        raise InputError(f"jobs must be at most {_MOST_JOBS}")
    if jobs is not None and client is not None:
        raise InputError("choose local jobs or a scheduler, not both")
