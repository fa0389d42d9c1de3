"""Solve equations in the parameters as far as substitution goes, and put them into words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from flintsub.algebra.fields.element import Element, factors, parameter, substitute
from flintsub.algebra.fields.printing import READABLE, Printer, Style
from flintsub.algebra.fields.ratio import field_of
from flintsub.errors import ConditionError, FlintsubError, InputError, excerpt

_MOST_CASES = 8
_MOST_TERMS = 500  # longer equations are neither factored nor shown
Refusal = TypeVar("Refusal", bound=ConditionError)


@dataclass(frozen=True)
class Case:
    """The members with those `values` for which all that is `unsolved` vanishes."""

    values: dict[str, Any]
    unsolved: tuple[Any, ...] = ()

    def equations(self, style: Style = READABLE) -> list[str]:
        printer = Printer(field_of([]), style)
        sides = [(parameter(name), value) for name, value in sorted(self.values.items())]
        texts = [f"{printer.number(left)} = {printer.number(right)}" for left, right in sides]
        return texts + [f"{printer.signed(value)[1]} = 0" for value in self.unsolved]

    def __str__(self) -> str:
        return " and ".join(self.equations())


def solved_for(value: Element) -> tuple[str, Any] | None:
    """A parameter that `value` = 0 gives without division by other parameters, and its value."""
    for name in reversed(value.parameters):
        slope = Element.make(value.field, value.top.derivative(f"p{name}"), value.field.one)
        if not getattr(slope, "parameters", ()):
            return name, parameter(name) - Element(value.field, value.top, value.field.one) / slope
    return None


def solve(equations: Iterable[Any]) -> list[Case]:
    """Cases that cover all real solutions of: every one of these vanishes."""
    cases: list[Case] = []
    for case in _cases([x for x in equations if x], {}):
        if case not in cases:
            cases.append(case)
    return cases


def _cases(equations: list[Any], values: dict[str, Any]) -> Iterator[Case]:
    if not equations:
        yield Case(values)
        return
    if not all(getattr(x, "parameters", ()) and factors_in(x) for x in equations):
        return
    first = min(equations, key=lambda x: (not all(map(solved_for, factors_in(x))), x.terms))
    for factor in factors_in(first):
        solutions = [solution] if (solution := solved_for(factor)) else _real_zeros(factor)
        if solutions is None:
            rest = (x for x in equations if x is not first and not _divides(factor, x))
            yield Case(values, (factor, *dict.fromkeys(_primitive(x) for x in rest)))
            continue
        for name, value in solutions:
            try:
                known = {k: substitute(x, {name: value}) for k, x in values.items()}
                left = [y for x in equations if (y := substitute(x, {name: value}))]
            except InputError:
                continue  # a pole
            yield from _cases(left, known | {name: value})


def factors_in(value: Element) -> list[Element]:
    return factors(value) if value.terms <= _MOST_TERMS else [value]


def _primitive(value: Element) -> Any:
    return Element.make(value.field, value.top / value.top.leading_coefficient(), value.field.one)


def _divides(factor: Element, value: Element) -> bool:
    return any(_primitive(factor) == _primitive(other) for other in factors_in(value))


def _real_zeros(factor: Element) -> list[tuple[str, Any]] | None:
    """Of a polynomial in one parameter, if radicals give them all."""
    from flintsub.algebra.fields.adjoining import radical
    from flintsub.algebra.fields.expressions import rational_polynomial
    from flintsub.algebra.real_roots import Sturm

    name = factor.parameters[0]
    try:
        polynomial = rational_polynomial(factor, name)
        if polynomial.degree() != 2 or not Sturm(polynomial).isolate():
            return None if Sturm(polynomial).isolate() else []
        c, b, a = polynomial.coeffs()
        return [(name, (sign * radical(b * b - 4 * a * c, 2) - b) / (2 * a)) for sign in (-1, 1)]
    except FlintsubError:
        return None


def where_it_holds(error: Refusal, equations: Iterable[Any]) -> Refusal:
    """The refusal, with the special values of the parameters for which all these do vanish."""
    if cases := solve(equations):
        shown = ", or ".join(map(str, cases[:_MOST_CASES])) + ", or …" * (len(cases) > _MOST_CASES)
        error.hint = f"It holds only where {excerpt(shown, 1000)}."
    return error
