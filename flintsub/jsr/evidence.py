"""Proved bounds together with the reasons for them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from flintsub.algebra import linear, polynomials, spectra
from flintsub.algebra.fields.element import Element
from flintsub.algebra.fields.field import Field, NamedRoot
from flintsub.algebra.fields.printing import Printer
from flintsub.algebra.number import above, below
from flintsub.algebra.ring import Matrix, Polynomial, Rational
from flintsub.jsr import tuning
from flintsub.jsr.effort import Effort

Word = tuple[int, ...]
Weights = list[tuple[Any, ...]]  # a vertex number, then a weight or its two parts


def strings(value: Matrix) -> list[list[str]]:
    return [[str(entry) for entry in row] for row in value.tolist()]


def tower_entry(home: Field) -> dict[str, Any]:
    """The key `field` of the evidence: each root by its relation over those before it."""
    printer, roots = Printer(home), []
    for i, root in enumerate(home.roots):
        relation = (Element.make(home, c, home.one) for c in home.relation_coefficients(i)[:-1])
        ends = home.root_bounds(i, tuning.LEAST_BITS)
        entry: dict[str, Any] = {
            "relation": [*map(printer.number, relation)],
            "interval": [*map(str, ends)],
        }
        roots.append(entry | ({"name": root.name} if isinstance(root, NamedRoot) else {}))
    return {"field": roots} if roots else {}


@dataclass(frozen=True)
class Norm:
    """A norm in which every matrix of a block is at most `bound`, in the basis `frame`.

    It is Euclidean if `vertices` is None. Otherwise its ball is the symmetric convex hull of the
    unit vectors and `vertices`, and `weights` expresses the image of each of these under each
    matrix, in that order. A complex vertex lists its real parts, then its imaginary parts; number
    2i is then vertex i, and 2i + 1 its conjugate.
    """

    bound: Rational
    frame: Matrix
    vertices: Matrix | None = None
    weights: tuple[Weights, ...] = ()

    @property
    def is_complex(self) -> bool:
        return self.vertices is not None and self.vertices.ncols() > self.frame.ncols()

    def to_dict(self) -> dict[str, Any]:
        common = {"frame": strings(self.frame), "bound": str(self.bound)}
        if self.vertices is None:
            return {**common, "norm": "euclidean"}
        weights = [[[index, *map(str, parts)] for index, *parts in image] for image in self.weights]
        return {
            **common,
            "norm": "complex polytope" if self.is_complex else "polytope",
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
        if not isinstance(self.witness, tuple):
            return {"word": list(self.word), "factor": [str(c) for c in self.witness.coeffs()]}
        return {"word": list(self.word), "point": [str(part) for part in self.witness]}


def row_sum_norm(matrices: list[Matrix], frame: Matrix, bits: int) -> Norm:
    """The bound from the 1-norm, for matrices that are already in the basis `frame`."""
    bound = max(above(linear.largest_row_sum(t), bits) for t in matrices)
    count = len(matrices) * frame.nrows()
    return Norm(bound, frame, linear.zeros(0, frame.ncols()), tuple([] for _ in range(count)))


def prove_product(
    matrices: list[Matrix], word: Word, guess: spectra.Complex, bits: int, effort: Effort
) -> Product:
    """The best bound that the product's leading eigenvalue, guessed in floats, proves."""
    product = linear.product([matrices[i] for i in word])
    if not effort.affords(3 * spectra.charpoly_seconds(product)):
        # The trace is at most size times the radius, which matters less in a higher power.
        size = product.nrows()
        while len(word) < tuning.LONGEST_TRACE_WORD and (
            not linear.trace(product)
            or effort.affords(8 * spectra.charpoly_seconds(product) / size)
        ):
            product, word = product * product, word * 2
        if trace := below(abs(linear.trace(product))):
            return Product(spectra.root_below(trace / size, len(word), bits), word, None)
    polynomial = product.charpoly()
    point = spectra.polish_root(polynomial, guess, bits + tuning.GUARD_BITS)
    modulus = spectra.root_modulus_near(polynomial, point, bits + tuning.GUARD_BITS)
    best = Product(spectra.root_below(modulus, len(word), bits), word, point)
    for factor in polynomials.evident_factors(polynomial):
        # The geometric mean of a factor's roots is exact when they share one modulus.
        bound = spectra.root_below(below(abs(factor[0]), bits), factor.degree() * len(word), bits)
        if bound >= best.bound:
            best = Product(bound, word, factor)
    return best
