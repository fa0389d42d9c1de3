"""A mask in typed notation, parsed once and evaluated for any values of its parameters."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from flintsub.algebra.quotient import IRRATIONAL, Calculator
from flintsub.algebra.ring import Rational
from flintsub.errors import InputError, excerpt
from flintsub.formats.expressions import Evaluator, parse_expression
from flintsub.formats.files import located
from flintsub.formats.statements import split_statements
from flintsub.formats.tokens import GREEK, Lexer, Token
from flintsub.formats.values import Reading, Value, indexed_reading, reading_of, shape_of


def _resolve_names(tokens: list[Token], parameters: frozenset[str]) -> list[Token]:
    """Read `wz` as w·z when w is a parameter, and `w_1` as the parameter w1."""
    result: list[Token] = []
    for token in tokens:
        name = token.text
        unknown = token.kind == "NAME" and name not in parameters and name not in GREEK
        if unknown and name[:-1] in parameters and name[-1].isalpha():
            last = Token("NAME", name[-1], token.position + len(name) - 1, False)
            result += [token._replace(text=name[:-1]), last]
        elif token.kind == "SUBSCRIPT" and result and result[-1].text + name in parameters:
            result[-1] = result[-1]._replace(text=result[-1].text + name)
        else:
            result.append(token)
    return result


class Notation:
    def __init__(self, text: str, parameters: frozenset[str]) -> None:
        lexer = Lexer(text)
        self._text, self.stated = text, lexer.stated
        self._statements = split_statements(text, _resolve_names(lexer.tokens, parameters))
        tokens = [token for statement in self._statements for token in statement.tokens]
        self.literals = [token.text for token in tokens if token.kind == "NUMBER"]
        names = [token for token in tokens if token.kind == "NAME"]
        self.names = {token.text for token in names}
        self._trees = [parse_expression(text, s.tokens, parameters) for s in self._statements]
        self._require_one_variable([token for token in names if token.text not in parameters])
        self._entries = {s.entry: i for i, s in enumerate(self._statements) if s.entry}
        if len(self._entries) < len(self._statements) > 1:
            for statement in self._statements:
                if not statement.indices:
                    problem = "give one mask, or coefficients with indices such as A_0 = ..."
                    raise located(text, statement.position, problem)

    def _require_one_variable(self, names: list[Token]) -> None:
        for token in names:
            if not (len(token.text) == 1 or token.text in GREEK or len(names) > 1):
                problem = f"'{excerpt(token.text)}' is no known function or number; {IRRATIONAL}"
                raise located(self._text, token.position, problem)
            if token.text != names[0].text:
                problem = (
                    f"a symbol has one variable, but here are '{excerpt(names[0].text)}' and "
                    f"'{excerpt(token.text)}'; {IRRATIONAL}, and parameters only in a family"
                )
                raise located(self._text, token.position, problem)

    def values(
        self,
        number: Callable[[str], Rational],
        parameters: Mapping[str, Rational],
        calculator: Calculator,
    ) -> list[Value]:
        evaluator = Evaluator(self._text, number, parameters, calculator)
        return [evaluator.evaluate(tree) for tree in self._trees]

    def read(
        self, number: Callable[[str], Rational], parameters: Mapping[str, Rational]
    ) -> Reading:
        values = self.values(number, parameters, Calculator())
        first = self._statements[0]
        if len(values) == 1:
            whole = reading_of(values[0])
            # A lone `h0 = [1 3 3 1]` only has a name that ends in a digit.
            if not first.indices or whole.count != 1 or len(shape_of(values[0])) > 2:
                return whole
        if self._entries:
            size = range(1 + max(map(max, self._entries)))
            if not len(size) ** 2 == len(self._entries) == len(values):
                raise InputError(f"give each of the {len(size) ** 2} entries of the symbol once")
            return reading_of([[values[self._entries[i, j]] for j in size] for i in size])
        coefficients: dict[int, Value] = {}
        for statement, value in zip(self._statements, values, strict=True):
            for index in statement.indices:
                if index in coefficients:
                    raise located(self._text, statement.position, f"index {index} is given twice")
                coefficients[index] = value
        return indexed_reading(coefficients, positional=first.positional)
