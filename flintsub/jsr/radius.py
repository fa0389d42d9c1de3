"""Bound the joint spectral radius block by block."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from flintsub import limits
from flintsub.algebra import linear
from flintsub.algebra.interval import Interval, places_for
from flintsub.algebra.rationals import exact, log2
from flintsub.algebra.ring import Matrix, Rational, RationalPolynomial
from flintsub.errors import InputError
from flintsub.jsr.effort import Effort, Progress, require_tolerance
from flintsub.jsr.evidence import Norm, Product, row_sum_norm, strings
from flintsub.jsr.splitting import Block, split


@dataclass(frozen=True)
class Bounds:
    """A norm and a product for each diagonal block."""

    blocks: list[Block]
    norms: list[Norm]
    products: list[Product]

    @property
    def lower(self) -> Rational:
        return max(product.bound for product in self.products)

    @property
    def upper(self) -> Rational:
        return max(norm.bound for norm in self.norms)

    def to_dict(self, basis: Matrix) -> dict[str, Any]:
        """The evidence, for matrices that were given in the coordinates of `basis`."""
        leading = [product.bound for product in self.products].index(self.lower)
        return {
            "basis": strings(linear.stack([block.rows for block in self.blocks]) * basis),
            "blocks": [norm.to_dict() for norm in self.norms],
            "product": {"block": leading, **self.products[leading].to_dict()},
        }


class _NumberSearch:
    """A 1×1 block, whose radius is its largest entry."""

    def __init__(self, matrices: list[Matrix]) -> None:
        sizes = [abs(t[0, 0]) for t in matrices]
        best = sizes.index(max(sizes))
        self.norm = row_sum_norm(matrices, linear.identity(1))
        self.product = Product(sizes[best], (best,), RationalPolynomial([-matrices[best][0, 0], 1]))

    def tighten(self, floor: Rational, slack: Rational) -> None:
        """The two bounds already agree."""


def bound_radius(blocks: list[Block], slack: Rational, effort: Effort) -> Bounds:
    """Bounds whose ratio is at most 1 + slack, unless the effort runs out."""
    bits = max(64, 32 - int(log2(slack)))
    searches: list[Any] = []
    for block in blocks:
        if block.rows.nrows() == 1:
            searches.append(_NumberSearch(block.matrices))
            continue
        from flintsub.jsr.block_search import BlockSearch  # loads NumPy and HiGHS

        effort.report(f"products in a block of size {block.rows.nrows()}")
        searches.append(BlockSearch(block.matrices, bits, effort))
    # The leading block goes last: it may use up all the effort, and the others rarely need any.
    for search in sorted(searches, key=lambda search: search.product.bound):
        search.tighten(max(other.product.bound for other in searches), slack)
    return Bounds(blocks, [s.norm for s in searches], [s.product for s in searches])


def joint_spectral_radius(
    matrices: object,
    *,
    tolerance: object = "1e-6",
    timeout: float | None = None,
    progress: Progress | None = None,
) -> Interval:
    """A proved interval for lim max ‖T₁⋯T_k‖^(1/k), over a finite set of rational matrices.

    The search aims at a width of `tolerance`, relative if the radius is below 1, and returns
    what it has proved when `timeout` seconds have passed.

    >>> print(joint_spectral_radius([[[1, 1], [0, 1]], [[1, 0], [1, 1]]]))
    [1.61803398, 1.61803399]
    """
    width, effort = require_tolerance(tolerance), Effort(timeout, progress)
    family = [linear.matrix(t) for t in linear.items(matrices, "the matrices")]
    sizes = {side for t in family for side in (t.nrows(), t.ncols())}
    if len(sizes) != 1:
        raise InputError("the joint spectral radius takes one or more square matrices of one size")
    limits.check("transition_size", sizes.pop())
    blocks = split(family, effort)
    rough = bound_radius(blocks, Rational(1), Effort(0)).upper
    bounds = bound_radius(blocks, width / max(rough, Rational(1)) * Rational(9, 10), effort)
    places = places_for(width * min(bounds.upper or Rational(1), Rational(1)))
    return Interval(exact(bounds.lower), exact(bounds.upper), places)
