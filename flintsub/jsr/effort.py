"""How long a search may run, and whom it tells."""

from __future__ import annotations

import math
import numbers
import time
from collections.abc import Callable
from decimal import Decimal

from flintsub.algebra.numbers import rational
from flintsub.algebra.ring import Rational
from flintsub.errors import InputError, excerpt

Progress = Callable[[str], None]
# Linear programs are charged by the matrix entries they visit. Unlike seconds, that count is the
# same in every run.
WORK_PER_SECOND = 1e8
_DEFAULT_WORK = 60 * WORK_PER_SECOND


class Effort:
    def __init__(self, timeout: float | None = None, progress: Progress | None = None) -> None:
        seconds = require_timeout(timeout)
        self.deadline = math.inf if seconds is None else time.monotonic() + seconds
        self.work = _DEFAULT_WORK if seconds is None else math.inf
        self._progress = progress

    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def exhausted(self) -> bool:
        return self.work <= 0 or self.seconds_left() <= 0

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
