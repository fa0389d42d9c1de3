"""Turn a floating-point polytope into a proved bound.

Any rational vertices and weights give one: the norm of an image is at most the sum of its
absolute weights plus the 1-norm of what they leave over, because the unit vectors are vertices.
"""

from __future__ import annotations

from functools import reduce

import numpy as np

from flintsub.algebra import linear, spectra
from flintsub.algebra.rationals import from_float, simplest_between
from flintsub.algebra.ring import (
    Integer,
    IntegerMatrix,
    Matrix,
    Rational,
    RationalMatrix,
)
from flintsub.jsr.conditioning import Family, to_floats, to_matrix
from flintsub.jsr.evidence import Norm, Weights
from flintsub.jsr.polytope import Polytope, Root

_GRID = 2.0**56


def prove_rounded(family: Family, polytope: Polytope, scale: Rational) -> Norm:
    """The bound from the floats themselves, good to about 13 digits."""
    vertices = to_matrix(np.round(polytope.vertices * _GRID) / _GRID)
    return _measure(family, vertices, _rounded_weights(polytope, scale), 64)


def prove_replayed(
    family: Family, polytope: Polytope, scale: Rational, bits: int | None
) -> Norm | None:
    """The bound from recomputing each vertex: exactly if `bits` is None, else to that many bits.

    With exact eigenvectors and the true radius as `scale`, the bound is the radius itself.
    """
    scaled = [t / scale for t in family.matrices]
    rows: list[Matrix] = []
    for index, origin in enumerate(polytope.origins):
        if origin is None:
            row: Matrix | None = to_matrix(polytope.vertices[index : index + 1])
        elif isinstance(origin, Root):
            row = _eigenvector(scaled, origin, bits)
        else:
            row = rows[origin[0]] * scaled[origin[1]]
        if row is None:
            return None
        if bits is not None:
            row = RationalMatrix([[Rational(round(x * 2**bits), 2**bits) for x in row.entries()]])
        rows.append(row)
    _join_roots(polytope, rows, scaled)
    weights = _rounded_weights(polytope, scale)
    for position, rounded in enumerate(weights):
        if len(rounded) > 1 and sum(abs(w) for _, w in rounded) > scale * Rational(999_999, 10**6):
            # On a face there is no room for rounding errors.
            vertex, letter = divmod(position, len(scaled))
            used = [i for i, w in rounded if abs(w) * 10**9 > scale]
            image = rows[vertex] * family.matrices[letter]
            solved = linear.solve(
                linear.stack([rows[i] for i in used]).transpose(), image.transpose()
            )
            if solved is not None:
                weights[position] = list(zip(used, solved.entries(), strict=True))
    return _measure(family, linear.stack(rows), weights, bits)


def _eigenvector(scaled: list[Matrix], root: Root, bits: int | None) -> Matrix | None:
    """The eigenvector for the eigenvalue ±1 that lies next to the floating-point one."""
    if root.eigenvalue.imag:
        return None
    product = linear.product([scaled[i] for i in root.word])
    sign = 1 if root.eigenvalue.real > 0 else -1
    shifted = (product - linear.identity(product.nrows()) * sign).transpose()
    basis = linear.kernel(shifted)
    if not basis.ncols():
        if bits is None:
            return None
        basis = shifted.solve(to_matrix(root.vector[:, None]))  # one step of inverse iteration
        basis /= max(map(abs, basis.entries()))
    sizes = np.linalg.lstsq(to_floats(basis), root.vector, rcond=None)[0]
    return (basis * to_matrix(sizes[:, None].astype(np.float64))).transpose()


def _join_roots(polytope: Polytope, rows: list[Matrix], scaled: list[Matrix]) -> None:
    """Rescale the descendants of tied roots, so that vertices which meet in floats meet exactly."""
    group: list[int | None] = []
    for index, origin in enumerate(polytope.origins):
        own = None if origin is None else index
        group.append(group[origin[0]] if isinstance(origin, tuple) else own)
    for (parent, letter), weights in polytope.weights.items():
        if len(weights) != 1 or abs(weights[0][1]) != 1:
            continue
        target, sign = weights[0]
        kept, moved = group[parent], group[target]
        if kept is None or moved is None or kept == moved:
            continue
        column = int(np.argmax(np.abs(polytope.vertices[target])))
        if rows[target][0, column]:
            ratio = (rows[parent] * scaled[letter])[0, column] / rows[target][0, column] * int(sign)
            for index in [i for i, member in enumerate(group) if member == moved]:
                rows[index], group[index] = rows[index] * ratio, kept


def _rounded_weights(polytope: Polytope, scale: Rational) -> list[Weights]:
    return [
        [(i, from_float(round(w * _GRID) / _GRID) * scale) for i, w in polytope.weights[image]]
        for image in sorted(polytope.weights)
    ]


def _measure(family: Family, vertices: Matrix, weights: list[Weights], bits: int | None) -> Norm:
    """The proof proper: the largest norm of an image, in integer arithmetic."""
    size, count = vertices.ncols(), len(family.matrices)
    numerators, bottom = vertices.numer_denom()
    rows = [IntegerMatrix([row]) for row in numerators.tolist()]
    matrices = [t.numer_denom() for t in family.matrices]
    if linear.submatrix(vertices, range(size)) != linear.identity(size):
        raise ArithmeticError("a polytope must start with the unit vectors")
    if len(weights) != len(rows) * count:
        raise ArithmeticError("a polytope must account for every image")
    bound = Rational(0)
    for position, combination in enumerate(weights):
        top, denominator = matrices[position % count]
        common = reduce(Integer.lcm, (w.q for _, w in combination), Integer(1))
        whole = [(i, w.p * (common // w.q)) for i, w in combination]
        inside = sum((rows[i] * w for i, w in whole), IntegerMatrix(1, size))
        rest = rows[position // count] * top * common - inside * denominator
        total = sum(abs(w) for _, w in whole) * bottom * denominator + sum(map(abs, rest.entries()))
        bound = max(bound, Rational(total, common * bottom * denominator))
    if bits is not None and bound:
        bound = simplest_between(bound, spectra.round_up(bound, bits))
    extra = linear.submatrix(vertices, range(size, len(rows)))
    return Norm(bound, family.frame, extra, tuple(weights))
