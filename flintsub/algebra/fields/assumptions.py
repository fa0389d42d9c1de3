"""Note what a computation with free parameters takes for granted.

Every division by a function of the parameters passes through here, so no algorithm can forget one.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple


class Assumption(NamedTuple):
    """`value` ≠ 0; or, with a `bound`, |value| < bound."""

    value: Any
    bound: Any = None


_noted: ContextVar[list[Assumption] | None] = ContextVar("assumptions", default=None)


@contextmanager
def noting() -> Iterator[list[Assumption]]:
    """The assumptions made inside the block. An enclosing block does not see them."""
    token = _noted.set(noted := list[Assumption]())
    try:
        yield noted
    finally:
        _noted.reset(token)


def record(assumption: Assumption) -> None:
    if (noted := _noted.get()) is not None:
        noted.append(assumption)


def record_nonzero(value: Any) -> None:
    if getattr(value, "parameters", ()):
        record(Assumption(value))


def is_below(value: Any, bound: Any) -> bool:
    """Whether |value| < bound. If that depends on parameters, it is assumed."""
    if getattr(value, "parameters", ()):
        record(Assumption(value, bound))
        return True
    return bool(abs(value) < bound)
