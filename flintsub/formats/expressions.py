"""The grammar of an expression, and its value: a quotient, or nested lists of them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cache, reduce
from typing import Any, Union

import lark

from flintsub import limits
from flintsub.algebra.quotient import VARIABLE, Calculator, Quotient, constant
from flintsub.algebra.ring import Rational
from flintsub.errors import InputError
from flintsub.formats.files import located
from flintsub.formats.separators import insert_separators, refuse_ambiguity
from flintsub.formats.tokens import FRACTIONS, Token
from flintsub.formats.values import Value, shape_of

Node = Union["lark.Tree[lark.Token]", lark.Token]

_GRAMMAR = """
rows: row (_SEMICOLON row)*
row: sum (_COMMA sum)*
?sum: term (SIGN term)*
?term: signed (TIMES signed | OVER signed | power)*
?signed: SIGN signed | power
?power: transposed (_POWER signed)?
?transposed: atom | transposed TRANSPOSE
?atom: NUMBER | NAME | group | FUNCTION atom -> call | _FRAC atom atom -> fraction
group: OPEN rows _CLOSE
%declare NUMBER NAME FUNCTION OPEN SIGN TIMES OVER TRANSPOSE
%declare _CLOSE _COMMA _SEMICOLON _POWER _FRAC
"""
_HIDDEN = {"CLOSE", "COMMA", "SEMICOLON", "POWER", "FRAC"}


class _Feed(lark.lexer.Lexer):
    def __init__(self, configuration: object) -> None:
        """Lark passes its own lexer settings, which ready-made tokens do not need."""

    def lex(self, tokens: Any) -> Iterator[lark.Token]:  # type: ignore[override]
        for kind, text, position, _ in tokens:
            yield lark.Token("_" * (kind in _HIDDEN) + kind, text, position)


@cache
def _parser() -> lark.Lark:
    return lark.Lark(_GRAMMAR, start="rows", parser="lalr", lexer=_Feed)


def parse_expression(text: str, tokens: list[Token], parameters: frozenset[str]) -> Node:
    separated = insert_separators(text, tokens, parameters)
    refuse_ambiguity(text, separated)
    try:
        return _parser().parse(separated)
    except lark.UnexpectedToken as error:
        if error.token.type == "$END":
            raise located(text, tokens[-1].position, "the expression stops short here") from None
        raise located(text, error.token.start_pos or 0, "this is unexpected here") from None


class Evaluator:
    """Names stand for `parameters`; any other is the variable."""

    def __init__(
        self,
        text: str,
        number: Callable[[str], Rational],
        parameters: Mapping[str, Rational],
        calculator: Calculator,
    ) -> None:
        self._text, self._number, self._parameters = text, number, parameters
        self._calculator = calculator
        self._position = 0

    def evaluate(self, node: Node) -> Value:
        try:
            return self._value(node, 0)
        except InputError as error:
            raise located(self._text, self._position, str(error)) from None
        except RecursionError:
            raise InputError("the expression is nested too deeply") from None

    def _value(self, node: Node, depth: int) -> Value:
        if isinstance(node, lark.Token):
            self._position = node.start_pos or 0
            if node.type == "NUMBER":
                return constant(self._number(node.value))
            return constant(self._parameters[node]) if node in self._parameters else VARIABLE
        if node.data == "group":
            return self._rows(node.children[1], node.children[0] != "(", depth)
        if node.data == "rows":
            return self._rows(node, False, depth)
        limits.check("nesting", depth // 3)
        parts: list[Any] = []
        for child in node.children:
            is_mark = isinstance(child, lark.Token) and child.type not in ("NUMBER", "NAME")
            parts.append(child if is_mark else self._value(child, depth + 1))
        result: Value = getattr(self, f"_{node.data}")(*parts)
        return result

    def _rows(self, node: Any, bracketed: bool, depth: int) -> Value:
        rows = [[self._value(entry, depth) for entry in row.children] for row in node.children]
        if all(len(row) == 1 for row in rows):
            return [row[0] for row in rows] if bracketed or len(rows) > 1 else rows[0][0]
        return list(rows) if len(rows) > 1 else rows[0]

    def _sum(self, first: Value, *rest: Any) -> Value:
        terms = [first, *(self._signed(s, v) for s, v in zip(rest[::2], rest[1::2], strict=True))]
        while len(terms) > 1:  # in pairs, so that a long sum takes n log n
            terms = [reduce(self._add, terms[i : i + 2]) for i in range(0, len(terms), 2)]
        return terms[0]

    def _add(self, left: Value, right: Value) -> Value:
        if shape_of(left) != shape_of(right):
            left, right = _unwrapped(left), _unwrapped(right)
        if isinstance(left, Quotient) and isinstance(right, Quotient):
            return self._calculator.add(left, right)
        if isinstance(left, list) and isinstance(right, list) and len(left) == len(right):
            return [self._add(a, b) for a, b in zip(left, right, strict=True)]
        raise InputError("the terms of this sum have different shapes")

    def _signed(self, sign: str, value: Value) -> Value:
        return value if sign == "+" else self._multiply(constant(Rational(-1)), value)

    def _term(self, result: Value, *rest: Any) -> Value:
        operator = "*"
        for part in rest:
            if isinstance(part, str):
                operator = part
                continue
            result = (
                self._fraction(result, part) if operator == "/" else self._multiply(result, part)
            )
            operator = "*"
        return result

    def _multiply(self, left: Value, right: Value) -> Value:
        if isinstance(left, list) and isinstance(right, list):
            left, right = _unwrapped(left), _unwrapped(right)
        if isinstance(left, Quotient):
            if isinstance(right, Quotient):
                return self._calculator.multiply(left, right)
            return [self._multiply(left, item) for item in right]
        if isinstance(right, Quotient):
            return self._multiply(right, left)
        raise InputError("lists and matrices can be multiplied only by numbers and polynomials")

    def _fraction(self, top: Value, bottom: Value) -> Value:
        return self._multiply(top, self._calculator.invert(_scalar(bottom, "a divisor")))

    def _power(self, base: Value, exponent: Value) -> Value:
        count = _scalar(exponent, "an exponent").as_rational()
        if count is None:
            raise InputError("an exponent must be a rational number")
        return self._calculator.power(_scalar(base, "the base of a power"), count)

    def _transposed(self, value: Any, _: str) -> Value:
        if len(shape_of(value)) == 2:
            return [list(column) for column in zip(*value, strict=True)]
        result: Value = value
        return result

    def _call(self, name: str, argument: Any) -> Value:
        many = isinstance(argument, list)
        if name == "sqrt":
            return self._calculator.power(_scalar(argument, "a radicand"), Rational(1, 2))
        if name in FRACTIONS and many:
            if len(argument) > 2:
                raise InputError(f"{name} takes one or two numbers")
            return self._fraction(*[*argument, constant(Rational(1))][:2])
        sizes = [x.as_rational() for x in argument if isinstance(x, Quotient)] if many else []
        if name == "cat":
            if (
                not many
                or len(argument) < 2
                or not isinstance(argument[0], Quotient)
                or sizes[0] != 3
            ):
                raise InputError("only cat(3, A, B, ...) is understood")
            return list(argument[1:])
        if name == "matrix" and many and len(argument) == 3 and len(sizes) == 2:
            return _reshaped(argument[2], sizes)
        result: Value = argument
        return result


def _reshaped(entries: Any, sizes: list[Rational | None]) -> Value:
    """Maple's and SymPy's Matrix(rows, columns, entries)."""
    shape, width = shape_of(entries), sizes[1]
    if list(shape) == sizes:
        return list(entries)
    if (
        len(shape) != 1
        or width is None
        or width.q != 1
        or width < 1
        or shape[0] / width != sizes[0]
    ):
        raise InputError("the entries do not fill a matrix of the size given")
    return [entries[i : i + int(width.p)] for i in range(0, shape[0], int(width.p))]


def _unwrapped(value: Value) -> Value:
    """Brackets around one polynomial only group it."""
    inner = value
    while isinstance(inner, list) and len(inner) == 1:
        inner = inner[0]
    return inner if isinstance(inner, Quotient) else value


def _scalar(value: Value, role: str) -> Quotient:
    inner = _unwrapped(value)
    if not isinstance(inner, Quotient):
        raise InputError(f"{role} cannot be a list")
    return inner
