"""Turn a floating-point polytope into a proved bound, good to about 13 digits.

Any rational vertices and weights give one: the norm of an image is at most the sum of the moduli of
its weights plus the 1-norm of what they leave over, because the unit vectors are vertices.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from flintsub.algebra import linear
from flintsub.algebra.ring import Matrix, Rational
from flintsub.jsr import tuning
from flintsub.jsr.conditioning import Family, to_float
from flintsub.jsr.evidence import Norm
from flintsub.jsr.gauge import Array
from flintsub.jsr.polytope import Combination, Image, Polytope

_whole = np.frompyfunc(int, 1, 1)
_isqrt = np.frompyfunc(math.isqrt, 1, 1)


def _on_grid(values: Array, grid: int) -> tuple[Array, Array]:
    """The real and the imaginary parts, as Python integers over the grid."""
    return _whole(np.rint(values.real * grid)), _whole(np.rint(values.imag * grid))


def _needed(polytope: Polytope, combinations: dict[Image, Combination], letters: int) -> list[int]:
    """The unit vectors, and the vertices that their images use, and so on."""
    stride, kept = 1 + polytope.is_complex, list(range(polytope.vertices.shape[1]))
    seen = set(kept)
    for vertex in kept:
        for letter in range(letters):
            new = set((combinations[vertex, letter].places // stride).tolist()) - seen
            seen |= new
            kept += new
    return sorted(kept)


def prove_rounded(
    family: Family,
    polytope: Polytope,
    combinations: dict[Image, Combination],
    radius: Rational,
    bits: int = tuning.GRID_BITS,
) -> Norm:
    """`combinations` are those of a moment when the polytope of the family over `radius` closed."""
    letters, size, stride = len(family.matrices), family.frame.nrows(), 1 + polytope.is_complex
    kept = _needed(polytope, combinations, letters)
    renumbered = np.zeros(stride * len(polytope.origins), int)
    for offset in range(stride):
        renumbered[stride * np.array(kept) + offset] = stride * np.arange(len(kept)) + offset
    places = np.zeros((len(kept) * letters, stride * size), int)
    weights = np.zeros(places.shape, polytope.vertices.dtype)
    for row, image in enumerate((vertex, letter) for vertex in kept for letter in range(letters)):
        used, values, _ = combinations[image]
        places[row, : len(used)], weights[row, : len(used)] = renumbered[used], values
    grid = 2**bits
    # A power of 2 near the radius is the unit of the weights, so that they print short.
    unit = Rational(2) ** (radius.p.bit_length() - radius.q.bit_length())
    vertices, parts = (
        _on_grid(polytope.vertices[kept], grid),
        _on_grid(weights * to_float(radius / unit), grid),
    )
    bound = _measure(
        [t / unit for t in family.matrices], vertices[:stride], places, parts[:stride], grid
    )
    step = unit / grid
    listed = tuple(
        [(i, *(step * x for x in weight)) for i, *weight in zip(*image, strict=True) if any(weight)]
        for image in zip(places.tolist(), *(part.tolist() for part in parts[:stride]), strict=True)
    )
    rows = np.hstack(vertices[:stride])[size:]
    extra = linear.from_entries(len(rows), stride * size, rows.ravel().tolist()) / grid
    return Norm(bound * unit, family.frame, extra, listed)


def _measure(
    matrices: list[Matrix],
    vertices: tuple[Array, ...],
    places: Array,
    weights: tuple[Array, ...],
    grid: int,
) -> Rational:
    """The proof proper: the largest norm of an image, in integer arithmetic.

    Vertices and weights are integers over the grid: their real parts, then any imaginary parts.
    """
    size, fine = matrices[0].nrows(), 2**tuning.MATRIX_BITS
    units = np.eye(size, dtype=object) * grid
    if (vertices[0][:size] != units).any() or any(part[:size].any() for part in vertices[1:]):
        raise ArithmeticError("a polytope must start with the unit vectors")
    floors = [[[int((x * fine).floor()) for x in row] for row in t.tolist()] for t in matrices]
    side_by_side = np.hstack([np.array(rows, dtype=object) for rows in floors])
    images = [(part @ side_by_side).reshape(-1, size) for part in vertices]

    def combined(factors: Array, rows: Array) -> Any:
        return (factors[:, None] @ rows[places])[:, 0]

    if len(vertices) == 1:
        inside, moduli = [combined(weights[0], vertices[0])], abs(weights[0])
    else:
        (a, b), real = weights, np.repeat(vertices[0], 2, axis=0)
        imaginary = np.stack([vertices[1], -vertices[1]], axis=1).reshape(-1, size)
        inside = [
            combined(a, real) - combined(b, imaginary),
            combined(a, imaginary) + combined(b, real),
        ]
        moduli = _isqrt(a * a + b * b) + 1
    rest = sum(abs(x * grid - y * fine).sum(axis=1) for x, y in zip(images, inside, strict=True))
    # Each entry of a rounded matrix is less than one unit off.
    error = size * abs(np.hstack(vertices)).sum(axis=1).max() * grid
    total = max(moduli.sum(axis=1) * grid * fine + rest) + error
    return Rational(total // (grid * fine) + 2, grid)
