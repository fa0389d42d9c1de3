"""Bound sums over ever longer products, for a family whose joint spectral radius is below 1."""

from __future__ import annotations

from flintsub.algebra import linear
from flintsub.algebra.ring import Matrix, Rational, RationalMatrix
from flintsub.jsr.effort import Effort
from flintsub.jsr.evidence import Norm
from flintsub.jsr.radius import bound_radius
from flintsub.jsr.splitting import split


def _largest_row_sum(value: Matrix) -> Rational:
    return max((sum(map(abs, row), Rational(0)) for row in value.tolist()), default=Rational(0))


def _stretch(norm: Norm) -> Rational:
    """C with ‖x‖ ≤ ‖x‖₁ ≤ C‖x‖."""
    if norm.vertices is None:
        return Rational(norm.frame.nrows())
    return max(_largest_row_sum(norm.vertices), Rational(1))


def series_bound(rows: Matrix, matrices: list[Matrix], effort: Effort) -> Rational | None:
    """A bound on Σ_n max ‖row·T₁⋯T_n‖₁ over the rows and all products; None if none is proved.

    In the blocks' norms, one factor acts at most like a non-negative triangular matrix H, so the
    sum is at most the geometric series of H.
    """
    blocks = split(matrices, effort)
    for slack in (Rational(1, 20), Rational(1, 10**3), Rational(1, 10**7)):
        bounds = bound_radius(blocks, slack, effort)
        if bounds.upper < 1:
            break
    else:
        return None
    basis = linear.stack([n.frame * b.rows for n, b in zip(bounds.norms, blocks, strict=True)])
    inverse = basis.inv()
    changed = [basis * t * inverse for t in matrices]
    parts, end = [], 0
    for block in blocks:
        parts.append(range(end, end := end + block.rows.nrows()))
    comparison = linear.diagonal([norm.bound for norm in bounds.norms])
    for i, norm in enumerate(bounds.norms):
        for j in range(i):
            coupling = max(
                _largest_row_sum(linear.submatrix(t, parts[i], parts[j])) for t in changed
            )
            comparison[i, j] = _stretch(norm) * coupling
    starts = rows * inverse
    sizes = RationalMatrix([[_largest_row_sum(linear.submatrix(starts, columns=p)) for p in parts]])
    totals = sizes * (linear.identity(len(parts)) - comparison).inv()
    one_norm = sum(
        (x * _stretch(n) for x, n in zip(totals.entries(), bounds.norms, strict=True)), Rational(0)
    )
    return one_norm * _largest_row_sum(basis)
