"""Proved bounds together with the reasons for them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from flintsub.algebra import linear, polynomials, spectra
from flintsub.algebra.ring import Matrix, Polynomial, Rational, RationalMatrix, RationalPolynomial
from flintsub.jsr.effort import Effort

Word = tuple[int, ...]
Weights = list[tuple[int, Rational]]


def strings(value: Matrix) -> list[list[str]]:
    return [[str(entry) for entry in row] for row in value.tolist()]


@dataclass(frozen=True)
class Norm:
    """A norm in which every matrix of a block is at most `bound`, in the basis `frame`.

    It is Euclidean if `vertices` is None. Otherwise its ball is the symmetric convex hull of the
    unit vectors and `vertices`, and `weights` expresses the image of each of these under each
    matrix, in that order.
    """

    bound: Rational
    frame: Matrix
    vertices: Matrix | None = None
    weights: tuple[Weights, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        common = {"frame": strings(self.frame), "bound": str(self.bound)}
        if self.vertices is None:
            return {**common, "norm": "euclidean"}
        weights = [[[index, str(weight)] for index, weight in image] for image in self.weights]
        return {
            **common,
            "norm": "polytope",
            "vertices": strings(self.vertices),
            "weights": weights,
        }


@dataclass(frozen=True)
class Product:
    """A product whose spectral radius is at least `bound` to the power of its length.

    The reason is a factor of its characteristic polynomial, a point next to a root, or else
    its trace.
    """

    bound: Rational
    word: Word
    witness: Polynomial | spectra.Complex | None

    def to_dict(self) -> dict[str, Any]:
        if self.witness is None:
            return {"word": list(self.word)}
        if isinstance(self.witness, RationalPolynomial):
            return {"word": list(self.word), "factor": [str(c) for c in self.witness.coeffs()]}
        return {"word": list(self.word), "point": [str(part) for part in self.witness]}


def row_sum_norm(matrices: list[Matrix], frame: Matrix) -> Norm:
    """The bound from the 1-norm, for matrices that are already in the basis `frame`."""
    sums = [sum(map(abs, row), Rational(0)) for t in matrices for row in t.tolist()]
    return Norm(max(sums), frame, RationalMatrix(0, frame.ncols()), tuple([] for _ in sums))


def _trace(value: Matrix) -> Rational:
    return sum((value[i, i] for i in range(value.nrows())), Rational(0))


def prove_product(
    matrices: list[Matrix], word: Word, guess: spectra.Complex, bits: int, effort: Effort
) -> Product:
    """The best bound that the product's leading eigenvalue, guessed in floats, proves."""
    product = linear.product([matrices[i] for i in word])
    if not effort.affords(3 * spectra.charpoly_seconds(product)):
        # The trace is at most size times the radius, which matters less in a higher power.
        size = product.nrows()
        while len(word) < 64 and (
            not _trace(product) or effort.affords(8 * spectra.charpoly_seconds(product) / size)
        ):
            product, word = product * product, word * 2
        if trace := abs(_trace(product)):
            return Product(spectra.root_below(trace / size, len(word), bits), word, None)
    polynomial = product.charpoly()
    point = spectra.polish_root(polynomial, guess, bits + 16)
    modulus = spectra.root_modulus_near(polynomial, point, bits + 16)
    best = Product(spectra.root_below(modulus, len(word), bits), word, point)
    for factor, _ in polynomials.factor(polynomial):
        # The geometric mean of a factor's roots is exact when they share one modulus.
        bound = spectra.root_below(abs(factor[0]), factor.degree() * len(word), bits)
        if bound >= best.bound:
            best = Product(bound, word, factor)
    return best
