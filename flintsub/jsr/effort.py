"""How long a search may run, and whom it tells."""

from __future__ import annotations

import math
import numbers
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal

from flintsub.algebra.rationals import rational
from flintsub.algebra.ring import Rational
from flintsub.errors import InputError, excerpt

Progress = Callable[[str], None]
# Linear programs are charged by the matrix entries they visit. Unlike seconds, that count is the
# same in every run. The rate is under half of what a current core does.
WORK_PER_SECOND = 1e8
_DEFAULT_WORK = 100 * WORK_PER_SECOND
_NEGLIGIBLE_SECONDS = 0.05
_LONGEST_STEP_SECONDS = 120


class Effort:
    def __init__(self, timeout: float | None = None, progress: Progress | None = None) -> None:
        seconds = require_timeout(timeout)
        self.deadline = math.inf if seconds is None else time.monotonic() + seconds
        self.work = _DEFAULT_WORK if seconds is None else math.inf
        self._progress = progress

    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def affords(self, seconds: float) -> bool:
        """Whether to start a step that cannot be interrupted and is forecast to take that long."""
        return seconds < min(
            max(self.seconds_left() / 2, _NEGLIGIBLE_SECONDS), _LONGEST_STEP_SECONDS
        )

    def exhausted(self) -> bool:
        return self.work <= 0 or self.seconds_left() <= 0

    @contextmanager
    def share(self, fraction: float) -> Iterator[None]:
        """Inside the block, only that fraction of the remaining time and work is available."""
        deadline, held_back = self.deadline, 0.0
        if deadline < math.inf:
            self.deadline -= (1 - fraction) * max(self.seconds_left(), 0)
        if self.work < math.inf:
            self.work -= (held_back := (1 - fraction) * max(self.work, 0))
        try:
            yield
        finally:
            self.deadline, self.work = deadline, self.work + held_back

    def report(self, message: str) -> None:
        if self._progress is not None:
            self._progress(message)


def require_timeout(timeout: object) -> float | None:
    if timeout is None:
        return None
    if not isinstance(timeout, (numbers.Real, Decimal)) or not 0 <= float(timeout) < math.inf:
        raise InputError(f"the timeout must be a number of seconds, not {excerpt(repr(timeout))}")
    return float(timeout)


def require_tolerance(tolerance: object) -> Rational:
    """A tolerance need not be exact, so a float counts as the decimal that it prints as."""
    value = rational(str(tolerance) if isinstance(tolerance, float) else tolerance)
    if value < Rational(1, 10**1000):
        raise InputError("the tolerance must be positive, and at least 1e-1000")
    return value
