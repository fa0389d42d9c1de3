"""Read the expressions that mask files and all JSON output use for exact numbers.

They have integers and decimals, + - * / ^, brackets, sqrt(…), and names; every product is written
out. Files can hold millions of terms, so this reader is a plain descent over the tokens.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

from flintsub import limits
from flintsub.algebra import names
from flintsub.algebra.fields import budget
from flintsub.algebra.fields.adjoining import named_root
from flintsub.algebra.fields.element import Element, parameter
from flintsub.algebra.fields.field import field
from flintsub.algebra.fields.ratio import lift
from flintsub.algebra.rationals import rational
from flintsub.algebra.ring import Integer, Rational, RationalPolynomial
from flintsub.errors import InputError, excerpt

_TOKEN = re.compile(r"\s*((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[^\W\d]\w*|\*\*|\S)")
_EXPANDED = re.compile(r"[-+ *^\w]{200,}(?=\)|$)", re.ASCII)  # a long polynomial, as it is written
_FACTOR = re.compile(r"([0-9]+)|([A-Za-z]\w*)(?:\^([0-9]{1,4}))?", re.ASCII)
Lookup = Callable[[str], Any]


def plain_parameter(name: str) -> Element:
    """The meaning of a name where nothing is declared."""
    if not names.needs_no_declaration(name):
        raise InputError(names.unknown(name))
    return parameter(name)


class _Reader:
    def __init__(self, text: str, lookup: Lookup, number: Lookup, spent: budget.Budget) -> None:
        self._text, self._lookup, self._number, self._budget = text, lookup, number, spent
        self._position = 0

    def _peek(self) -> str:
        match = _TOKEN.match(self._text, self._position)
        self._end = match.end() if match else self._position
        return match[1] if match else ""

    def _take(self, *choices: str) -> str:
        if (token := self._peek()) not in choices:
            return ""
        self._position = self._end
        return token

    def _unexpected(self) -> InputError:
        found = f"'{excerpt(token)}' is unexpected" if (token := self._peek()) else "it stops short"
        return InputError(f"{found} at character {self._position + 1}")

    def whole(self) -> Any:
        value = self._sum(0)
        if self._peek():
            raise self._unexpected()
        return value

    def _sum(self, depth: int) -> Any:
        if (expanded := self._expanded()) is not None:
            return expanded
        terms = [self._term(depth)]
        while self._peek() in ("+", "-"):
            terms.append(self._term(depth))
        while len(terms) > 1:  # in pairs, so that a long sum takes n log n
            pairs = zip(terms[::2], [*terms[1::2], Rational(0)], strict=False)
            terms = [self._budget.add(*pair) for pair in pairs]
        return terms[0]

    def _expanded(self) -> Any:
        """A sum of monomials in parameters, all at once; None if it is anything else."""
        if (match := _EXPANDED.match(self._text, self._position)) is None:
            return None
        rows = []
        for term in match[0].replace(" - ", " + -").split(" + "):
            parts = [_FACTOR.fullmatch(part) for part in term.removeprefix("-").split("*")]
            if not all(parts) or any(part and part[1] for part in parts[1:]):
                return None
            digits = (parts[0] and parts[0][1]) or "1"
            limits.check("digits", len(digits))
            powers = [(p[2], int(p[3] or 1)) for p in parts if p and p[2]]
            rows.append((Integer(digits) * (-1 if term[0] == "-" else 1), powers))
        used = sorted({name for _, powers in rows for name, _ in powers})
        if not all(n.isidentifier() and self._lookup(n) == parameter(n) for n in used):
            return None
        limits.check("parameters", len(used))
        home, terms = field((), used), dict[tuple[int, ...], Any]()
        for c, powers in rows:
            key = (0, *(sum(n for name, n in powers if name == p) for p in used))
            terms[key] = terms.get(key, 0) + c
        self._position = match.end()
        return self._budget.counted(Element.make(home, home.context.from_dict(terms), home.one))

    def _term(self, depth: int) -> Any:
        value = self._signed(depth)
        while operator := self._take("*", "/"):
            factor = self._signed(depth)
            if operator == "/" and not factor:
                raise InputError("it divides by zero")
            value = self._budget.multiply(value, factor if operator == "*" else 1 / factor)
        return value

    def _signed(self, depth: int) -> Any:
        limits.check("nesting", depth)
        if sign := self._take("+", "-"):
            value = self._signed(depth + 1)
            return -value if sign == "-" else value
        base = self._atom(depth)
        if not self._take("^", "**"):
            return base
        exponent = self._signed(depth + 1)
        if not isinstance(exponent, Rational):
            raise InputError("an exponent must be a rational number")
        return self._budget.power(base, exponent)

    def _atom(self, depth: int) -> Any:
        is_root = self._take("sqrt")
        if self._take("("):
            value = self._sum(depth + 1)
            if not self._take(")"):
                raise self._unexpected()
            return self._budget.power(value, Rational(1, 2)) if is_root else value
        token = self._peek()
        if is_root or not (token.isidentifier() or token.lstrip(".")[:1].isdigit()):
            raise self._unexpected()
        self._position = self._end
        return self._lookup(names.spelled(token)) if token.isidentifier() else self._number(token)


def evaluate(
    text: str,
    lookup: Lookup = plain_parameter,
    number: Lookup = rational,
    spent: budget.Budget | None = None,
) -> Any:
    """The value of an expression. `lookup` and `number` give those of its names and literals.

    >>> evaluate("1/(2 - w) + sqrt(12)/4")
    (2 + 2*sqrt(3) - sqrt(3)*w)/(2*(2 - w))
    """
    try:
        return _Reader(
            text.replace("\N{MINUS SIGN}", "-"), lookup, number, spent or budget.Budget()
        ).whole()
    except InputError as error:
        raise InputError(
            f"'{excerpt(text)}' is not one rational or exact number: {error}"
        ) from None


def rational_polynomial(value: Any, name: str) -> RationalPolynomial:
    """A polynomial in one parameter, which defines the root `name`."""
    if isinstance(value, Element) and len(value.parameters) == 1 and value.bottom.is_one():
        top = lift(value, value.field)[0]
        if not any(value.field.root_powers(top.degrees())):
            limits.check("field_degree", int(top.total_degree()))
            terms = {int(sum(exponents)): c for exponents, c in top.terms()}
            return RationalPolynomial([terms.get(n, 0) for n in range(max(terms) + 1)])
    raise InputError(
        f"the root {name} needs a polynomial in one variable with rational coefficients"
    )


def read_roots(given: object) -> dict[str, Any]:
    """The values that the JSON key `roots` defines."""
    if not isinstance(given, Mapping):
        raise InputError('"roots" must map each name to its "polynomial" and "interval"')
    roots = {}
    for key, root in given.items():
        name = names.require_name(key, "root")
        ends = root.get("interval") if isinstance(root, Mapping) else None
        if (
            name in roots
            or not isinstance(ends, (list, tuple))
            or len(ends) != 2
            or not isinstance(root.get("polynomial"), str)
        ):
            raise InputError(
                f'the root {name} needs one "polynomial" and an "interval" of two ends'
            )
        polynomial = evaluate(
            root["polynomial"], lambda n: parameter(names.require_name(n, "root"))
        )
        interval = rational(ends[0]), rational(ends[1])
        roots[name] = named_root(name, rational_polynomial(polynomial, name), interval)
    return roots
