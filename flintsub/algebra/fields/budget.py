"""Arithmetic on a user's numbers that checks the limits before each step."""

from __future__ import annotations

from typing import Any

from flintsub import limits
from flintsub.algebra.fields.adjoining import radical
from flintsub.algebra.fields.ratio import Ratio
from flintsub.algebra.ring import Rational
from flintsub.errors import InputError


class Budget:
    """Keeps the running total of all that one input computes."""

    def __init__(self) -> None:
        self._spent = 0

    def spend(self, terms: int, bits: int) -> None:
        limits.check("digits", bits * 3 // 20)  # top and bottom each have half the bits
        self._spent += terms * (8 + bits // 8)
        limits.check("expression_bytes", self._spent)

    def counted(self, value: Any) -> Any:
        if isinstance(value, Ratio):
            limits.check("terms", value.terms)
            limits.check(
                "exponent", int(max(value.top.total_degree(), value.bottom.total_degree()))
            )
        return value

    def _before_product(self, left: Any, right: Any) -> None:
        sizes = [getattr(x, "terms", 1) for x in (left, right)]
        if min(sizes) > 1 or max(sizes) == 1:  # a factor of one term adds little to the text's size
            self.spend(sum(sizes), left.height_bits() + right.height_bits())

    def add(self, left: Any, right: Any) -> Any:
        if not (isinstance(left, Ratio) or isinstance(right, Ratio)):
            self._before_product(left, right)
        return self.counted(left + right)

    def multiply(self, left: Any, right: Any) -> Any:
        self._before_product(left, right)
        return self.counted(left * right)

    def power(self, base: Any, exponent: Rational) -> Any:
        limits.check("exponent", int(max(abs(exponent.p), exponent.q)))
        if exponent < 0 and not base:
            raise InputError("division by zero")
        if exponent.q > 1:
            if not getattr(base, "parameters", ()) and base < 0:
                raise InputError(
                    "this power of a negative number is complex, which is not supported"
                    + "; for the real root, put the sign outside" * int(exponent.q % 2)
                )
            base = radical(base, int(exponent.q))
        count, base = int(abs(exponent.p)), 1 / base if exponent < 0 else base
        if isinstance(base, Rational):
            self.spend(1, 2 * max(base.height_bits() - 1, 0) * count)
            return base**count
        result: Any = Rational(1)
        for bit in f"{count:b}":
            result = self.multiply(result, result)
            result = self.multiply(result, base) if bit == "1" else result
        return result
