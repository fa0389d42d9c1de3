"""A polynomial in z that is not rational, with the methods of FLINT's rational one.

All its coefficients share one denominator. They are reduced one by one only when they are read.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flintsub.algebra.fields.element import Element
from flintsub.algebra.fields.field import Field, Mpoly
from flintsub.algebra.fields.ratio import RATIONAL_POLYNOMIALS, Ratio, field_of, lift
from flintsub.algebra.ring import Rational, RationalPolynomial


class FieldPolynomial(Ratio):
    __slots__ = ("_coefficients",)
    __iter__ = None
    _coefficients: list[Any]

    @classmethod
    def make(cls, home: Field, top: Mpoly, bottom: Mpoly) -> Any:
        if not top:
            return RationalPolynomial()
        if not bottom.is_one() or any(top.monomial(0)[1:]) or any(top.degrees()[1:]):
            return cls(home, top, bottom)
        coefficients = [Rational(0)] * (int(top.degrees()[0]) + 1)
        for exponents, c in top.terms():
            coefficients[exponents[0]] = c
        return RationalPolynomial(coefficients)

    def _with(self, top: Mpoly) -> Any:
        return self.make(self.field, top, self.bottom)

    def degree(self) -> int:
        return int(self.top.monomial(0)[0])

    def length(self) -> int:
        return self.degree() + 1

    def valuation(self) -> int:
        return int(self.top.monomial(len(self.top) - 1)[0])

    def is_one(self) -> bool:
        return False

    def __getitem__(self, power: int) -> Any:
        if not hasattr(self, "_coefficients"):
            self._coefficients = self._split(self.top, self.length())
        if not 0 <= power < len(self._coefficients):
            return Rational(0)
        if not isinstance(part := self._coefficients[power], (Element, Rational)):
            self._coefficients[power] = Element.cancelled(self.field, part, self.bottom)
        return self._coefficients[power]

    def _split(self, top: Mpoly, length: int) -> list[Any]:
        if length == 1 or not top:
            return [top] * length
        high, low = divmod(top, self.field.z ** (length // 2))
        return self._split(low, length // 2) + self._split(high, length - length // 2)

    def coeffs(self) -> list[Any]:
        return [self[power] for power in range(self.length())]

    def leading_coefficient(self) -> Any:
        return Element.cancelled(self.field, self.top // self.field.z ** self.degree(), self.bottom)

    def __call__(self, point: Any) -> Any:
        """The value at a rational point."""
        return Element.cancelled(self.field, self.top.subs({"z": point}), self.bottom)

    def derivative(self) -> Any:
        return self._with(self.top.derivative(0))

    def left_shift(self, count: int) -> Any:
        return FieldPolynomial(self.field, self.top * self.field.z**count, self.bottom)

    def right_shift(self, count: int) -> Any:
        return self._with(self.top // self.field.z**count)

    def inflate(self, factor: int) -> Any:
        return self._with(self.top.inflate([factor] + [1] * len(self.field.no_powers)))

    def reverse(self) -> Any:
        degree = self.degree()
        terms = {(degree - k[0], *k[1:]): c for k, c in self.top.terms()}
        return self._with(self.field.context.from_dict(terms))

    def every(self, offset: int, step: int) -> Any:
        terms = {(k[0] // step, *k[1:]): c for k, c in self.top.terms() if k[0] % step == offset}
        return self.cancelled(self.field, self.field.context.from_dict(terms), self.bottom)

    def __divmod__(self, other: Any) -> Any:
        return _divide(self, other)

    def __rdivmod__(self, other: Any) -> Any:
        return _divide(other, self)

    def __floordiv__(self, other: Any) -> Any:
        return _divide(self, other)[0]

    def __rfloordiv__(self, other: Any) -> Any:
        return _divide(other, self)[0]

    def __mod__(self, other: Any) -> Any:
        return _divide(self, other)[1]

    def __rmod__(self, other: Any) -> Any:
        return _divide(other, self)[1]


def _divide(dividend: Any, divisor: Any) -> tuple[Any, Any]:
    """Euclidean division. z leads the order of the monomials, so FLINT's division is that one."""
    home = field_of([dividend, divisor])
    top, bottom = lift(dividend, home)
    if isinstance(divisor, RATIONAL_POLYNOMIALS):
        parts = divmod(top, lift(divisor, home)[0])
        return FieldPolynomial.make(home, parts[0], bottom), FieldPolynomial.make(
            home, parts[1], bottom
        )
    inverse = 1 / divisor.leading_coefficient()
    monic, lead = lift(divisor * inverse, home)
    scale = lead ** max(dividend.degree() - divisor.degree() + 1, 0)
    quotient, rest = (home.reduce(part) for part in divmod(top * scale, monic))
    return (
        FieldPolynomial.cancelled(home, quotient * lead, bottom * scale) * inverse,
        FieldPolynomial.cancelled(home, rest, bottom * scale),
    )


def from_coefficients(coefficients: Sequence[Any]) -> Any:
    home = field_of(coefficients)
    pairs = [lift(c, home) for c in coefficients]
    common = home.one
    for _, bottom in pairs:
        if bottom != common:
            common = home.multiply(common, bottom / bottom.gcd(common))
    parts = [
        home.multiply(top, common / bottom) * home.z**n for n, (top, bottom) in enumerate(pairs)
    ]
    while len(parts) > 1:  # in pairs, so that a long sum takes n log n
        parts = [sum(parts[i + 1 : i + 2], parts[i]) for i in range(0, len(parts), 2)]
    return FieldPolynomial.make(home, parts[0], common)


def translate(polynomial: Any, shift: Any) -> Any:
    """p(z + shift)."""
    total, moved = RationalPolynomial(), from_coefficients([shift, 1])
    for c in reversed(polynomial.coeffs()):
        total = total * moved + c
    return total
