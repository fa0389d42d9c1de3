"""Check a Sobolev exponent s: m^(1−2s) is the spectral radius of the transfer operator.

That operator keeps a cone, so the radius shows in the iterates of any point inside the cone, and is
the root of largest real part of that point's minimal polynomial.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from gmpy2 import mpq

from flintsub import limits
from flintsub.checker import arithmetic as exact
from flintsub.checker.arithmetic import Table, Vector, dot, times, transpose
from flintsub.checker.documents import ends, require, sequence
from flintsub.checker.expressions import Reader
from flintsub.checker.holder import Scheme, require_all_sum_rules
from flintsub.checker.spans import Span, has_rank, row_times_symbol

Operator = tuple[Callable[[Vector], Vector], Any, Vector]  # a multiple of it, the factor, a start
_LOWER, _UPPER = (
    f"the {end} end of the Sobolev exponent is not proved" for end in ("lower", "upper")
)


def check_sobolev(scheme: Scheme, claim: Any, holder: Any, evidence: Any, reader: Reader) -> None:
    (lower, upper), arity = ends(claim), scheme.mask.arity
    if upper >= len(scheme.jets):
        require_all_sum_rules(scheme.mask, scheme.jets)
    if evidence is None:
        # With the Hölder exponent α, s lies between α and α + ½.
        require(scheme.ceiling <= exact.power_bound(arity, -lower, up=False), _LOWER)
        require(upper >= ends(holder)[1] + mpq(1, 2), _UPPER)
        return
    if "generators" in evidence:
        operators = [_on_symbols(scheme, evidence["generators"], reader)]
    else:
        operators = [_on_block(matrices) for matrices in scheme.blocks]
    most = exact.power_bound(arity, 1 - 2 * lower, up=False)
    least = exact.power_bound(arity, 1 - 2 * upper, up=True)
    reached = False
    for operator, given in zip(
        operators, sequence(evidence["polynomials"], len(operators), "the polynomials"), strict=True
    ):
        polynomial = [reader.number(c) for c in sequence(given, None, "a polynomial")]
        _check_minimal(polynomial, operator)
        # With no sign change in q(r + x), no root is above r. If all roots had a real part below
        # r, every coefficient of q(r + x) would be positive.
        require(all(c >= 0 for c in _translated(polynomial, most)), _LOWER)
        reached = reached or any(c <= 0 for c in _translated(polynomial, least))
    require(reached, _UPPER)


def _check_minimal(rising: Vector, operator: Operator) -> None:
    apply, factor, vector = operator
    require(1 < len(rising) <= len(vector) + 1 and rising[-1] == 1, "a polynomial is not monic")
    limits.check("transition_size", len(rising) // 2)
    powers = [vector]
    for _ in rising[1:]:
        powers.append(apply(powers[-1]))
    (weights,), _ = exact.over_one_denominator(
        [[c * factor**n for n, c in enumerate(rising[::-1])]]
    )
    total = (dot(weights, column) for column in transpose(powers[::-1]))
    require(not any(total), "a polynomial does not annul the transfer operator")
    span = Span([powers])
    require(all(map(span.add, powers[:-1])), "a polynomial of the transfer operator is not minimal")


def _translated(rising: Vector, point: mpq) -> Vector:
    """Positive multiples of the coefficients of q(point + x)."""
    degree = len(rising) - 1
    whole = exact.over_one_denominator([rising])[0][0]
    result = [c * point.denominator ** (degree - n) for n, c in enumerate(whole)]
    for done in range(degree):
        for n in range(degree - 1, done - 1, -1):
            result[n] = result[n] + result[n + 1] * point.numerator
    return result


def _on_block(matrices: list[Table]) -> Operator:
    """P ↦ Σ T P Tᵀ on the lower triangle of P, from the identity."""
    size = len(matrices[0])
    whole, bottom = exact.over_one_denominator([row for t in matrices for row in t])
    wide = [[x for row in whole[i::size] for x in row] for i in range(size)]  # [T_0 T_1 …]
    pairs = [(i, j) for i in range(size) for j in range(i + 1)]
    places = [[pairs.index((max(i, j), min(i, j))) for j in range(size)] for i in range(size)]

    def apply(lower: Vector) -> Vector:
        square = [[lower[place] for place in row] for row in places]
        half = [[dot(t, column) for t in whole[i::size] for column in square] for i in range(size)]
        return [dot(half[i], wide[j]) for i, j in pairs]

    return apply, bottom**2, [int(i == j) for i, j in pairs]


def _on_symbols(scheme: Scheme, given: Any, reader: Reader) -> Operator:
    """H(z) ↦ every m-th coefficient of A(1/z)ᵀ H(z) A(z), from G(1/z)ᵀ G(z)."""
    mask, size = scheme.mask, scheme.mask.size
    width = len(scheme.transitions[0]) // size
    require(
        isinstance(given, list) and 0 < len(given) <= width, "the generators do not fit the window"
    )
    blocks = [reader.table(g, size, size, "a generator") for g in given]
    shifts, rows = [], []
    for r in range(size):
        used = [i for i, g in enumerate(blocks) if any(g[r])]
        require(used, "a generator is 0")
        rows.append([g[r] for g in blocks[used[0] : used[-1] + 1]])
        flat, room = [x for row in reversed(rows[-1]) for x in row], width - len(rows[-1])
        shifts += [[0] * (n * size) + flat + [0] * ((room - n) * size) for n in range(room + 1)]
    vanishes = not any(map(any, times(shifts, scheme.samples)))
    require(
        vanishes and has_rank(shifts, len(scheme.basis)), "the generators span another subspace"
    )

    # H is listed by its coefficients from z^(1−width) to z^(width−1), each row by row.
    reach, area = width - 1, size * size
    start = [
        sum(g[n][i] * g[n + k][j] for g in rows for n in range(max(-k, 0), len(g) - max(k, 0)))
        for k in range(-reach, reach + 1)
        for i in range(size)
        for j in range(size)
    ]
    whole, bottom = exact.over_one_denominator([row for block in mask.blocks for row in block])
    symbol = [whole[i : i + size] for i in range(0, len(whole), size)]
    columns, zero = transpose(whole), [0] * size
    margin = (mask.arity - 1) * reach

    def apply(h: Vector) -> Vector:
        half = [
            row_times_symbol([h[n : n + size] for n in range(i * size, len(h), area)], symbol)
            for i in range(size)
        ]
        tall = [row for rows in zip(*half, strict=True) for row in rows] + [zero] * (margin * size)
        by_column = transpose(tall)
        upper = [
            [
                [dot(left, right[begin : begin + len(left)]) for right in by_column]
                for left in columns
            ]
            for begin in ((mask.arity * k + reach) * size for k in range(reach + 1))
        ]
        return [
            x for block in [*map(transpose, upper[:0:-1]), *upper] for row in block for x in row
        ]

    return apply, bottom**2, exact.over_one_denominator([start])[0][0]
