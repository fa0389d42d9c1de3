"""Recompute a real polytope vertex by vertex, for a bound that is finer than floats.

With exact eigenvectors and the true radius, the bound is the radius itself.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from flintsub.algebra import linear, spectra
from flintsub.algebra.number import above, below
from flintsub.algebra.rationals import from_float, simplest_between
from flintsub.algebra.ring import Matrix, Rational
from flintsub.jsr import tuning
from flintsub.jsr.conditioning import Family, to_floats, to_matrix
from flintsub.jsr.effort import Effort
from flintsub.jsr.evidence import Norm, Weights
from flintsub.jsr.polytope import Polytope
from flintsub.jsr.seeds import Seed


def prove_replayed(
    family: Family, polytope: Polytope, radius: Rational, bits: int | None, effort: Effort
) -> Norm | None:
    """Exactly if `bits` is None, else to that many bits."""
    scaled = [t / radius for t in family.matrices]
    rows: list[Matrix] = []
    for index, origin in enumerate(polytope.origins):
        if origin is None:
            row: Matrix | None = to_matrix(polytope.vertices[index : index + 1])
        elif isinstance(origin, Seed):
            row = _eigenvector(scaled, origin, bits)
        else:
            row = rows[origin[0]] * scaled[origin[1]]
        if row is None:
            return None
        if bits is not None:
            row = linear.from_rows(
                [[Rational((x * 2**bits).floor(), 2**bits) for x in row.entries()]]
            )
        rows.append(row)
    _join_seeds(polytope, rows, scaled)
    size, bound, listed = family.frame.nrows(), Rational(0), list[Weights]()
    if linear.stack(rows[:size]) != linear.identity(size):
        raise ArithmeticError("a polytope must start with the unit vectors")
    for vertex, row in enumerate(rows):
        if effort.seconds_left() < 0:
            return None
        for letter, t in enumerate(family.matrices):
            places, weights, norm = polytope.combinations[vertex, letter]
            image = row * t
            pairs = _weights(image, rows, places.tolist(), weights.tolist(), norm, radius)
            rest = sum((rows[i] * -weight for i, weight in pairs), image)
            total = sum(abs(weight) for _, weight in pairs) + linear.largest_row_sum(rest)
            bound = max(bound, above(total, bits or tuning.LEAST_BITS))
            listed.append(pairs)
    if bits is not None and bound:
        bound = simplest_between(bound, spectra.round_up(bound, bits))
    extra = linear.submatrix(linear.stack(rows), range(size, len(rows)))
    return Norm(bound, family.frame, extra, tuple(listed))


def _weights(
    image: Matrix,
    rows: list[Matrix],
    places: list[int],
    floats: list[float],
    norm: float,
    radius: Rational,
) -> list[Any]:
    """On a face there is no room for rounding errors, so there the weights are solved for."""
    used = [i for i, w in zip(places, floats, strict=True) if abs(w) > tuning.NEGLIGIBLE_WEIGHT]
    if used and norm > 1 - tuning.ON_A_FACE:
        solved = linear.solve(linear.stack([rows[i] for i in used]).transpose(), image.transpose())
        if solved is not None:
            return list(zip(used, solved.entries(), strict=True))
    snapped = (round(w) if _is_sign(w) else w for w in floats)
    return [(i, from_float(w) * radius) for i, w in zip(places, snapped, strict=True) if i in used]


def _is_sign(weight: float) -> bool:
    return abs(abs(weight) - 1) < tuning.NEGLIGIBLE_WEIGHT


def _eigenvector(scaled: list[Matrix], seed: Seed, bits: int | None) -> Matrix | None:
    """The eigenvector for the eigenvalue ±1 that lies next to the floating-point one."""
    product = linear.product([scaled[i] for i in seed.word])
    sign = 1 if seed.eigenvalue.real > 0 else -1
    shifted = (product - linear.identity(product.nrows()) * sign).transpose()
    basis = linear.kernel(shifted)
    if not basis.ncols():
        if bits is None:
            return None
        basis = linear.divide(shifted, to_matrix(seed.vector[:, None]))  # inverse iteration
        basis /= below(max(map(abs, basis.entries())))
    sizes = np.linalg.lstsq(to_floats(basis), seed.vector, rcond=None)[0]
    result: Matrix = (basis * to_matrix(sizes[:, None].astype(np.float64))).transpose()
    return result


def _join_seeds(polytope: Polytope, rows: list[Matrix], scaled: list[Matrix]) -> None:
    """Rescale the descendants of tied seeds, so that vertices which meet in floats meet exactly."""
    group: list[int | None] = []
    for index, origin in enumerate(polytope.origins):
        own = None if origin is None else index
        group.append(group[origin[0]] if isinstance(origin, tuple) else own)
    for (parent, letter), (places, weights, _) in polytope.combinations.items():
        if len(places) != 1 or not _is_sign(weights[0]):
            continue
        target, sign = int(places[0]), round(weights[0])
        kept, moved = group[parent], group[target]
        if kept is None or moved is None or kept == moved:
            continue
        column = int(np.argmax(np.abs(polytope.vertices[target])))
        if rows[target][0, column]:
            ratio = (rows[parent] * scaled[letter])[0, column] / rows[target][0, column] * sign
            for index in [i for i, member in enumerate(group) if member == moved]:
                rows[index], group[index] = rows[index] * ratio, kept
