"""The conventions that a user states, applied to what was read. None is ever guessed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from flintsub import limits
from flintsub.advice import BIVARIATE
from flintsub.algebra import linear, names
from flintsub.algebra import symbol as symbols
from flintsub.algebra.number import below, scalar
from flintsub.algebra.rationals import log2, rational, simplest_between
from flintsub.algebra.ring import Rational
from flintsub.conditions.eigenspace import mean
from flintsub.conditions.mending import normalized
from flintsub.errors import FlintsubError, InputError, excerpt
from flintsub.formats.precision import Precision
from flintsub.formats.values import Reading
from flintsub.mask import Mask, require_numbers, with_symbol

Read = Callable[
    [Callable[[str], Rational]], Reading
]  # the input, given the meaning of its literals
_GUARD_BITS = 64


@dataclass(frozen=True)
class Conventions:
    kind: str | None = None
    start: int | None = None
    arity: int | None = None
    normalize: bool = False
    transpose: bool = False
    reverse: bool = False
    rationalize: bool = False
    rounded: bool = False


def parameter_values(given: Mapping[str, object] | Iterable[str] | None) -> dict[str, Any]:
    """Each declared name with its value, or with None if it stays free."""
    if isinstance(given, str) or not isinstance(given or (), Iterable):
        raise InputError(
            f"parameters takes a list of names, or values by name, not {excerpt(repr(given))}"
        )
    pairs = given.items() if isinstance(given, Mapping) else ((name, None) for name in given or ())
    values: dict[str, Any] = {}
    for key, value in pairs:
        if (name := names.require_name(key, "parameter")) in values:
            raise InputError(f"the parameter {name} is given twice")
        values[name] = None if value is None else scalar(value)
    return values


def _simplest_ratios(mask: Mask, error: Rational) -> Mask:
    """An irrational factor such as √2 cancels in the ratios to the largest coefficient."""
    blocks, size = symbols.matrices(mask.symbol), mask.dimension
    largest = max((x for block in blocks for x in block.entries()), key=abs)
    ratios = ([below(x) for x in (block / largest).entries()] for block in blocks)
    simple = [
        linear.from_entries(size, size, [simplest_between(x - error, x + error) for x in r])
        for r in ratios
    ]
    return with_symbol(mask, symbols.from_matrices(simple, mask.start))


def _arrange(reading: Reading, stated: Conventions) -> Mask:
    symbol = reading.symbol.transpose() if stated.transpose else reading.symbol
    if stated.reverse:
        symbol = symbol.dilate(-1).shift(0 if reading.count is None else reading.count - 1)
    if stated.start is not None:
        first = symbol.support[0] if reading.count is None else 0
        symbol = symbol.shift(limits.require_integer("start", stated.start) - first)
    if reading.is_grid and stated.kind is None:
        raise InputError(
            f"one grid of numbers is {BIVARIATE}. If it holds the matrices of a "
            "univariate mask, state --kind vector or --kind hermite (kind= in Python)"
        )
    return Mask(symbol, kind=stated.kind, arity=2 if stated.arity is None else stated.arity)


def build_mask(read: Read, literals: list[str], stated: Conventions) -> Mask:
    if stated.rounded:
        return _from_rounded(read, Precision(literals, trust_long=True), stated)
    precision = Precision(literals if stated.rationalize else ())
    mask = _arrange(read(precision.simplest), stated)
    if not stated.normalize:
        return mask
    if precision.relative and not mask.parameters and not _is_plain_multiple(mask):
        mask = _simplest_ratios(_arrange(read(rational), stated), 2 * precision.relative)
    return normalized(mask)


def _is_plain_multiple(mask: Mask) -> bool:
    """Whether the mask sums to 1 or to its arity, so that its decimals were rounded fractions."""
    unit = linear.identity(mask.dimension)
    return any(not (mean(mask) * factor - unit).det() for factor in (1, mask.arity))


def _from_rounded(read: Read, precision: Precision, stated: Conventions) -> Mask:
    from flintsub.rounding.procedure import nearest_exact
    from flintsub.rounding.unknowns import Digits

    typed = require_numbers(_arrange(read(rational), stated))
    # Reading again with every decimal moved by its error shows the error of each coefficient.
    errors = _arrange(read(precision.displaced), stated).symbol - typed.symbol
    bits = _GUARD_BITS - int(log2(precision.relative or Rational(1)))
    ends = [*typed.support, *(errors.support if errors else ())]
    tables = []
    for symbol in (typed.symbol, errors):
        blocks = {
            n: symbols.coefficient(symbol, n).tolist() for n in range(min(ends), max(ends) + 1)
        }
        tables.append(
            {
                (n, i, j): below(x, bits)
                for n, rows in blocks.items()
                for i, row in enumerate(rows)
                for j, x in enumerate(row)
            }
        )
    digits = Digits(typed, tables[0], {place: abs(error) for place, error in tables[1].items()})

    def simple_masks() -> Iterator[Mask]:
        with suppress(FlintsubError):
            yield normalized(typed)
        if precision.relative:
            with suppress(FlintsubError):
                yield normalized(_arrange(read(precision.simplest), stated))
            with suppress(FlintsubError):
                yield normalized(_simplest_ratios(typed, 2 * precision.relative))

    return nearest_exact(digits, simple_masks())
