"""The Sobolev exponent, −½ log_m (ρ/m), with ρ the spectral radius of the transfer operator.

The operator keeps a cone of positive semidefinite matrices, so ρ is one of its eigenvalues and
can be enclosed to any precision from the exact characteristic polynomial. It has two forms
with the same ρ, and the smaller is used.
"""

from __future__ import annotations

import math

from flintsub.algebra import spectra
from flintsub.algebra import symbol as symbols
from flintsub.algebra.interval import Interval
from flintsub.algebra.logarithm import log_bound
from flintsub.algebra.rationals import log2
from flintsub.algebra.ring import Matrix, Polynomial, Rational, RationalMatrix
from flintsub.algebra.symbol import Symbol
from flintsub.jsr.effort import Effort
from flintsub.jsr.splitting import Block


def _on_block(matrices: list[Matrix]) -> Matrix:
    """P ↦ Σ T P Tᵀ on symmetric matrices."""
    size = matrices[0].nrows()
    pairs = [(i, j) for i in range(size) for j in range(i + 1)]
    result = RationalMatrix(len(pairs), len(pairs))
    for t in (matrix.tolist() for matrix in matrices):
        result += RationalMatrix(
            [
                [t[i][k] * t[j][n] + (t[i][n] * t[j][k] if k != n else 0) for k, n in pairs]
                for i, j in pairs
            ]
        )
    return result


def _symbol_coordinates(symbol: Symbol, arity: int) -> list[tuple[int, int, int]]:
    """The independent coefficients (power, row, column) of H(z) = H(1/z)ᵀ."""
    size = range(symbol.shape[0])
    reach = max((symbols.length(symbol) - 2) // (arity - 1), 0)
    return [(k, i, j) for k in range(reach + 1) for i in size for j in size if k or j <= i]


def _on_symbols(symbol: Symbol, arity: int) -> Matrix:
    """H(z) ↦ every m-th coefficient of B(1/z)ᵀ H(z) B(z)."""
    size = range(symbol.shape[0])
    rows = [symbols.block(symbol, [i], size) for i in size]
    tables = {}
    for i in size:
        for j in size:
            product = rows[i].transpose().dilate(-1) * rows[j]
            tables[i, j] = dict(enumerate(symbols.matrices(product), product.support[0]))
    zero = RationalMatrix(*symbol.shape)
    coordinates = _symbol_coordinates(symbol, arity)

    def image(k: int, i: int, j: int) -> list[Rational]:
        terms = {(k, i, j), (-k, j, i)}
        return [
            sum((tables[a, b].get(arity * n - s, zero)[c, d] for s, a, b in terms), Rational(0))
            for n, c, d in coordinates
        ]

    return RationalMatrix([image(*coordinate) for coordinate in coordinates])


def _radius_bounds(
    polynomial: Polynomial, arity: int, bits: int, effort: Effort
) -> tuple[Rational, Rational]:
    lower, upper = spectra.perron_root(polynomial, bits, effort.deadline)
    if lower:
        power = Rational(arity) ** round(log2(upper) / math.log2(arity))
        if not polynomial(power) and spectra.no_root_above(polynomial, power):
            return power, power
    return lower, upper


def sobolev_exponent(
    symbol: Symbol, blocks: list[Block], arity: int, digits: int, effort: Effort
) -> Interval | None:
    """An interval at most 10^−digits wide, or None if the operator is too large for the time."""
    effort.report("Sobolev exponent")
    block_sizes = [math.comb(block.rows.nrows() + 1, 2) for block in blocks]
    symbol_size = len(_symbol_coordinates(symbol, arity))
    size = min(max(block_sizes), symbol_size)
    if not effort.affords(max(size**4 / 1e9, size**2 / 2e5)):
        return None
    if max(block_sizes) <= symbol_size:
        operators = [_on_block(block.matrices) for block in blocks]
    else:
        operators = [_on_symbols(symbol, arity)]
    if not effort.affords(2 * sum(map(spectra.charpoly_seconds, operators))):
        return None
    bits = math.ceil((digits + 3) * math.log2(10))
    bounds = [_radius_bounds(t.charpoly(), arity, bits, effort) for t in operators]
    lower, upper = (max(side) / arity for side in zip(*bounds, strict=True))
    if not lower:
        return None
    return Interval(
        -log_bound(upper, arity, bits + 32, up=True) / 2,
        -log_bound(lower, arity, bits + 32, up=False) / 2,
        digits + 1,
    )
