"""Masks that arrive as nested lists: from JSON, a table or an array."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from flintsub import limits
from flintsub.algebra import linear
from flintsub.algebra.quotient import Calculator, Quotient, constant
from flintsub.algebra.rationals import rational
from flintsub.algebra.ring import Rational
from flintsub.errors import InputError, excerpt
from flintsub.formats import headings, screening
from flintsub.formats.values import Reading, Value, reading_of

if TYPE_CHECKING:
    from flintsub.formats.notation import Notation

Number = Callable[[str], Rational]


def parse_notation(text: str, parameters: frozenset[str]) -> Notation:
    from flintsub.formats.notation import Notation  # loads Lark

    screening.screen_notation(text)
    return Notation(text, parameters)


class Cells:
    """Nested lists of text, from JSON, a table or an array. A cell may be an expression."""

    def __init__(self, cells: Any, parameters: frozenset[str]) -> None:
        self._cells, self._formulas = cells, dict[str, "Notation"]()
        self.literals, self.names = list[str](), set[str]()
        if isinstance(cells, list) and cells and not isinstance(cells[0], list):
            limits.check("length", len(cells))
        for cell in self._walk(cells):
            if headings.is_number(cell):
                self.literals.append(cell)
            elif cell not in self._formulas:
                limits.check("tokens", 100 * len(self._formulas))
                self._formulas[cell] = formula = parse_notation(cell, parameters)
                self.literals += formula.literals
                self.names |= formula.names
                if unknown := formula.names - parameters:
                    raise InputError(
                        f"the coefficient '{excerpt(cell)}' is not a rational number: "
                        f"'{excerpt(min(unknown))}' has no value"
                    )

    def _walk(self, cells: Any) -> Iterator[str]:
        if isinstance(cells, list):
            for cell in cells:
                yield from self._walk(cell)
        else:
            yield cells.strip()

    def read(self, number: Number, parameters: Mapping[str, Rational]) -> Reading:
        calculator = Calculator()

        def value(cell: Any) -> Value:
            if isinstance(cell, list):
                return [value(item) for item in cell]
            if (text := cell.strip()) not in self._formulas:
                return constant(number(text.replace(",", ".")))
            result, *more = self._formulas[text].values(number, parameters, calculator)
            if more or not isinstance(result, Quotient):
                raise InputError(f"the coefficient '{excerpt(text)}' is not one rational number")
            return result

        return reading_of(value(self._cells))


def as_cells(value: object, rationalize: bool, depth: int = 0) -> Any:
    if isinstance(value, str):
        return value
    if linear.is_nested(value):
        limits.check("nesting", depth)
        limits.check("numbers", int(getattr(value, "size", 0)))
        return [as_cells(item, rationalize, depth + 1) for item in linear.items(value, "the mask")]
    is_float = isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational)
    if is_float and rationalize:
        return str(value)
    return (
        str(value)
        if is_sympy(value) and not isinstance(value, numbers.Rational)
        else str(rational(value))
    )


def is_sympy(value: object) -> bool:
    return type(value).__module__.partition(".")[0] == "sympy"
