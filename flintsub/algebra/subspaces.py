"""The smallest invariant subspace that contains given rows, and how matrices act on it.

Echelon forms of the partial spans have huge entries, so the products that matter are chosen
modulo a prime. Full rank there proves full rank; a proper span is confirmed exactly.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import nmod_mat

from flintsub.algebra import linear
from flintsub.algebra.fields.field import PRIME, Field, residue
from flintsub.algebra.fields.ratio import lift
from flintsub.algebra.ring import Matrix, RationalMatrix


def modular(value: Matrix, home: Field) -> nmod_mat:
    """A multiple of the matrix modulo a prime. Its rank is at most that of the matrix."""
    if not (home.roots or home.parameters) and isinstance(value, RationalMatrix):
        return nmod_mat(value.numer_denom()[0], PRIME)
    prime, point = home.residues
    pairs = (lift(entry, home) for entry in value.entries())
    entries = [residue(top, point) / residue(bottom, point) for top, bottom in pairs]
    return nmod_mat(value.nrows(), value.ncols(), entries, prime)


def orbit_span(rows: Matrix, matrices: Sequence[Matrix]) -> Matrix:
    """The echelon basis of the span of all row·T₁⋯T_k."""
    size, home = rows.ncols(), linear.field([rows, *matrices])
    reduced = [modular(t, home) for t in matrices]
    seeds = [linear.submatrix(rows, [i]) for i in range(rows.nrows())]
    found: list[tuple[nmod_mat, int]] = []  # vectors reduced by earlier ones, with their pivots
    recipes: list[tuple[int, int]] = []  # (parent, matrix), or (−1, seed)
    queue = [(modular(seed, home), -1, i) for i, seed in enumerate(seeds)]
    for vector, parent, index in queue:
        for other, column in found:
            vector = vector - other * vector[0, column]
        pivot = next((i for i, entry in enumerate(vector.entries()) if entry), None)
        if pivot is None:
            continue
        vector = vector * vector[0, pivot] ** -1
        queue += [(vector * t, len(found), i) for i, t in enumerate(reduced)]
        found.append((vector, pivot))
        recipes.append((parent, index))
        if len(found) == size:
            return linear.identity(size)
    chosen: list[Matrix] = []
    for parent, index in recipes:
        chosen.append(seeds[index] if parent < 0 else chosen[parent] * matrices[index])
    span, pivots = linear.echelon(linear.stack([rows, *chosen]))
    while True:
        images = linear.stack([span * t for t in matrices])
        if linear.submatrix(images, columns=pivots) * span == images:
            return span
        span, pivots = linear.echelon(linear.stack([span, images]))


def restrict(rows: Matrix, matrices: Sequence[Matrix]) -> tuple[Matrix, list[int], list[Matrix]]:
    """The echelon basis of an invariant row space, its pivots, and the matrices in that basis."""
    basis, pivots = linear.echelon(rows)
    return basis, pivots, [basis * linear.submatrix(t, columns=pivots) for t in matrices]
