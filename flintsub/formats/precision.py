"""How far the decimals of one input may be from the numbers that they were rounded from."""

from __future__ import annotations

import re
from collections.abc import Iterable

from flintsub import limits
from flintsub.algebra.rationals import rational, simplest_between
from flintsub.algebra.ring import Rational

_DECIMAL = re.compile(r"[+-]?\s*([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,9}))?")
_DOUBLE_ERROR = Rational(1, 2**52)
_DOUBLE_DIGITS = 19  # NumPy's savetxt prints that many of a double; longer numbers are not doubles


def decimal_digits(text: str) -> tuple[int, int] | None:
    """The power of ten of the last digit and the number of significant ones; None if whole."""
    if (match := _DECIMAL.fullmatch(text)) is None:
        return None
    whole, places, power = match.groups("")
    limits.check("exponent", len(places))
    last = int(power or 0) - len(places)
    return (last, len((whole + places).lstrip("0"))) if last < 0 else None


class Precision:
    """Programs drop trailing zeros, so 0.3 beside 0.1666667 is known to seven digits too."""

    def __init__(self, literals: Iterable[str], *, trust_long: bool = False) -> None:
        """With `trust_long`, digits past the 16th count too, unless they are a double's."""
        digits = {text: found for text in literals if (found := decimal_digits(text))}
        finest = min((last for last, _ in digits.values()), default=0)
        longest = max((count for _, count in digits.values()), default=0)
        is_double = longest <= _DOUBLE_DIGITS or not trust_long or all(map(_is_double, digits))
        self._errors = {}
        for text, (last, count) in digits.items():
            place = min(last, max(finest, last + count - longest))
            self._errors[text] = Rational(10) ** place / 2 + abs(
                rational(text)
            ) * _DOUBLE_ERROR * int(is_double)
        sizes = [abs(rational(text)) for text in self._errors]
        self.relative = max(self._errors.values()) / max(sizes) if any(sizes) else Rational(0)

    def simplest(self, text: str) -> Rational:
        value, error = rational(text), self._errors.get(text)
        return value if error is None else simplest_between(value - error, value + error)

    def displaced(self, text: str) -> Rational:
        """The number, moved by its error."""
        return rational(text) + self._errors.get(text, 0)


def _is_double(text: str) -> bool:
    """Whether the text is a double, printed to more digits than it has."""
    last = (decimal_digits(text) or (0,))[0]
    double = float(text.replace(" ", ""))
    return (
        abs(double) < float("inf")
        and abs(Rational(*double.as_integer_ratio()) - rational(text)) <= Rational(10) ** last
    )
