"""Quotients of Laurent polynomials, as typed expressions produce them on the way to a symbol.

Each carries a square root as a factor, because masks normalised to sum √2 are rational but for
that. Quotients are never reduced: one exact division at the end is cheaper and easier to bound.
"""

from __future__ import annotations

from typing import NamedTuple

from flint import nmod_poly

from flintsub import limits
from flintsub.algebra import symbol as symbols
from flintsub.algebra.rationals import exact_root
from flintsub.algebra.ring import Polynomial, Rational, RationalPolynomial
from flintsub.algebra.symbol import Symbol
from flintsub.errors import InputError

_ONE = RationalPolynomial([1])
_PRIME = 2**61 - 1
IRRATIONAL = "only rational coefficients are supported"


class Quotient(NamedTuple):
    """√radicand · z^shift · top/bottom, where `bottom` is 1 or not constant."""

    top: Polynomial
    bottom: Polynomial = _ONE
    shift: int = 0
    radicand: Rational = Rational(1)

    def is_constant(self) -> bool:
        return not self.top or (self.shift == 0 and self.top.degree() == self.bottom.degree() == 0)

    def as_rational(self) -> Rational | None:
        return self.top[0] if self.is_constant() and (self.radicand == 1 or not self.top) else None

    def over_root(self, radicand: Rational) -> Quotient:
        """The same value written with that radicand."""
        if radicand == self.radicand or not self.top:
            return self._replace(radicand=radicand)
        ratio = exact_root(self.radicand / radicand, 2)
        if ratio is None:
            raise InputError(f"this square root makes a coefficient irrational; {IRRATIONAL}")
        return self._replace(top=self.top * ratio, radicand=radicand)

    def to_symbol(self) -> Symbol:
        """The Laurent polynomial, without the root."""
        top, bottom = (
            symbols.from_grid([[self.top]], self.shift),
            symbols.from_grid([[self.bottom]], 0),
        )
        if self.bottom == _ONE or not top:
            return top
        # A failing division over the rationals can blow up, so try modulo a prime first.
        dividend, divisor = (
            nmod_poly(symbols.grid_and_start(s)[0][0][0].numer(), _PRIME) for s in (top, bottom)
        )
        if divisor and dividend % divisor:
            raise InputError(
                f"the symbol is not a Laurent polynomial: the division by {symbols.brief(bottom)} "
                "leaves a remainder"
            )
        return top / bottom


def constant(value: Rational) -> Quotient:
    return Quotient(RationalPolynomial([value]))


VARIABLE = Quotient(_ONE, shift=1)


def _bits(p: Polynomial) -> int:
    return p.numer().height_bits() + p.denom().bit_length() + p.length().bit_length() - 3


class Calculator:
    """Arithmetic on quotients that checks the limits before each step, and their running total."""

    def __init__(self) -> None:
        self._spent = 0

    def _spend(self, length: int, bits: int) -> None:
        limits.check("length", length)
        limits.check("digits", bits * 3 // 20)  # top and bottom each have half the bits
        self._spent += length * (8 + bits // 8)
        limits.check("expression_bytes", self._spent)

    def _times(self, left: Polynomial, right: Polynomial) -> Polynomial:
        if left.is_one() or right.is_one():
            return right if left.is_one() else left
        self._spend(left.length() + right.length() - 1, _bits(left) + _bits(right))
        return left * right

    def _build(
        self, top: Polynomial, bottom: Polynomial, shift: int, radicand: Rational
    ) -> Quotient:
        limits.check("exponent", abs(shift))
        if bottom.degree() == 0 and not bottom.is_one():
            top, bottom = self._times(top, RationalPolynomial([1 / bottom[0]])), _ONE
        if radicand != 1:
            self._spend(1, 2 * radicand.height_bits())
            if (root := exact_root(radicand, 2)) is not None:
                top, radicand = top * root, Rational(1)
        return Quotient(top, bottom, shift, radicand)

    def multiply(self, a: Quotient, b: Quotient) -> Quotient:
        top, bottom = self._times(a.top, b.top), self._times(a.bottom, b.bottom)
        return self._build(top, bottom, a.shift + b.shift, a.radicand * b.radicand)

    def add(self, a: Quotient, b: Quotient) -> Quotient:
        if not (a.top and b.top):
            return a if a.top else b
        b = b.over_root(a.radicand)
        left, right, bottom = a.top, b.top, a.bottom
        if a.bottom != b.bottom:
            left, right = self._times(a.top, b.bottom), self._times(b.top, a.bottom)
            bottom = self._times(a.bottom, b.bottom)
        shift = min(a.shift, b.shift)
        length = max(a.shift + left.length(), b.shift + right.length()) - shift
        unshared = (
            left.denom().lcm(right.denom()).bit_length()
            - min(left.denom(), right.denom()).bit_length()
        )
        self._spend(length, max(_bits(left), _bits(right)) + 2 * unshared)
        total = left.left_shift(a.shift - shift) + right.left_shift(b.shift - shift)
        return Quotient(total, bottom, shift, a.radicand)

    def invert(self, a: Quotient) -> Quotient:
        if not a.top:
            raise InputError("division by zero")
        return self._build(a.bottom, a.top, -a.shift, 1 / a.radicand)

    def power(self, base: Quotient, exponent: Rational) -> Quotient:
        limits.check("exponent", int(max(abs(exponent.p), exponent.q)))
        if exponent < 0:
            return self.power(self.invert(base), -exponent)
        if exponent.q > 1:
            base = self._root(base, int(exponent.q))
        count = int(exponent.p)
        for p in (base.top, base.bottom, RationalPolynomial([base.radicand])):
            self._spend(max(p.degree(), 0) * count + 1, max(_bits(p), 0) * count)
        return self._build(
            base.top**count, base.bottom**count, base.shift * count, base.radicand**count
        )

    def _root(self, base: Quotient, degree: int) -> Quotient:
        if not base.is_constant():
            raise InputError("a Laurent polynomial has whole powers of its variable only")
        value = base.as_rational()
        if value is not None and value >= 0:
            if (root := exact_root(value, degree)) is not None:
                return constant(root)
            if degree == 2:
                return Quotient(_ONE, radicand=value)
        raise InputError(f"this root is not rational; {IRRATIONAL}")
