"""Real algebraic numbers with the operators of `mpq`: polynomials in a tower of roots.

The relations need not be irreducible. What is 0 as a polynomial is 0 as a number, and a number is
taken to be non-zero only after its inverse or its sign has been found.
"""

from __future__ import annotations

import numbers
from itertools import zip_longest
from typing import Any

from gmpy2 import mpq

from flintsub.checker.documents import require

_FIRST_BITS = 64
_MOST_BITS = 2**15  # a number that is still not told from 0 is most likely 0


class Root:
    """A zero in [low, high] of x^n + Σ relation[i]·x^i, whose coefficients have a lower level."""

    def __init__(self, level: int, relation: list[Any], low: mpq, high: mpq) -> None:
        self.level, self.relation, self.low, self.high = level, relation, low, high
        self._low_sign = self._sign_at(low)
        changes = low < high and self._low_sign * self._sign_at(high) < 0
        require(len(relation) > 1 and changes, "a root's relation does not change sign")

    def _sign_at(self, point: mpq) -> int:
        total: Any = mpq(1)
        for c in reversed(self.relation):
            total = total * point + c
        return sign(total)

    def narrow(self, bits: int) -> None:
        while (self.high - self.low) * 2**bits > 1:
            middle = (self.low + self.high) / 2
            if self._sign_at(middle) == self._low_sign:
                self.low = middle
            else:
                self.high = middle

    def value(self, parts: list[Any]) -> Any:
        """Σ parts[i]·x^i."""
        degree = len(self.relation)
        while len(parts) > degree or (len(parts) > 1 and not parts[-1]):
            if top := parts.pop():
                for i, c in enumerate(self.relation, len(parts) - degree):
                    if c:
                        parts[i] = parts[i] - top * c
        return Algebraic(self, parts) if len(parts) > 1 else parts[0]


class Algebraic:
    __slots__ = ("parts", "root")

    def __init__(self, root: Root, parts: list[Any]) -> None:
        self.root, self.parts = root, parts

    def _level_gap(self, other: Any) -> int:
        """Positive if `other` is a coefficient here; negative if this number is one of its."""
        if isinstance(other, Algebraic):
            return self.root.level - other.root.level
        return 1 if isinstance(other, numbers.Rational) else -1

    def __add__(self, other: Any) -> Any:
        if (gap := self._level_gap(other)) < 0:
            return other + self
        if gap:
            return Algebraic(self.root, [self.parts[0] + other, *self.parts[1:]])
        return self.root.value(
            [a + b for a, b in zip_longest(self.parts, other.parts, fillvalue=0)]
        )

    def __mul__(self, other: Any) -> Any:
        if (gap := self._level_gap(other)) < 0:
            return other * self
        if gap:
            return self.root.value([part * other for part in self.parts])
        parts = [mpq(0)] * (len(self.parts) + len(other.parts) - 1)
        for i, a in enumerate(self.parts):
            for j, b in enumerate(other.parts, i) if a else ():
                parts[j] = parts[j] + a * b
        return self.root.value(parts)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Algebraic:
        return Algebraic(self.root, [-part for part in self.parts])

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, other: Any) -> Any:
        return self * (mpq(1) / other)

    def __rtruediv__(self, other: Any) -> Any:
        """By Euclid's algorithm on the relation and this polynomial, with their cofactors."""
        x = Algebraic(self.root, [mpq(0), mpq(1)])
        a, b = [*self.root.relation, mpq(1)], list(self.parts)
        before, now = mpq(0), mpq(1)
        while len(b) > 1:
            lead = mpq(1) / b[-1]
            while len(a) >= len(b):
                factor, shift = a.pop() * lead, len(a) - len(b) + 1
                a[shift:] = [p - factor * q for p, q in zip(a[shift:], b, strict=False)]
                before = before - factor * x**shift * now
            while a and not a[-1]:
                a.pop()
            require(a, "the roots of the certificate do not form a field")
            a, b, before, now = b, a, now, before
        return now / b[0] * other

    def __pow__(self, exponent: int) -> Any:
        if exponent < 2:
            return self if exponent else mpq(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __eq__(self, other: object) -> bool:
        return not self - other

    def __lt__(self, other: Any) -> bool:
        return sign(self - other) < 0

    def __le__(self, other: Any) -> bool:
        return sign(self - other) <= 0

    def __gt__(self, other: Any) -> bool:
        return sign(self - other) > 0

    def __ge__(self, other: Any) -> bool:
        return sign(self - other) >= 0

    def __abs__(self) -> Any:
        return self * sign(self)


def _enclose(value: Any, bits: int) -> tuple[mpq, mpq]:
    if not isinstance(value, Algebraic):
        return value, value
    value.root.narrow(bits)
    low = high = mpq(0)
    for part in reversed(value.parts):
        corners = [x * y for x in (low, high) for y in (value.root.low, value.root.high)]
        least, most = _enclose(part, bits)
        low, high = min(corners) + least, max(corners) + most
    return low, high


def sign(value: Any) -> int:
    bits = _FIRST_BITS
    while value:
        low, high = _enclose(value, bits)
        if low > 0 or high < 0:
            return 1 if low > 0 else -1
        require((bits := 2 * bits) <= _MOST_BITS, "the sign of a number cannot be found")
    return 0


def scaled_floor(value: Any, places: int) -> Any:
    """An integer within 2 of value·2^places."""
    bits = places
    while isinstance(value, Algebraic):
        low, high = _enclose(value, bits := bits + bits // 2 + _FIRST_BITS)
        value = low if (high - low) * 2**places < 1 else value
    return (value.numerator << places) // value.denominator
