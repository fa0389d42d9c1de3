"""Check bounds on the joint spectral radius of one diagonal block. Matrices act on rows."""

from __future__ import annotations

from functools import reduce
from typing import Any

from gmpy2 import mpq

from flintsub import limits
from flintsub.checker import arithmetic as exact
from flintsub.checker.arithmetic import Table, integer, number, require, sequence


def check_norm(matrices: list[Table], block: dict[str, Any]) -> mpq:
    """The bound that the block states, once every matrix is at most that large in its norm."""
    bound = number(block["bound"])
    require(bound >= 0, "a bound is negative")
    require(block["norm"] in ("euclidean", "polytope"), "a block has an unknown norm")
    frame = exact.table(block["frame"], len(matrices[0]), len(matrices[0]), "the frame")
    matrices = exact.in_basis(frame, matrices, "a frame is singular")
    if block["norm"] == "polytope":
        _check_polytope(matrices, block, bound)
        return bound
    for t in matrices:
        gram = exact.times(t, exact.transpose(t))
        gap = [[bound**2 * (i == j) - x for j, x in enumerate(row)] for i, row in enumerate(gram)]
        require(exact.is_positive_semidefinite(gap), "a matrix exceeds its Euclidean bound")
    return bound


def _check_polytope(matrices: list[Table], block: dict[str, Any], bound: mpq) -> None:
    """The ball is the symmetric hull of the unit vectors and the vertices.

    If vT = Σ w_i v_i + r, the norm of vT is at most Σ|w_i| + ‖r‖₁. A linear map is largest at
    a vertex.
    """
    size = len(matrices[0])
    vertices = exact.identity(size) + exact.table(block["vertices"], None, size, "the vertices")
    images = sequence(block["weights"], len(vertices) * len(matrices), "the weights")
    for letter, t in enumerate(matrices):
        whole, bottom = exact.over_one_denominator(t)
        for index, scaled in enumerate(exact.times(vertices, whole)):
            total, inside = mpq(0), [mpq(0)] * size
            for pair in sequence(images[index * len(matrices) + letter], None, "the weights"):
                position, text = sequence(pair, 2, "a weight")
                vertex = vertices[integer(position, 0, len(vertices) - 1, "a vertex number")]
                weight = number(text)
                total += abs(weight)
                inside = [x + weight * y for x, y in zip(inside, vertex, strict=True)]
            total += sum(abs(x - y * bottom) for x, y in zip(scaled, inside, strict=True)) / bottom
            require(total <= bound, f"matrix {letter} maps vertex {index} outside its polytope")


def check_product(matrices: list[Table], product: dict[str, Any], radius: mpq) -> None:
    """Some eigenvalue of the product has modulus at least radius^length."""
    word = sequence(product["word"], None, "the word")
    require(word, "the word is empty")
    limits.check("length", len(word))
    bits = radius.numerator.bit_length() + radius.denominator.bit_length()
    limits.check("expression_bytes", bits * len(word) * len(matrices[0]) // 8)
    factors = [matrices[integer(letter, 0, len(matrices) - 1, "a letter")] for letter in word]
    wholes, bottoms = zip(*map(exact.over_one_denominator, factors), strict=True)
    bottom = reduce(lambda a, b: a * b, bottoms)
    rows = [[mpq(x, bottom) for x in row] for row in reduce(exact.times, wholes)]
    degree, target = len(rows), radius ** len(word)
    failure = "the product does not prove the upper end of the interval"
    if "factor" not in product and "point" not in product:
        require(abs(sum(row[i] for i, row in enumerate(rows))) >= degree * target, failure)
        return
    polynomial = exact.characteristic_polynomial(rows)
    if "factor" in product:
        # The constant term of a monic factor is ± the product of its roots.
        factor = [number(c) for c in reversed(sequence(product["factor"], None, "the factor"))]
        require(len(factor) > 1 and factor[0] == 1, "the factor must be monic and not constant")
        divides = not any(exact.remainder(polynomial, factor))
        require(divides, "the factor does not divide the characteristic polynomial")
        require(abs(factor[-1]) >= target ** (len(factor) - 1), failure)
        return
    # Some root lies within r = degree·|p(z)/p′(z)| of z; |z| ≥ target + r is checked in squares.
    x, y = (number(part) for part in sequence(product["point"], 2, "the point"))
    slope = [c * (degree - i) for i, c in enumerate(polynomial[:-1])]
    top, below = exact.squared_modulus(polynomial, x, y), exact.squared_modulus(slope, x, y)
    require(below or not top, failure)
    r_squared = degree**2 * top / below if top else mpq(0)
    spare = x * x + y * y - target**2 - r_squared
    require(spare >= 0 and spare**2 >= 4 * target**2 * r_squared, failure)
