"""Correctly rounded limit values at points whose exact value is too long to compute.

After N digits of x, the value is w(y)·c for an unknown y in [0, 1] and the exactly refined data c.
The difference w(y) − w(0) is a series with a proved bound, and it meets only the part of c that
tends to 0. More digits are taken until both ends of the enclosure round alike.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import islice, product
from typing import Any

from gmpy2 import mpq

from flintsub import limits
from flintsub.algebra import linear
from flintsub.algebra.number import above, rounded
from flintsub.algebra.ring import Matrix, Rational
from flintsub.algebra.subspaces import orbit_span, restrict
from flintsub.errors import ConditionError
from flintsub.evaluation.basic_function import BasicFunction, digits_of
from flintsub.jsr.effort import Effort
from flintsub.jsr.tails import series_bound

_FIRST_DIGITS = 32  # of the point's expansion; each later pass doubles them
_CLOSEST_TIE = 2000  # decimal places beyond those asked for, at which a rounding is given up


class Enclosure:
    def __init__(self, basic: BasicFunction, derivative: int, effort: Effort) -> None:
        self._basic, self._derivative = basic, derivative
        scaled = [basic.product([e], derivative) for e in range(basic.arity)]
        origin = basic.at_zero(derivative)
        steps = linear.stack([origin * t - origin for t in scaled])
        self._span, pivots, restricted = restrict(orbit_span(steps, scaled), scaled)
        bound = series_bound(linear.submatrix(steps, columns=pivots), restricted, effort)
        if bound is None:
            raise ConditionError(
                "rounded values need an error bound", "none in time", "a proved one"
            )
        self._bound = bound
        # Data draws 0 in one component exactly if it is killed by that component's span.
        values = basic.at_zero(0)
        self._row_spans = [
            orbit_span(linear.submatrix(values, [row]), basic.matrices)
            for row in range(values.nrows())
        ]

    def value(
        self, x: Rational, data: Matrix, digits: int, rounding: Callable[[mpq], object]
    ) -> Matrix:
        """A matrix whose entries round as those of w(x)·data do."""
        basic, taken, count = self._basic, 0, _FIRST_DIGITS
        source = digits_of(x, basic.arity)
        shape = basic.mask.dimension, data.ncols()
        known: dict[tuple[int, int], Any] = {}
        while True:
            data = basic.product(list(islice(source, count)), self._derivative) * data
            taken += count
            centre, spread = basic.at_zero(self._derivative) * data, (self._span * data).transpose()
            errors = [self._bound * above(max(map(abs, column))) for column in spread.tolist()]
            pending = []
            for place in product(*map(range, shape)):
                if place in known:
                    continue
                value, error = centre[place[0], place[1]], errors[place[1]]
                if rounded(value - error, rounding) != rounded(value + error, rounding):
                    value = self._polynomial_value(x * basic.arity**taken, data, *place)
                if value is None:
                    pending.append(error)
                else:
                    known[place[0], place[1]] = value
            if not pending:
                return linear.from_places(*shape, known)
            if max(pending) * 10 ** (places := 2 * digits + _CLOSEST_TIE) < 1:
                raise ConditionError(
                    "the rounding is undecided",
                    f"a value within 1e-{places} of 0 or of a rounding boundary",
                    "a value clear of it, or another number of digits",
                )
            limits.check("digits", max(entry.height_bits() for entry in data.entries()))
            count = taken

    def _polynomial_value(self, scaled_point: Rational, data: Matrix, row: int, column: int) -> Any:
        """The exact entry if it is a polynomial on the interval reached, or else None."""
        basic, span = self._basic, self._row_spans[row]
        order, k = len(basic.jets), basic.jets[0].ncols()
        weights = linear.solve(
            span * basic.polynomials, span * linear.submatrix(data, columns=[column])
        )
        if weights is None:
            return None
        y = scaled_point - scaled_point.floor()
        total = linear.zeros(k, 1)
        for n, degree in enumerate(range(self._derivative, order)):
            term = linear.submatrix(weights, range(degree * k, (degree + 1) * k))
            total += term * (y**n / math.factorial(n))
        return (basic.jets[0] * total)[row, 0]
