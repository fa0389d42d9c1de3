"""Textbook exact linear algebra on lists of `mpq`, and strict readers for JSON values."""

from __future__ import annotations

import re
from operator import mul
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpq, mpz

from flintsub import limits
from flintsub.errors import VerificationError, excerpt

Vector = list[mpq]
Table = list[Vector]


def require(condition: object, failure: str) -> None:
    if not condition:
        raise VerificationError(failure)


def number(text: Any) -> mpq:
    """A fraction or a plain decimal, given as text."""
    pattern = r"(-?[0-9]+)(?:/([1-9][0-9]*)|\.([0-9]+))?"
    match = re.fullmatch(pattern, text) if isinstance(text, str) else None
    if match is None:
        raise VerificationError(f"{excerpt(repr(text))} is not an exact number in quotes")
    whole, bottom, places = match.groups("")
    limits.check("digits", max(len(whole + places), len(bottom)))
    return mpq(mpz(whole + places, 10), mpz(bottom or "1", 10) * mpz(10) ** len(places))


def integer(value: Any, least: int, most: int, what: str) -> int:
    require(type(value) is int and least <= value <= most, f"{what} is out of range")
    return int(value)


def sequence(value: Any, length: int | None, what: str) -> list[Any]:
    require(isinstance(value, list), f"{what} must be a list")
    require(length in (None, len(value)), f"{what} must have {length} items")
    return list(value)


def table(value: Any, height: int | None, width: int, what: str) -> Table:
    rows = sequence(value, height, what)
    return [[number(x) for x in sequence(row, width, f"each row of {what}")] for row in rows]


def identity(size: int) -> Table:
    return [[mpq(i == j) for j in range(size)] for i in range(size)]


def transpose(rows: Table) -> Table:
    return [list(column) for column in zip(*rows, strict=True)]


def dot(left: Vector, right: Vector) -> mpq:
    return sum(map(mul, left, right))


def times(left: Table, right: Table) -> Table:
    columns = transpose(right)
    return [[dot(row, column) for column in columns] for row in left]


def over_one_denominator(rows: Table) -> tuple[Table, mpz]:
    bottom = gmpy2.lcm(1, *(x.denominator for row in rows for x in row))
    return [[(x * bottom).numerator for x in row] for row in rows], bottom


def reduce_rows(rows: Table) -> tuple[Table, list[int]]:
    """Gauss–Jordan elimination: the non-zero rows and their pivot columns."""
    rows, pivots = [list(row) for row in rows], list[int]()
    for column in range(len(rows[0]) if rows else 0):
        done = len(pivots)
        found = next((i for i in range(done, len(rows)) if rows[i][column]), None)
        if found is None:
            continue
        lead = [x / rows[found][column] for x in rows[found]]
        rows[found], rows[done] = rows[done], lead
        for i, row in enumerate(rows):
            if i != done and (factor := row[column]):
                rows[i] = [x - factor * y if y else x for x, y in zip(row, lead, strict=True)]
        pivots.append(column)
    return rows[: len(pivots)], pivots


def rank(rows: Table) -> int:
    return len(reduce_rows(rows)[1])


def in_basis(basis: Table, matrices: list[Table], failure: str) -> list[Table]:
    """Each R with basis·T = R·basis; the rows must be a basis of an invariant subspace."""
    size, (whole, _) = len(basis), over_one_denominator(basis)
    scaled = [over_one_denominator(t) for t in matrices]
    images = [row for t, _ in scaled for row in times(whole, t)]
    solved, pivots = reduce_rows([[mpq(x) for x in row] for row in transpose(whole + images)])
    require(pivots == list(range(size)), failure)
    rows = transpose(solved)
    return [
        [[x / bottom for x in row] for row in rows[n * size : (n + 1) * size]]
        for n, (_, bottom) in enumerate(scaled, 1)
    ]


def is_positive_semidefinite(rows: Table) -> bool:
    """For a symmetric matrix, by successive Schur complements."""
    while rows:
        (pivot, *top), *rest = rows
        if pivot < 0 or (pivot == 0 and any(top)):
            return False
        rows = [
            [x - first * y / pivot if y else x for x, y in zip(row, top, strict=True)]
            for first, *row in rest
        ]
    return True


def characteristic_polynomial(rows: Table) -> Vector:
    """The coefficients, highest power first, by Berkowitz's division-free algorithm."""
    whole, bottom = over_one_denominator(rows)
    result = [mpz(1)]
    for n, row in enumerate(whole):
        column, toeplitz = [above[n] for above in whole[:n]], [mpz(1), -row[n]]
        for _ in range(n):
            toeplitz.append(-dot(row, column))  # dot stops at the shorter vector
            column = [dot(above, column) for above in whole[:n]]
        result = [dot(toeplitz[i::-1], result) for i in range(n + 2)]
    return [mpq(c, bottom**i) for i, c in enumerate(result)]


def remainder(polynomial: Vector, monic: Vector) -> Vector:
    rest = list(polynomial)
    while len(rest) >= len(monic):
        lead = rest.pop(0)
        for i, c in enumerate(monic[1:]):
            rest[i] -= lead * c
    return rest


def squared_modulus(polynomial: Vector, x: mpq, y: mpq) -> mpq:
    """|p(x + iy)|², by Horner's rule."""
    real = imaginary = mpq(0)
    for c in polynomial:
        real, imaginary = real * x - imaginary * y + c, real * y + imaginary * x
    return real**2 + imaginary**2


def power_bound(base: int, exponent: mpq, *, up: bool) -> mpq:
    """A bound on base^exponent from MPFR's directed rounding; exact for an integer exponent."""
    limits.check("digits", int(abs(exponent)))
    whole = exponent.numerator // exponent.denominator
    bits = 256 + 2 * exponent.denominator.bit_length()
    context = gmpy2.context(precision=bits, round=gmpy2.RoundUp if up else gmpy2.RoundDown)
    part = context.pow(mpfr(base, bits, context), mpfr(exponent - whole, bits, context))
    return mpq(base) ** whole * mpq(part)
