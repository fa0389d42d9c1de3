"""Greatest common divisors and factors of polynomials over any field."""

from __future__ import annotations

from typing import Any

from flintsub.algebra.fields.adjoining import generator
from flintsub.algebra.fields.field import Field
from flintsub.algebra.fields.polynomial import FieldPolynomial, translate
from flintsub.algebra.fields.ratio import field_of, join, lift
from flintsub.algebra.ring import Polynomial, RationalPolynomial

_LARGEST_NORM = 64  # its degree; past it, factoring would cost more than any use of the factors
_SHIFTS = range(4)


def monic(polynomial: Polynomial) -> Any:
    return polynomial / polynomial.leading_coefficient()


def gcd(left: Any, right: Any) -> Any:
    """The monic one."""
    if isinstance(left, RationalPolynomial) and isinstance(right, RationalPolynomial):
        return left.gcd(right)
    while right:
        left, right = right, left % right
        right = monic(right) if right else right
    return monic(left)


def formal_factors(polynomial: Any, home: Field) -> list[tuple[Any, int]]:
    """The factors as a polynomial in z, the roots and the parameters."""
    return [
        (monic(FieldPolynomial.make(home, part, home.one)), int(power))
        for part, power in lift(polynomial, home)[0].factor()[1]
        if part.degrees()[0] > 0
    ]


def factor(polynomial: Any, over: Field) -> list[tuple[Any, int]]:
    """Monic factors and their powers. In a large field, some factors may not be irreducible."""
    home = join(over, field_of([polynomial]))
    found = formal_factors(polynomial, home)
    if not home.roots:
        return found
    powers: list[list[Any]] = []
    for part, power in found:
        for piece in _split(part, home):
            if (known := next((pair for pair in powers if pair[0] == piece), None)) is None:
                powers.append([piece, power])
            else:
                known[1] += power
    return [(piece, power) for piece, power in powers]


def _split(polynomial: Any, home: Field) -> list[Any]:
    """Trager's method: once the norm of p(z − s) is squarefree, its factors give those of p."""
    if polynomial.degree() == 1 or polynomial.degree() * home.degree > _LARGEST_NORM:
        return [polynomial]
    for step in _SHIFTS:
        shift = sum(generator(home, i) * step ** (i + 1) for i in range(len(home.roots)))
        moved = translate(polynomial, -shift)
        top = lift(moved, home)[0]
        norm = home.rationalize(top)[1]
        parts = [(f, n) for f, n in norm.factor()[1] if f.degrees()[0] > 0]
        for part, _ in parts if len(parts) > 1 or parts[0][1] > 1 else ():
            piece = gcd(moved, FieldPolynomial.make(home, part, home.one))
            if 0 < piece.degree() < polynomial.degree():
                piece = translate(piece, shift)
                return _split(piece, home) + _split(polynomial // piece, home)
        if len(parts) == 1 and parts[0][0].degrees()[0] == polynomial.degree() * home.degree:
            return [polynomial]
    repeated = gcd(polynomial, polynomial.derivative())
    if repeated.degree():
        return _split(repeated, home) + _split(polynomial // repeated, home)
    return [polynomial]
