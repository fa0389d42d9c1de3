"""Interpolation and symmetry."""

from __future__ import annotations

import random

from flintsub.algebra import linear
from flintsub.algebra import symbol as symbols
from flintsub.algebra.ring import Matrix, Rational
from flintsub.mask import Mask, require_mask


def dilation(mask: Mask) -> Matrix:
    """D = diag(1, 1/m, 1/m², …) for a Hermite mask, otherwise the identity."""
    base = Rational(1, mask.arity if mask.kind == "hermite" else 1)
    return linear.diagonal([base**i for i in range(mask.dimension)])


def is_interpolatory(mask: Mask) -> bool:
    """Whether refinement keeps the old data: A_0 = D, and A_(mj) = 0 for j ≠ 0."""
    kept = symbols.polyphase(require_mask(mask).symbol, mask.arity, 0)
    return kept == symbols.constant(dilation(mask))


def is_symmetric(mask: Mask) -> bool:
    """Whether reversing the mask equals conjugating it by a reflection of its generators.

    For a Hermite mask the reflection is diag(1, −1, 1, …). For a vector mask it is any constant
    matrix, or each generator is even or odd about a centre of its own.
    """
    if mask.kind == "vector" and mask.dimension > 1:
        return has_symmetric_generators(mask) or reflection(mask) is not None
    signs = linear.diagonal([(-1) ** i for i in range(mask.dimension)])
    blocks = symbols.matrices(mask.symbol)
    return all(a * signs == signs * b for a, b in zip(blocks, reversed(blocks), strict=True))


def reflection(mask: Mask) -> Matrix | None:
    """An invertible S with A_i S = S A_(first+last−i) for all i, if one is found."""
    size = mask.dimension
    blocks = symbols.matrices(mask.symbol)
    unit = linear.identity(size * size)
    candidates = [Matrix(size, size, row) for row in unit.tolist()]
    for a, b in zip(blocks, reversed(blocks), strict=True):
        images = Matrix([(a * s - s * b).entries() for s in candidates])
        mixing = linear.kernel(images.transpose()).transpose()
        if not mixing.nrows():
            return None
        combined = mixing * Matrix([s.entries() for s in candidates])
        candidates = [Matrix(size, size, row) for row in combined.tolist()]
    # A random combination is invertible if any is, but for odds of about size/2^64.
    generator = random.Random(0)
    result = candidates[0]
    for candidate in candidates[1:]:
        if not result.det():
            result += candidate * generator.getrandbits(64)
    return result if result.det() else None


def has_symmetric_generators(mask: Mask) -> bool:
    """Whether each generator is even or odd about the centre of its diagonal entry."""
    size, arity = range(mask.dimension), mask.arity
    centres = [sum(mask.symbol.entry(i, i).support) for i in size]
    parities: dict[tuple[int, int], int] = {}
    for i in size:
        for j in size:
            if entry := mask.symbol.entry(i, j):
                centre, rest = divmod(arity * centres[j] - centres[i], arity - 1)
                mirrored = entry.dilate(-1).shift(centre)
                if rest or mirrored not in (entry, -entry) or (i == j and mirrored != entry):
                    return False
                parities[i, j] = 1 if mirrored == entry else -1
    # Signs s with s_i·s_j = parity(i, j) exist if each connected group admits a non-zero solution.
    equations = [
        [(k == i) - parity * (k == j) for k in size] for (i, j), parity in parities.items()
    ]
    solutions = linear.kernel(Matrix(equations))
    return all(any(row) for row in solutions.tolist())
