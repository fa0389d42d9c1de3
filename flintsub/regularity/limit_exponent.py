"""The Hölder exponent of the limit functions, which can be above that of the scheme.

With u(z) = Σ Φ(i) z^i, the k-th differences of Φ on ever finer grids are the rows of (1 − z)^k u(z)
times products of transition matrices. On the subspace that these span, −log_m ρ is the lesser of k
and the exponent of Φ. If that subspace reaches the block that decides the scheme's exponent, the
two agree, and nothing more is searched.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from gmpy2 import mpq

from flintsub import limits
from flintsub.algebra import linear, spectra
from flintsub.algebra import symbol as symbols
from flintsub.algebra.interval import Interval
from flintsub.algebra.ring import Matrix, Rational
from flintsub.algebra.subspaces import orbit_rank, orbit_span, restrict
from flintsub.algebra.symbol import Symbol
from flintsub.jsr.effort import Effort
from flintsub.jsr.evidence import strings
from flintsub.jsr.radius import Bounds, RadiusSearch, bits_for
from flintsub.jsr.splitting import split
from flintsub.mask import Mask
from flintsub.regularity.difference_scheme import DifferenceScheme, least_width, transition_matrices
from flintsub.regularity.holder import exponent_interval, slack_for

_CLEAR_OF_ORDER = mpq(1, 100)  # an exponent nearer to k than this could print as k
_SOLVE_IN_CHARPOLYS = 1  # the values cost about as much as a characteristic polynomial


@dataclass(frozen=True)
class LimitExponent:
    interval: Interval
    evidence: dict[str, Any]
    is_complex: bool = False


def unsearched(mask: Mask, holder: Interval) -> LimitExponent:
    """Each derivative of Φ at the integers is another eigenvector of T₀, so they are few."""
    most = mpq(mask.dimension * least_width(mask))
    return LimitExponent(Interval(holder.lower, most, holder.places), {})


def _values(mask: Mask, scheme: DifferenceScheme, fixed: Matrix) -> Symbol:
    """u(z) for the mask that starts at 0: the fixed point of T₀ that keeps constants."""
    size, first = mask.dimension, scheme.transitions[0]
    equations = linear.beside(
        [first - linear.identity(first.nrows()), linear.stack([fixed] * scheme.width)]
    )
    target = linear.beside([linear.zeros(size, first.nrows()), fixed])
    rows = linear.solve_unique(equations.transpose(), target.transpose()).transpose()
    blocks = [
        linear.submatrix(rows, columns=range(i, i + size)) for i in range(0, rows.ncols(), size)
    ]
    return symbols.from_matrices(blocks[::-1])


def _seeds(mask: Mask, values: Symbol, order: int, width: int) -> Iterator[Matrix]:
    """The k-th differences, refined until they fit the window.

    A shift does not change their growth.
    """
    size, symbol = mask.dimension, mask.symbol.shift(-mask.start)
    differences = values * symbols.scalar([1, -1]) ** order
    depth = (symbols.length(values) + order).bit_length() + 1
    pending = [(symbols.block(differences, [i], range(size)), depth) for i in range(size)]
    while pending:
        functional, left = pending.pop()
        if symbols.length(functional) > width:
            refined = functional * symbol
            parts = range(mask.arity) if left else ()
            pending += [(symbols.polyphase(refined, mask.arity, e), left - 1) for e in parts]
        elif functional:
            first = functional.support[0]
            yield linear.beside(
                [symbols.coefficient(functional, first + i) for i in reversed(range(width))]
            )


def limit_exponent(
    mask: Mask,
    jets: list[Matrix],
    scheme: DifferenceScheme,
    bounds: Bounds,
    tolerance: Rational,
    effort: Effort,
) -> LimitExponent:
    """The scheme must be proved to converge."""
    holder = exponent_interval(bounds, mask.arity, tolerance)
    fallback = unsearched(mask, holder)
    if not effort.affords(_SOLVE_IN_CHARPOLYS * spectra.charpoly_seconds(scheme.transitions[0])):
        return fallback
    effort.report("exponent of the limit functions")
    values = _values(mask, scheme, jets[0])
    start = {"values": [strings(symbols.coefficient(values, i)) for i in range(scheme.width)]}
    order = max(len(jets), int((holder.upper + _CLEAR_OF_ORDER) // 1) + 1)
    if (shared := _shared_block(mask, scheme, bounds, values, order)) is not None:
        return LimitExponent(holder, start | {"order": order, **shared})
    width = least_width(mask) + 1
    matrices = transition_matrices(mask.symbol.shift(-mask.start), mask.arity, range(1 - width, 1))
    step = 1
    while not effort.exhausted() and order <= min(
        2 * fallback.interval.upper, limits.value_of("order")
    ):
        span = orbit_span(linear.stack(list(_seeds(mask, values, order, width))), matrices)
        basis, _, restricted = restrict(span, matrices)
        search = RadiusSearch(split(restricted, effort), effort, bits_for(tolerance))
        if (
            search.bounds.lower
            and exponent_interval(search.bounds, mask.arity, tolerance).upper + _CLEAR_OF_ORDER
            < order
        ):
            own = search.tighten(slack_for(tolerance, mask.arity))
            found = exponent_interval(own, mask.arity, tolerance)
            best = max(found, holder, key=lambda interval: interval.lower)
            evidence = start | {"order": order, "width": width, **own.to_dict(basis)}
            return LimitExponent(
                Interval(best.lower, found.upper, best.places), evidence, own.is_complex
            )
        order, step = order + step, 2 * step
    return fallback


def _shared_block(
    mask: Mask, scheme: DifferenceScheme, bounds: Bounds, values: Symbol, order: int
) -> dict[str, Any] | None:
    """The evidence that the differences of Φ reach a leading block of the scheme, if they do."""
    leading = [i for i, product in enumerate(bounds.products) if product.bound == bounds.lower]
    source, dimension = _seeds(mask, values, order, scheme.width), scheme.basis.nrows()
    if not (seeds := list(islice(source, 1))):
        return None
    if orbit_rank(seeds[0], scheme.transitions, dimension) == dimension:
        return {"product": bounds.product_dict(leading[0])}
    span = orbit_span(linear.stack([*seeds, *source]), scheme.transitions)
    # Modulo the span, few columns are left, so the ranks are quick.
    complement = scheme.basis * linear.kernel(span, is_echelon=True)
    rests = [block.rows * complement for block in bounds.blocks[: leading[-1] + 1]]
    for i in leading:
        if linear.stack(rests[: i + 1]).rank() == (linear.stack(rests[:i]).rank() if i else 0):
            partial = {"span": strings(span)} if span.nrows() < dimension else {}
            return partial | {"product": bounds.product_dict(i)}
    return None
