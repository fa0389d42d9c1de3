"""Check the Hölder exponent of the limit functions of a convergent scheme.

The k-th differences of Φ at the integers are functionals. On the subspace that they generate,
−log_m ρ is the lesser of k and that exponent.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from flintsub import limits
from flintsub.checker import arithmetic as exact
from flintsub.checker.arithmetic import Table, Vector, rank, times
from flintsub.checker.documents import ends, integer, require
from flintsub.checker.expressions import Reader
from flintsub.checker.holder import Scheme
from flintsub.checker.mask import CheckedMask
from flintsub.checker.radius import check_norms, check_product, diagonal_blocks, frame_sizes
from flintsub.checker.spans import Span, row_times_symbol

_TOO_HIGH = "the lower end for the limit functions is not proved"


def check_limit(scheme: Scheme, claim: Any, evidence: dict[str, Any], reader: Reader) -> None:
    mask, (lower, upper) = scheme.mask, ends(claim)
    require(
        scheme.ceiling < 1, "the scheme is not proved to converge, so it has no limit functions"
    )
    allowed = exact.power_bound(mask.arity, -lower, up=False)
    if "values" not in evidence:
        # Each derivative of Φ at the integers is another eigenvector of T_0 on the least window.
        least = max((len(mask.blocks) - 2) // (mask.arity - 1), 0) + 1
        require(scheme.ceiling <= allowed, _TOO_HIGH)
        require(upper >= mask.size * least, "the upper end for the limit functions is not proved")
        return
    order = integer(evidence["order"], len(scheme.jets), 2**31, "the order of the differences")
    limits.check("order", order - 2)
    require(upper < order, "differences of that order cannot show the upper end")
    differences = _differences(scheme, evidence["values"], order, reader)
    if "blocks" in evidence:
        blocks, ceiling = _own_blocks(mask, differences, evidence, reader)
        require(min(ceiling, scheme.ceiling) <= allowed, _TOO_HIGH)
    else:
        blocks = scheme.blocks
        require(scheme.ceiling <= allowed, _TOO_HIGH)
        _check_reached(scheme, differences, evidence, reader)
    floor = exact.power_bound(mask.arity, -upper, up=True)
    is_known = blocks is scheme.blocks and evidence["product"] == scheme.product
    if not (is_known and floor <= scheme.floor):
        check_product(blocks, evidence["product"], floor, reader)


def _differences(scheme: Scheme, given: Any, order: int, reader: Reader) -> list[Table]:
    """Each row of (1 − z)^k Σ Φ(i) z^i.

    Convergence makes the fixed point that is checked unique.
    """
    size, first = scheme.mask.size, scheme.transitions[0]
    width = len(first) // size
    require(isinstance(given, list) and len(given) == width, "the values must fill the window")
    values = [reader.table(value, size, size, "a value") for value in given]
    rows = [[x for value in reversed(values) for x in value[r]] for r in range(size)]
    fixed = scheme.jets[0]
    is_fixed = times(rows, first) == rows and times(rows, fixed * width) == fixed
    require(is_fixed, "these are not the values of the limit functions")
    result = []
    for r in range(size):
        functional, zero = (
            exact.over_one_denominator([value[r] for value in values])[0],
            [[0] * size],
        )
        for _ in range(order):
            pairs = zip(functional + zero, zero + functional, strict=True)
            functional = [[a - b for a, b in zip(*pair, strict=True)] for pair in pairs]
        result.append(functional)
    return result


def _seeds(mask: CheckedMask, differences: list[Table], width: int) -> Iterator[Vector | None]:
    """The differences, refined and shifted into the window; None for one that stays too wide."""
    whole = exact.over_one_denominator([row for block in mask.blocks for row in block])[0]
    symbol = [whole[i : i + mask.size] for i in range(0, len(whole), mask.size)]
    pending = [(functional, len(functional).bit_length() + 2) for functional in differences]
    while pending:
        functional, left = pending.pop()
        used = [i for i, row in enumerate(functional) if any(row)]
        functional = functional[used[0] : used[-1] + 1] if used else []
        if len(functional) <= width:
            padding = [0] * ((width - len(functional)) * mask.size)
            yield padding + [x for row in reversed(functional) for x in row]
        elif left:
            refined = row_times_symbol(functional, symbol)
            pending += [(refined[e :: mask.arity], left - 1) for e in range(mask.arity)]
        else:
            yield None


def _check_reached(
    scheme: Scheme, differences: list[Table], evidence: dict[str, Any], reader: Reader
) -> None:
    """The block of the product is part of what the differences generate."""
    mask, length = scheme.mask, len(scheme.transitions[0])
    span = scheme.basis
    if "span" in evidence:
        span = reader.table(evidence["span"], None, length, "the span")
        exact.in_basis(span, scheme.transitions, "the span is not invariant")
        block = integer(
            evidence["product"]["block"], 0, len(scheme.blocks) - 1, "the product's block"
        )
        sizes = [len(matrices[0]) for matrices in scheme.blocks]
        below, through = (span + scheme.basis[: sum(sizes[:n])] for n in (block, block + 1))
        require(rank(below) == rank(through), "the limit functions do not reach that block")
    orbit, seeds = Span(scheme.transitions), []
    for seed in filter(None, _seeds(mask, differences, length // mask.size)):
        seeds.append(seed)
        if orbit.add_orbit(seed, len(span)) == len(span):
            break
    # Differences of an order at least that of the sum rules vanish on the eigensequences.
    is_inside = "span" not in evidence or rank(span + seeds) == len(span)
    require(is_inside and len(orbit) == len(span), "the differences do not generate that subspace")


def _own_blocks(
    mask: CheckedMask, differences: list[Table], evidence: dict[str, Any], reader: Reader
) -> tuple[list[list[Table]], Any]:
    """The blocks of exactly the subspace that the differences generate, and a bound on them."""
    width = mask.window(evidence["width"])
    basis = reader.table(evidence["basis"], None, width * mask.size, "the basis")
    limits.check("transition_size", len(basis) - 2 * mask.size)
    transitions = mask.transition_matrices(width)
    restricted = exact.in_basis(basis, transitions, "the basis does not span an invariant subspace")
    orbit, seeds = Span(transitions), []
    for seed in _seeds(mask, differences, width):
        require(seed, "the window is too narrow for the differences")
        seeds.append(seed or [])
        orbit.add_orbit(seeds[-1], len(basis))
    is_equal = rank(basis + seeds) == len(orbit) == len(basis)
    require(is_equal, "the differences do not generate that subspace")
    blocks = diagonal_blocks(restricted, frame_sizes(evidence["blocks"]))
    return blocks, check_norms(blocks, evidence["blocks"], reader)
