"""Split a family exactly along common invariant subspaces, as the MeatAxe does.

The radius of a block triangular family is that of its worst diagonal block. Splitting first
removes nilpotent and defective parts, whose floating-point eigenvalues are noise. A subspace
that is missed costs time or tightness, never correctness.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flintsub.algebra import linear, polynomials, spectra
from flintsub.algebra.ring import Matrix
from flintsub.algebra.subspaces import orbit_span, restrict
from flintsub.jsr import tuning
from flintsub.jsr.effort import Effort


@dataclass(frozen=True)
class Block:
    rows: Matrix  # its basis; each image lies in the span of these and earlier blocks' rows
    matrices: list[Matrix]


def split(matrices: Sequence[Matrix], effort: Effort) -> list[Block]:
    pending = [Block(linear.identity(matrices[0].nrows()), list(matrices))]
    blocks = []
    while pending:
        block = pending.pop()
        affordable = not effort.exhausted() and effort.affords(
            spectra.charpoly_seconds(block.matrices[0]) / 20
        )
        subspace = _invariant_subspace(block.matrices, effort) if affordable else None
        if subspace is None:
            blocks.append(block)
        else:
            pending += reversed(_restriction_and_quotient(block, subspace))
    return blocks


def _restriction_and_quotient(block: Block, subspace: Matrix) -> list[Block]:
    basis, pivots, restricted = restrict(subspace, block.matrices)
    rest = [i for i in range(basis.ncols()) if i not in pivots]
    tail = linear.submatrix(basis, columns=rest)
    quotient = [
        linear.submatrix(t, rest, rest) - linear.submatrix(t, rest, pivots) * tail
        for t in block.matrices
    ]
    return [
        Block(basis * block.rows, restricted),
        Block(linear.submatrix(block.rows, rest), quotient),
    ]


def _invariant_subspace(matrices: list[Matrix], effort: Effort) -> Matrix | None:
    size = matrices[0].nrows()
    if size == 1:
        return None
    images = linear.stack(matrices)
    rank = images.rank()
    if rank < size:
        return images if rank else linear.submatrix(linear.identity(size), range(size // 2))
    transposed = [t.transpose() for t in matrices]
    annihilated = linear.kernel(linear.stack(transposed))
    if annihilated.ncols():
        return annihilated.transpose()
    for singular, degree in _singular_elements(matrices, effort):
        left = linear.kernel(singular.transpose()).transpose()
        span = orbit_span(linear.submatrix(left, [0]), matrices)
        if span.nrows() < size:
            return span
        span = orbit_span(linear.submatrix(linear.kernel(singular).transpose(), [0]), transposed)
        if span.nrows() < size:
            return linear.kernel(span).transpose()
        if left.nrows() == degree:
            break  # Norton's criterion: the family is irreducible over its field
    return None


def _singular_elements(matrices: list[Matrix], effort: Effort) -> Iterator[tuple[Matrix, int]]:
    """f(X) and deg f, for a few X of the algebra and irreducible factors f of their charpolys."""
    size = matrices[0].nrows()
    first, last = matrices[0], matrices[-1]
    # Transition matrices show an eigenvalue in a corner, which spares the charpoly.
    for t, i in ((first, 0), (first, size - 1), (last, 0), (last, size - 1)):
        shifted = linear.polynomial_at(polynomials.of([-t[i, i], 1]), t)
        if shifted.rank() < size:
            yield shifted, 1
    mixed = sum((t * (2 * i + 3) for i, t in enumerate(matrices)), first * last)
    for element in (first, last, mixed):
        if not effort.affords(10 * spectra.charpoly_seconds(element)):
            return
        for factor, _ in polynomials.factor(element.charpoly(), linear.field(matrices)):
            if factor.degree() == size:
                yield linear.zeros(size, size), size
            elif factor.degree() <= tuning.LARGEST_SPLITTING_FACTOR and not effort.exhausted():
                yield linear.polynomial_at(factor, element), factor.degree()
