"""Decide how many sum rules the digits stand for, and which mask meets them."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import gmpy2

from flintsub.algebra import symbol as symbols
from flintsub.algebra.number import above
from flintsub.algebra.rationals import log2
from flintsub.algebra.ring import Rational
from flintsub.conditions.sum_rules import sum_rules
from flintsub.errors import ConditionError
from flintsub.mask import Mask, with_notes
from flintsub.provenance import Rounding
from flintsub.rounding.scalar_rules import ScalarFit
from flintsub.rounding.unknowns import Digits, Unknowns, choices

# Published filters can be wrong beyond this share, however many digits they print.
_WRONG_DIGITS = 1e-8
_LARGEST_MOVE = 1e-2  # as a share of the largest coefficient; no rounding explains more
_CLEAR_GAP = 10  # the next rule must cost this many times more, or the order is doubtful
_WIDE_GAP = 1e4  # and this much more if some of the digits given had to be wrong
_ODDS_OF_CHANCE = 100
_GUARD_BITS = 200


@dataclass(frozen=True)
class _Fit:
    solver: Any
    order: int
    is_settled: bool
    explains: bool  # whether the move is one that rounding could have made


def _fit(unknowns: Unknowns, precision: float) -> _Fit:
    """The order is where the cost jumps most, among the moves that rounding could explain."""
    solver: Any
    if unknowns.mask.dimension == 1:
        solver = ScalarFit(unknowns)
    else:
        from flintsub.rounding.matrix_rules import MatrixFit  # loads NumPy

        solver = MatrixFit(unknowns)
    # The true mask is within the errors of every unknown, so its cost is at most this.
    honest = math.sqrt(sum(map(bool, unknowns.errors)))
    allowed, costs = max(honest, _WRONG_DIGITS / precision), list[float]()
    for cost in solver.costs():
        costs.append(cost if cost < math.inf else math.inf)
        if costs[-1] > allowed or len(costs) > len(unknowns.values):
            break
    else:
        costs.append(math.inf)
    gaps = {n: costs[n] / max(costs[n - 1], 1) for n in range(1, len(costs))}
    if not gaps:
        return _Fit(solver, int(costs[0] * precision <= _LARGEST_MOVE), False, False)
    order = max(gaps, key=lambda n: (gaps[n], n)) if allowed > honest else len(gaps)
    needed = _CLEAR_GAP if costs[order - 1] <= honest else _WIDE_GAP
    return _Fit(
        solver, order, gaps[order] >= needed and costs[order] > _CLEAR_GAP / 2 * honest, True
    )


def _moved(digits: Digits) -> tuple[Mask, _Fit] | None:
    """The first choice of unknowns that meets as many rules as any."""
    precision = max(2.0 ** log2(digits.precision), 1e-300)
    fits = [_fit(unknowns, precision) for unknowns in choices(digits)]
    for fit in sorted(fits, key=lambda fit: (not fit.explains, -fit.order)):
        if fit.order and (mask := fit.solver.exact(fit.order)) is not None:
            return mask, fit
    return None


def _distance(digits: Digits, mask: Mask) -> float:
    """The largest change of a coefficient, once the typed ones are scaled to fit best."""
    first, last = mask.support
    blocks = dict(enumerate(symbols.matrices(mask.symbol), first))
    pairs: list[tuple[Any, Any]] = [
        (x, blocks[n][i, j] if first <= n <= last else 0) for (n, i, j), x in digits.values.items()
    ]
    scale = sum(x * y for x, y in pairs) / sum(x * x for x, _ in pairs)
    if not (largest := max(abs(x * scale - y) for x, y in pairs)):
        return 0.0
    size = max(2.0 ** log2(above(largest)), 1e-300)
    unit = 10.0 ** (math.floor(math.log10(size)) - 1)
    return float(f"{math.ceil(size / unit * (1 + 1e-9)) * unit:.2g}")


def _could_be_chance(mask: Mask, digits: Digits) -> bool:
    """Some fraction with a denominator near 1/√error lies within the error of any number."""
    entries = (x for block in symbols.matrices(mask.symbol) for x in block.entries())
    longest = max((x.q for x in entries if isinstance(x, Rational)), default=1)
    return bool(longest**2 * digits.precision * _ODDS_OF_CHANCE > 1)


def nearest_exact(digits: Digits, simple: Iterable[Mask]) -> Mask:
    """The mask that the digits stand for.

    Any of the `simple` ones wins if it meets as many rules.
    """
    found = None
    if any(digits.errors.values()):
        errors = [error for error in digits.errors.values() if error]
        spread = int(log2(max(digits.largest, *errors) / min(errors)))
        with gmpy2.context(precision=_GUARD_BITS + 4 * spread + 8 * len(digits.mask)):
            found = _moved(digits)
    candidates = sorted(simple, key=lambda mask: symbols.height_bits(mask.symbol))
    orders = [sum_rules(mask).order for mask in candidates]
    is_simple = max(orders, default=0) >= (found[1].order if found else 1)
    if is_simple:
        mask = candidates[orders.index(max(orders))]
    elif found:
        mask = found[0]
    else:
        raise ConditionError(
            "these are not the rounded values of a mask with a sum rule",
            "no such mask near them",
            "one within their precision",
            "Check --arity, --kind and --transpose.",
        )
    order, moved, doubt = sum_rules(mask).order, _distance(digits, mask), ""
    if found and not found[1].is_settled and (moved or not is_simple):
        cause = (
            "the next rule costs little more"
            if found[1].explains
            else "even that takes a move far beyond the last digit"
        )
        doubt = (
            f"the digits do not settle the order of the sum rules: {order} is doubtful, as {cause}"
        )
    precision = 0.0
    if not is_simple or (any(digits.errors.values()) and _could_be_chance(mask, digits)):
        precision = max(2.0 ** log2(digits.precision or Rational(1)), moved)
    return with_notes(mask, rounding=Rounding(order, moved, float(f"{precision:.2g}"), doubt=doubt))
