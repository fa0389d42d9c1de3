"""Hold a command to its --timeout, counted from its start."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import TypeVar

from flintsub.cli import console, display
from flintsub.jsr.effort import Effort

T = TypeVar("T")


def within(
    timeout: float | None, work: Callable[[Effort, Callable[[T], None] | None], T]
) -> T | None:
    """`work` gets its effort, and with a timeout a function to publish partial results to."""
    effort = Effort(timeout)
    effort.deadline = max(effort.deadline - (time.monotonic() - console.started), time.monotonic())
    with display.progress() as news:
        if timeout is None:
            return work(effort.telling(news), None)
        from flintsub.interruption import last_published

        return last_published(
            lambda publish, told: work(effort.telling(told), publish), effort.deadline, news
        )


def seconds_left(effort: Effort) -> float | None:
    """As the timeout of a library function."""
    return None if effort.deadline == float("inf") else max(effort.deadline - time.monotonic(), 0)
