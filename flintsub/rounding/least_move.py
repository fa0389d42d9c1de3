"""The least weighted move that meets linear equations: found in long floats, then made exact."""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpq

from flintsub.algebra import linear
from flintsub.algebra.rationals import exact, log2, rational
from flintsub.algebra.ring import Rational

_FINER_THAN_ERRORS = 2**12  # the exact solution is rounded this much finer than the digits given


def to_float(value: Any) -> mpfr:
    """In the precision of the current gmpy2 context."""
    return mpfr(exact(value) if isinstance(value, Rational) else value)


def to_rational(value: mpfr) -> Rational:
    return rational(mpq(value))


class LeastMove:
    """Equations come one by one. The move is measured in units of each variable's error."""

    def __init__(self, errors: Sequence[mpfr]) -> None:
        self._errors = errors
        self._directions: list[tuple[list[mpfr], mpfr]] = []  # orthonormal, each with its step
        self.units = [mpfr(0)] * len(errors)
        self._noise = mpfr(2) ** -(gmpy2.get_context().precision // 2)

    def add(self, row: Sequence[Any], change: Any) -> bool:
        """Ask that row·move = change. False if the earlier equations rule that out."""
        vector, change = list(map(mul, row, self._errors)), mpfr(change)
        size = gmpy2.sqrt(sum(map(mul, vector, vector)))
        allowed = self._noise * (size + abs(change))
        for direction, step in self._directions:
            if along := sum(map(mul, vector, direction)):
                vector, change = (
                    [x - along * y for x, y in zip(vector, direction, strict=True)],
                    change - along * step,
                )
        if (rest := gmpy2.sqrt(sum(map(mul, vector, vector)))) <= self._noise * size:
            return bool(abs(change) <= allowed)
        direction, step = [x / rest for x in vector], change / rest
        self._directions.append((direction, step))
        self.units = [x + step * y for x, y in zip(self.units, direction, strict=True)]
        return True

    @property
    def move(self) -> list[mpfr]:
        return list(map(mul, self.units, self._errors))


def exact_solution(
    rows: list[list[Any]], near: list[Rational], errors: list[Rational]
) -> list[Rational]:
    """A solution of rows·x = 0 with short numbers, next to a point that nearly is one.

    The least certain variables are solved for, and the others are rounded.
    """
    order = sorted(range(len(near)), key=lambda i: -errors[i])
    reduced, pivots = linear.echelon(linear.from_rows([[row[i] for i in order] for row in rows]))
    stretch = linear.row_sum_bound(reduced) + 1
    finest = min((error for error in errors if error), default=Rational(1))
    unit = Rational(10) ** int(log2(finest / (stretch * _FINER_THAN_ERRORS)) * 0.30103 - 1)
    values = [round(near[i] / unit) * unit if errors[i] else near[i] for i in order]
    for pivot in pivots:
        values[pivot] = Rational(0)
    for pivot, value in zip(
        pivots, (reduced * linear.from_rows([[x] for x in values])).entries(), strict=True
    ):
        values[pivot] = -value
    return [value for _, value in sorted(zip(order, values, strict=True))]
