"""Polynomials in the parameters that are positive wherever a product stays below the threshold.

The map x = r(1 + s)/(1 − s) takes the disc |x| < r to the left half-plane. If all roots of a factor
of the characteristic polynomial lie in the disc, the coefficients of the mapped polynomial are
positive, and so are its Hurwitz determinants. The converse holds too, so these tests miss nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flintsub.algebra import linear, polynomials
from flintsub.algebra.bernstein import Polynomials
from flintsub.algebra.ring import Matrix, Polynomial
from flintsub.jsr.evidence import Word

Name = tuple[str, int]  # "coefficient" or "determinant", and which one


@dataclass
class ProductFactor:
    block: int
    word: Word
    factor: Polynomial
    cofactor: Polynomial
    threshold: Any  # of the product, times the divisor's power
    parameters: tuple[str, ...]

    def __post_init__(self) -> None:
        self._tests: dict[Name, tuple[Any, Polynomials]] = {}

    @cached_property
    def _mapped(self) -> list[Any]:
        degree, plus, minus = self.factor.degree(), polynomials.of([1, 1]), polynomials.of([1, -1])
        terms = (
            plus**j * minus ** (degree - j) * (c * self.threshold**j)
            for j, c in enumerate(self.factor.coeffs())
        )
        mapped = sum(terms, polynomials.of([])) * self.threshold ** (
            degree % 2
        )  # whatever its sign
        return [mapped[j] for j in range(degree + 1)]

    def names(self) -> Iterator[Name]:
        """First the tests that change sign where a real root crosses the circle."""
        degree = self.factor.degree()
        yield from (("coefficient", j) for j in (0, degree, *range(1, degree)))
        yield from (("determinant", j) for j in range(degree - 1, 1, -1))

    def test(self, name: Name) -> tuple[Any, Polynomials]:
        if name not in self._tests:
            kind, number = name
            value = self._mapped[number]
            if kind == "determinant":
                value = hurwitz_matrix(self._mapped, number).charpoly()[0] * (-1) ** number
            self._tests[name] = value, Polynomials([value], self.parameters)
        return self._tests[name]

    def to_dict(self, name: Name) -> dict[str, Any]:
        factors = {
            key: [str(c) for c in getattr(self, key).coeffs()] for key in ("factor", "cofactor")
        }
        return {"block": self.block, "word": list(self.word), **factors, name[0]: name[1]}


def hurwitz_matrix(coefficients: list[Any], size: int) -> Matrix:
    padded = dict(enumerate(coefficients))
    return linear.from_rows(
        [[padded.get(2 * j + 1 - i, 0) for j in range(size)] for i in range(size)]
    )


def product_factors(
    block: int, matrices: list[Matrix], word: Word, threshold: Any, parameters: tuple[str, ...]
) -> list[ProductFactor]:
    """`threshold` is that of one factor of the product."""
    polynomial = linear.product([matrices[letter] for letter in word]).charpoly()
    return [
        ProductFactor(block, word, factor, polynomial // factor, threshold ** len(word), parameters)
        for factor in polynomials.evident_factors(polynomial)
        if factor[0]
    ]
