"""The smallest invariant subspace that contains given rows, and how matrices act on it.

Echelon forms of the partial spans have huge entries, so the products that matter are chosen
modulo a prime. Full rank there proves full rank; a proper span is confirmed exactly.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import nmod_mat

from flintsub.algebra import linear, polynomials, spectra
from flintsub.algebra.fields.field import PRIME, Field, residue
from flintsub.algebra.fields.ratio import lift
from flintsub.algebra.ring import Integer, Matrix, Polynomial, RationalMatrix, RationalPolynomial


def modular(value: Matrix, home: Field) -> nmod_mat:
    """A multiple of the matrix modulo a prime. Its rank is at most that of the matrix."""
    if not (home.roots or home.parameters) and isinstance(value, RationalMatrix):
        return nmod_mat(value.numer_denom()[0], PRIME)
    prime, point = home.residues
    pairs = (lift(entry, home) for entry in value.entries())
    entries = [residue(top, point) / residue(bottom, point) for top, bottom in pairs]
    return nmod_mat(value.nrows(), value.ncols(), entries, prime)


def _recipes(rows: Matrix, matrices: Sequence[Matrix], most: int) -> list[tuple[int, int]]:
    """Independent products row·T₁⋯T_k, each as (parent, matrix) or (−1, row); up to `most`."""
    home = linear.field([rows, *matrices])
    reduced = [modular(t, home) for t in matrices]
    found: list[tuple[nmod_mat, int]] = []  # vectors reduced by earlier ones, with their pivots
    recipes: list[tuple[int, int]] = []
    queue = [(modular(linear.submatrix(rows, [i]), home), -1, i) for i in range(rows.nrows())]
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
        if len(found) == most:
            break
    return recipes


def orbit_rank(rows: Matrix, matrices: Sequence[Matrix], most: int) -> int:
    """A lower bound on the dimension of `orbit_span`, which is almost surely exact up to `most`."""
    return len(_recipes(rows, matrices, most))


def orbit_span(rows: Matrix, matrices: Sequence[Matrix]) -> Matrix:
    """The echelon basis of the span of all row·T₁⋯T_k."""
    size = rows.ncols()
    if len(recipes := _recipes(rows, matrices, size)) == size:
        return linear.identity(size)
    if linear.is_zero(rows):
        return linear.zeros(0, size)
    seeds = [linear.submatrix(rows, [i]) for i in range(rows.nrows())]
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


def minimal_polynomial(row: Matrix, matrix: Matrix) -> Polynomial:
    """The monic q of least degree with row·q(matrix) = 0."""
    size, home = matrix.nrows(), linear.field([row, matrix])
    step, residues = modular(matrix, home), [modular(row, home)]
    for _ in range(size):
        residues.append(residues[-1] * step)
    degree = nmod_mat([r.entries() for r in residues], step.modulus()).rank()
    if isinstance(matrix, RationalMatrix):
        # FLINT's characteristic polynomial is much faster than a solve with the long powers.
        polynomial, bottom = matrix.charpoly(), matrix.numer_denom()[1]
        if degree == size:
            return polynomial
        if not home.roots:
            krylov = nmod_mat([r.entries() for r in residues], PRIME)
            return _pruned(polynomial, krylov, bottom)
    powers = [row]
    for _ in range(degree):
        powers.append(powers[-1] * matrix)
    weights = linear.solve_unique(linear.stack(powers[:-1]).transpose(), -powers[-1].transpose())
    return polynomials.of([*weights.entries(), 1])


def _pruned(polynomial: Any, krylov: nmod_mat, bottom: Integer) -> Polynomial:
    """Drop the factors that are not needed modulo the prime, where the matrix is times `bottom`."""
    for factor, power in polynomial.factor()[1]:
        for _ in range(power):
            rest = polynomial // factor
            scaled = rest(RationalPolynomial([0, 1], bottom)).numer().coeffs()
            weights = nmod_mat([scaled + [0] * (krylov.nrows() - len(scaled))], PRIME)
            if any((weights * krylov).entries()):
                break
            polynomial = rest
    monic: Polynomial = polynomial / polynomial.leading_coefficient()
    return monic


def minimal_polynomial_seconds(matrix: Matrix) -> float:
    """A rough forecast. Outside Q, elimination replaces the characteristic polynomial."""
    return spectra.charpoly_seconds(matrix) * (2 if isinstance(matrix, RationalMatrix) else 1 / 4)
