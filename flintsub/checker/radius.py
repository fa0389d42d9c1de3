"""Check bounds on a joint spectral radius, block by block. Matrices act on rows."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from flintsub import limits
from flintsub.checker import arithmetic as exact
from flintsub.checker.arithmetic import Table
from flintsub.checker.documents import integer, rational, require, sequence
from flintsub.checker.expressions import Reader
from flintsub.checker.polytope import check_polytope


def frame_sizes(described: Any) -> list[int]:
    return [len(block["frame"]) for block in sequence(described, None, "the blocks")]


def diagonal_blocks(matrices: list[Table], sizes: list[Any]) -> list[list[Table]]:
    """The matrices must be block lower triangular."""
    blocks, begin, dimension = [], 0, len(matrices[0])
    for size in sizes:
        end = begin + integer(size, 1, dimension - begin, "the size of a block")
        stray = any(any(row[end:]) for t in matrices for row in t[begin:end])
        require(not stray, "the matrices do not split along the blocks")
        blocks.append([[row[begin:end] for row in t[begin:end]] for t in matrices])
        begin = end
    require(begin == dimension, "the blocks do not cover the subspace")
    return blocks


def check_norms(blocks: list[list[Table]], described: list[Any], reader: Reader) -> mpq:
    """The largest of the stated bounds, once each block is at most that large in its norm."""
    return max(_check_norm(*pair, reader) for pair in zip(blocks, described, strict=True))


def _check_norm(matrices: list[Table], block: dict[str, Any], reader: Reader) -> mpq:
    bound = rational(block["bound"])
    require(bound >= 0, "a bound is negative")
    require(
        block["norm"] in ("euclidean", "polytope", "complex polytope"),
        "a block has an unknown norm",
    )
    frame = reader.table(block["frame"], len(matrices[0]), len(matrices[0]), "the frame")
    matrices = exact.in_basis(frame, matrices, "a frame is singular")
    if block["norm"] != "euclidean":
        check_polytope(matrices, block, bound, reader)
        return bound
    for t in matrices:
        gram = exact.times(t, exact.transpose(t))
        gap = [
            [bound**2 * int(i == j) - x for j, x in enumerate(row)] for i, row in enumerate(gram)
        ]
        require(exact.is_positive_semidefinite(gap), "a matrix exceeds its Euclidean bound")
    return bound


def product_of(factors: list[Table]) -> Table:
    """As a balanced tree, so that long numbers meet others of their size."""
    half = len(factors) // 2
    return (
        exact.times(product_of(factors[:half]), product_of(factors[half:])) if half else factors[0]
    )


def check_product(
    blocks: list[list[Table]], product: dict[str, Any], radius: mpq, reader: Reader
) -> None:
    """Some eigenvalue of the product has modulus at least radius^length."""
    matrices = blocks[integer(product["block"], 0, len(blocks) - 1, "the product's block")]
    word = sequence(product["word"], None, "the word")
    require(word, "the word is empty")
    limits.check("length", len(word))
    bits = radius.numerator.bit_length() + radius.denominator.bit_length()
    limits.check("expression_bytes", bits * len(word) * len(matrices[0]) // 8)
    factors = [matrices[integer(letter, 0, len(matrices) - 1, "a letter")] for letter in word]
    rows = product_of(factors)
    degree, target = len(rows), radius ** len(word)
    failure = (
        "the product is too small to prove the upper end of an exponent, or the lower end "
        "of a radius"
    )
    if "factor" not in product and "point" not in product:
        require(abs(sum(row[i] for i, row in enumerate(rows))) >= degree * target, failure)
        return
    polynomial = exact.characteristic_polynomial(rows)
    if "factor" in product:
        # The constant term of a monic factor is ± the product of its roots.
        factor = [
            reader.number(c) for c in reversed(sequence(product["factor"], None, "the factor"))
        ]
        require(len(factor) > 1 and factor[0] == 1, "the factor must be monic and not constant")
        divides = not any(exact.remainder(polynomial, factor))
        require(divides, "the factor does not divide the characteristic polynomial")
        require(abs(factor[-1]) >= target ** (len(factor) - 1), failure)
        return
    # Some root lies within r = degree·|p(z)/p′(z)| of z; |z| ≥ target + r is checked in squares.
    x, y = (rational(part) for part in sequence(product["point"], 2, "the point"))
    slope = [c * (degree - i) for i, c in enumerate(polynomial[:-1])]
    top, below = exact.squared_modulus(polynomial, x, y), exact.squared_modulus(slope, x, y)
    below = (
        below if top else mpq(1)
    )  # both sides are multiplied by it, as dividing by roots is slow
    require(below > 0, failure)
    spare = (x * x + y * y - target**2) * below - degree**2 * top
    require(spare >= 0 and spare**2 >= 4 * (target * degree) ** 2 * top * below, failure)
