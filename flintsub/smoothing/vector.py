"""The paper's procedure for scalar and vector masks, kept in canonical coordinates.

I_k leaves M block triangular, so the next canonical transformation is the last one times a shear
[[I, X], [0, I]]. A round therefore costs products with the k rows of X, not two conjugations.
"""

from __future__ import annotations

from flintsub import limits
from flintsub.algebra import linear
from flintsub.algebra import symbol as symbols
from flintsub.algebra.ring import Matrix, Rational
from flintsub.conditions.eigenspace import canonical_basis, require_canonical
from flintsub.mask import Mask, with_symbol
from flintsub.smoothing.operators import DIFFERENCE, box


class VectorRounds:
    """A scalar or vector mask between rounds. The constructor checks what convergence needs."""

    zeta: Rational | None = None
    phi: Rational | None = None

    def __init__(self, mask: Mask, transformation: object = None) -> None:
        self._input = mask
        self._basis, k = canonical_basis(mask)
        if transformation is not None:
            self._basis = require_canonical(mask, transformation, k)
        parts = [part for part in (range(k), range(k, mask.dimension)) if part]
        canonical = mask.symbol.conjugate(self._basis)
        self._blocks = [[symbols.block(canonical, i, j) for j in parts] for i in parts]
        self._shear = Matrix(k, mask.dimension - k)

    def advance(self) -> None:
        arity = self._input.arity
        a = self._blocks[0][0] * (box(arity) / arity)
        limits.check("memory_bytes", 4 * self._input.dimension**2 * symbols.power_bytes(a, 1))
        if len(self._blocks) == 1:
            self._blocks = [[a]]
            return
        (_, b), (c, e) = self._blocks
        b = symbols.divide(b, DIFFERENCE * arity, (0, b.shape[0]))
        c *= DIFFERENCE.dilate(arity) / arity
        e *= Rational(1, arity)
        one = Rational(1)
        gap = symbols.value_at(e, one) - linear.identity(e.shape[0]) * arity
        shear = gap.transpose().solve(symbols.value_at(b, one).transpose()).transpose()
        self._shear += shear
        x = symbols.constant(shear)
        a -= x * c
        self._blocks = [[a, b + a * x - x * e], [c, e + c * x]]

    def mask(self) -> Mask:
        """The mask in the coordinates of the input."""
        blocks = self._blocks
        if len(blocks) == 2:
            (a, b), (c, e) = blocks
            x = symbols.constant(self._shear)
            a += x * c
            blocks = [[a, b + x * e - a * x], [c, e - c * x]]
        return with_symbol(self._input, symbols.from_blocks(blocks).conjugate(self._basis.inv()))
