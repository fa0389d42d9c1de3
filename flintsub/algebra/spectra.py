"""Proved statements about the roots of polynomials, in exact arithmetic only.

FLINT's ball arithmetic reads a precision that all threads share, so it is not used here.
"""

from __future__ import annotations

import time
from typing import Any

from flintsub.algebra import linear, polynomials
from flintsub.algebra.fields import assumptions, factoring
from flintsub.algebra.number import above, below
from flintsub.algebra.rationals import exact_root, log2
from flintsub.algebra.ring import (
    Integer,
    Matrix,
    Polynomial,
    Rational,
    RationalMatrix,
    RationalPolynomial,
    Scalar,
)

_LARGEST_FIELD_GCD = 10**5  # in the measure of `_is_small`


def _is_small(polynomial: Any) -> bool:
    """Outside Q, Euclid's numbers grow with both degrees."""
    size = (polynomial.degree() * polynomial.field.degree) ** 2 * polynomials.height_bits(
        polynomial
    )
    return bool(polynomial.degree() <= 2 or size <= _LARGEST_FIELD_GCD)


def squarefree(polynomial: Polynomial) -> Polynomial:
    """The monic polynomial with the same non-zero roots, each once if that is cheap to have."""
    simple: Polynomial = polynomial
    if isinstance(simple, RationalPolynomial) or _is_small(simple):
        simple = simple // factoring.gcd(simple, simple.derivative())
    while not simple[0]:
        simple = simple.right_shift(1)
    monic: Polynomial = factoring.monic(simple)
    return monic


def roots_inside(polynomial: Polynomial, radius: Rational | int = 1) -> bool:
    """Whether every root has modulus below `radius`, by the Schur–Cohn recursion.

    Inequalities that depend on parameters are assumed.

    >>> roots_inside(polynomials.of([1, 0, 2])), roots_inside(polynomials.of([1, 1, 1]))
    (True, False)
    """
    current = [c * radius**n for n, c in enumerate(polynomial.coeffs())]
    while len(current) > 1:
        with assumptions.noting():  # the last inequality keeps this divisor from 0
            ratio = current[0] / current[-1]
        if not assumptions.is_below(ratio, Rational(1)):
            return False
        current = [a - ratio * b for a, b in zip(current[1:], current[-2::-1], strict=True)]
    return True


def round_up(value: Rational, bits: int) -> Rational:
    """A dyadic number of about `bits` significant bits that is at least `value`."""
    scale = Rational(2) ** (bits + value.q.bit_length() - value.p.bit_length())
    return (value * scale).ceil() / scale


def round_down(value: Rational, bits: int) -> Rational:
    return -round_up(-value, bits)


def sqrt_bounds(value: Rational, bits: int) -> tuple[Rational, Rational]:
    """Bounds on √value that agree to about `bits` bits."""
    scale = Rational(2) ** (bits + (value.q.bit_length() - value.p.bit_length()) // 2)
    floor = (value * scale**2).floor().isqrt() / scale
    return floor, floor if floor**2 == value else floor + 1 / scale


def no_root_above(polynomial: Polynomial, point: Scalar) -> bool:
    """True proves that a monic polynomial has no real root above `point`.

    If all roots have real part at most `point`, the answer is true.
    """
    return all(c >= 0 for c in polynomials.translated(polynomial, point).coeffs())


def perron_root(polynomial: Polynomial, bits: int, deadline: float) -> tuple[Rational, Rational]:
    """Bounds on ρ, the largest modulus of the roots, given that ρ is itself a root.

    For t > ρ every 1/(t − root) has a real part in (0, 1/(t − ρ)], so Newton's step δ at t
    satisfies t − degree·δ ≤ ρ ≤ t − δ. The lower bound is 0 if time runs out too early.

    >>> low, high = perron_root(polynomials.of([-2, 0, 1]), 40, float("inf"))
    >>> low**2 <= 2 <= high**2 and high - low < Rational(1, 2**39)
    True
    """
    simple = squarefree(polynomial)
    degree = simple.degree()
    if degree <= 1:
        root = -simple[0] if degree else Rational(0)
        return below(root, bits), above(root, bits)
    # Fujiwara's bound, with room for the float estimate.
    size = max(log2(above(abs(c))) / (degree - i) for i, c in enumerate(simple.coeffs()[:-1]) if c)
    upper = Rational(2) ** (int(size) + 3)
    while not no_root_above(simple, upper):
        upper *= 2
    integral = simple.numer() if isinstance(simple, RationalPolynomial) else simple
    slope = integral.derivative()
    precision = 64
    while True:
        value, steepness = integral(upper), slope(upper)
        if not value:
            return upper, upper
        step = below(value) / above(steepness)
        longest = above(value) / below(steepness)
        lower = round_down(max(upper - degree * longest, Rational(0)), precision)
        correct = int(log2(upper / step))
        precision = min(max(64, 4 * correct), bits + 32 + 2 * degree.bit_length())
        upper = round_up(upper - step, precision)
        if (upper - lower) * Integer(2) ** bits <= lower or time.monotonic() > deadline:
            return lower, upper


def charpoly_seconds(value: Matrix) -> float:
    """A rough forecast of `charpoly`'s running time, because FLINT cannot be interrupted."""
    if not isinstance(value, RationalMatrix):
        bits = max(int(entry.height_bits()) for entry in value.entries())
        return value.nrows() ** 4 * linear.field([value]).degree * (bits + 200) / 2e8
    bits = max(entry.bit_length() for entry in value.numer_denom()[0].entries())
    return value.nrows() ** 4 * (bits + 8) / 2e10


Complex = tuple[Rational, Rational]


def _complex_value(polynomial: Polynomial, point: Complex) -> tuple[Any, Any]:
    x, y = point
    if not y:
        return polynomial(x), Rational(0)
    rest = polynomial % polynomials.of([x * x + y * y, -2 * x, 1])
    return rest[0] + rest[1] * x, rest[1] * y


def polish_root(polynomial: Polynomial, point: Complex, bits: int) -> Complex:
    """Newton's iteration from a floating-point root. The result is a better guess, not a proof."""
    simple = squarefree(polynomial)
    slope = simple.derivative()
    x, y = point
    if not (x or y):
        return point
    unit = Rational(2) ** (int(log2(abs(x) + abs(y))) - bits)
    for _ in range(bits.bit_length() + 20):
        parts = *_complex_value(simple, (x, y)), *_complex_value(slope, (x, y))
        a, b, c, d = (below(part, bits) for part in parts)
        if not (norm := (c * c + d * d) * unit):
            break
        real, imaginary = round((a * c + b * d) / norm), round((b * c - a * d) / norm)
        x, y = x - real * unit, y - imaginary * unit
        if abs(real) + abs(imaginary) < Integer(2) ** (bits // 4):
            break
    return x, y


def root_modulus_near(polynomial: Polynomial, point: Complex, bits: int) -> Rational:
    """A lower bound on the modulus of some root: one lies within degree·|p/p′| of any point."""
    (a, b), (c, d) = (
        _complex_value(polynomial, point),
        _complex_value(polynomial.derivative(), point),
    )
    radius = Rational(0)
    if a or b:
        if not (c or d):
            return Rational(0)
        radius = (
            polynomial.degree() * sqrt_bounds(above(a * a + b * b) / below(c * c + d * d), 32)[1]
        )
    return max(sqrt_bounds(point[0] ** 2 + point[1] ** 2, bits)[0] - radius, Rational(0))


def root_below(value: Rational, degree: int, bits: int) -> Rational:
    """value^(1/degree) if that is rational, otherwise a close lower bound."""
    known = exact_root(value, degree)
    if known is not None:
        return known
    scale = Rational(2) ** (bits - int(log2(value) / degree))
    return (value * scale**degree).floor().root(degree) / scale
