"""The conventions that a user states, applied to what was read. None is ever guessed."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from flintsub import limits
from flintsub.algebra import linear
from flintsub.algebra import symbol as symbols
from flintsub.algebra.quotient import IRRATIONAL
from flintsub.algebra.rationals import rational, simplest_between
from flintsub.algebra.ring import Rational, RationalMatrix
from flintsub.conditions.eigenspace import mean
from flintsub.conditions.mending import normalized
from flintsub.errors import InputError
from flintsub.formats.values import Reading
from flintsub.mask import Mask, with_symbol

_DECIMAL = re.compile(r"[+-]?\s*([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,9}))?")
_DOUBLE_ERROR = Rational(1, 2**52)


@dataclass(frozen=True)
class Conventions:
    kind: str | None = None
    start: int | None = None
    arity: int | None = None
    normalize: bool = False
    transpose: bool = False
    reverse: bool = False
    rationalize: bool = False


class Precision:
    """How far each decimal in one input may be from the number that it was rounded from.

    Programs drop trailing zeros, so 0.3 beside 0.1666667 is known to seven digits too.
    """

    def __init__(self, literals: Iterable[str]) -> None:
        digits = {text: found for text in literals if (found := self._digits(text))}
        finest = min((last for last, _ in digits.values()), default=0)
        longest = max((count for _, count in digits.values()), default=0)
        self._errors = {}
        for text, (last, count) in digits.items():
            value = abs(rational(text))
            place = min(last, max(finest, last + count - longest))
            self._errors[text] = Rational(10) ** place / 2 + value * _DOUBLE_ERROR
        sizes = [abs(rational(text)) for text in self._errors]
        self.relative = max(self._errors.values()) / max(sizes) if any(sizes) else Rational(0)

    @staticmethod
    def _digits(text: str) -> tuple[int, int] | None:
        """The power of ten of the last digit and the number of significant ones; None if whole."""
        match = _DECIMAL.fullmatch(text)
        if match is None:
            return None
        whole, places, power = match.groups("")
        limits.check("exponent", len(places))
        last = int(power or 0) - len(places)
        return (last, len((whole + places).lstrip("0"))) if last < 0 else None

    def simplest(self, text: str) -> Rational:
        value, error = rational(text), self._errors.get(text)
        return value if error is None else simplest_between(value - error, value + error)


def _simplest_ratios(mask: Mask, error: Rational) -> Mask:
    """An irrational factor such as √2 cancels in the ratios to the largest coefficient."""
    blocks = symbols.matrices(mask.symbol)
    largest = max((x for block in blocks for x in block.entries()), key=abs)
    size = mask.dimension
    simple = [
        RationalMatrix(
            size, size, [simplest_between(x - error, x + error) for x in (b / largest).entries()]
        )
        for b in blocks
    ]
    return with_symbol(mask, symbols.from_matrices(simple, mask.start))


def _arrange(reading: Reading, stated: Conventions) -> Mask:
    if reading.radicand != 1 and not stated.normalize:
        raise InputError(
            f"the coefficients are irrational, and {IRRATIONAL}. They share one square root, "
            "which --normalize removes."
        )
    symbol = reading.symbol.transpose() if stated.transpose else reading.symbol
    if stated.reverse:
        symbol = symbol.dilate(-1).shift(0 if reading.count is None else reading.count - 1)
    if stated.start is not None:
        first = symbol.support[0] if reading.count is None else 0
        symbol = symbol.shift(limits.require_integer("start", stated.start) - first)
    return Mask(symbol, kind=stated.kind, arity=2 if stated.arity is None else stated.arity)


def build_mask(
    read: Callable[[Callable[[str], Rational]], Reading], literals: list[str], stated: Conventions
) -> Mask:
    """`read` evaluates the input, given the meaning of its number literals."""
    precision = Precision(literals if stated.rationalize else ())
    mask = _arrange(read(precision.simplest), stated)
    if not stated.normalize:
        return mask
    if precision.relative and not _is_plain_multiple(mask):
        mask = _simplest_ratios(_arrange(read(rational), stated), 2 * precision.relative)
    return normalized(mask)


def _is_plain_multiple(mask: Mask) -> bool:
    """Whether the mask sums to 1 or to its arity, so that its decimals were rounded fractions."""
    unit = linear.identity(mask.dimension)
    return any(not (mean(mask) * factor - unit).det() for factor in (1, mask.arity))
