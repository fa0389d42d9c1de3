"""Correctly rounded limit values at points whose exact value is too long to compute.

After N digits of x, the value is w(y)·c for an unknown y in [0, 1] and the exactly refined data c.
The difference w(y) − w(0) is a series with a proved bound, and it meets only the part of c that
tends to 0. More digits are taken until both ends of the enclosure round alike.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import islice

from gmpy2 import mpq

from flintsub import limits
from flintsub.algebra import linear
from flintsub.algebra.rationals import exact
from flintsub.algebra.ring import Matrix, Rational
from flintsub.algebra.subspaces import orbit_span, restrict
from flintsub.errors import ConditionError
from flintsub.evaluation.basic_function import BasicFunction, digits_of
from flintsub.jsr.effort import Effort
from flintsub.jsr.tails import series_bound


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

    def value(
        self, x: Rational, data: Matrix, digits: int, rounded: Callable[[mpq], object]
    ) -> Matrix:
        """A matrix whose entries round as those of w(x)·data do."""
        basic, taken, count = self._basic, 0, 32
        source = digits_of(x, basic.arity)
        while True:
            data = basic.product(list(islice(source, count)), self._derivative) * data
            taken += count
            if (known := self._polynomial_value(x * basic.arity**taken, data)) is not None:
                return known
            centre, spread = basic.at_zero(self._derivative) * data, (self._span * data).transpose()
            errors = [self._bound * max(map(abs, column)) for column in spread.tolist()]
            open_entries = [
                (value, error)
                for row, live in zip(centre.tolist(), basic.jets[0].tolist(), strict=True)
                for value, error in zip(row, errors, strict=True)
                if any(live) and rounded(exact(value - error)) != rounded(exact(value + error))
            ]
            if not open_entries:
                return centre
            if all(error * 10 ** (2 * digits + 2000) < 1 for _, error in open_entries):
                raise ConditionError(
                    "the rounding is undecided",
                    f"a value within 1e-{2 * digits + 2000} of 0 or of a rounding boundary",
                    "a value clear of it, or another number of digits",
                )
            limits.check("digits", max(entry.height_bits() for entry in data.entries()))
            count = taken

    def _polynomial_value(self, scaled_point: Rational, data: Matrix) -> Matrix | None:
        """The exact value if the function is a polynomial on the interval reached."""
        basic, derivative = self._basic, self._derivative
        order, k = len(basic.jets), basic.jets[0].ncols()
        weights = linear.solve(basic.span * basic.polynomials, basic.span * data)
        if weights is None:
            return None
        y = scaled_point - scaled_point.floor()
        total = linear.zeros(k, data.ncols())
        for n, degree in enumerate(range(derivative, order)):
            term = linear.submatrix(weights, range(degree * k, (degree + 1) * k))
            total += term * (y**n / math.factorial(n))
        return basic.jets[0] * total
