"""The numbers of a certificate: fractions, or expressions in its roots and parameters."""

from __future__ import annotations

import re
from typing import Any

import gmpy2
from gmpy2 import mpq

from flintsub import limits
from flintsub.checker.algebraic import Algebraic, Root, sign
from flintsub.checker.arithmetic import Table, remainder
from flintsub.checker.documents import RATIONAL, rational, require, sequence
from flintsub.errors import VerificationError, excerpt

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_TOKEN = re.compile(rf"[0-9]+|{_NAME.pattern}|\S")


class Reader:
    """`tower` is the evidence's `field`. `names` are those that expressions may use."""

    def __init__(self, tower: Any = None, names: dict[str, Any] | None = None) -> None:
        self.names = dict(names or {})
        self.is_plain = tower is None and not names
        self._products: list[Any] = [mpq(1)]  # of the roots: a basis of their field
        self._radicals: list[tuple[Any, mpq, Any]] = []
        for level, entry in enumerate(sequence([] if tower is None else tower, None, "the field")):
            given = sequence(entry["relation"], None, "a relation")
            limits.check("field_degree", len(self._products) * len(given))
            low, high = map(rational, sequence(entry["interval"], 2, "a root's interval"))
            relation = [self.number(c) for c in given]
            require(
                all(isinstance(c, (mpq, Algebraic)) for c in relation), "a relation has a parameter"
            )
            root = Algebraic(Root(level, relation, low, high), [mpq(0), mpq(1)])
            self._products = [p * root**n for n in range(len(given)) for p in self._products]
            if "name" in entry:
                name = entry["name"]
                require(_NAME.fullmatch(name) and name not in self.names, "a root's name is taken")
                self.names[name] = root

    def table(self, value: Any, height: int | None, width: int, what: str) -> Table:
        rows = sequence(value, height, what)
        return [
            [self.number(x) for x in sequence(row, width, f"each row of {what}")] for row in rows
        ]

    def number(self, text: Any) -> Any:
        if self.is_plain or not isinstance(text, str) or RATIONAL.fullmatch(text):
            return rational(text)
        tokens = ["", *reversed(_TOKEN.findall(text))]
        try:
            value = self._sum(tokens, 0)
        except (ZeroDivisionError, IndexError):
            tokens = []
        require(tokens == [""], f"{excerpt(repr(text))} is not an exact number")
        return value

    def with_roots(self, roots: Any) -> Reader:
        """A reader that knows only the roots that a document defines, after checking them."""
        require(isinstance(roots, dict), "the roots must be a JSON object")
        reader = Reader()
        reader.is_plain, reader._products = False, self._products
        reader.names = {k: v for k, v in self.names.items() if not isinstance(v, Algebraic)}
        for name, root in roots.items():
            value = self.names.get(name)
            require(isinstance(value, Algebraic), f"the root {excerpt(name)} is not in the field")
            falling = _integer_polynomial(root["polynomial"], name)
            low, high = map(rational, sequence(root["interval"], 2, "a root's interval"))
            is_zero = not _horner(falling, value) and low <= value <= high
            require(
                is_zero and _zeros(falling, low, high) == 1,
                f"the root {name} is not the one that is defined",
            )
            reader.names[name] = value
        return reader

    def _sum(self, tokens: list[str], depth: int) -> Any:
        value = self._term(tokens, depth)
        while tokens[-1] in ("+", "-"):
            value = value + self._term(tokens, depth)
        return value

    def _term(self, tokens: list[str], depth: int) -> Any:
        value = self._factor(tokens, depth)
        while tokens[-1] in ("*", "/"):
            operator, factor = tokens.pop(), self._factor(tokens, depth)
            value = value * factor if operator == "*" else value / factor
        return value

    def _factor(self, tokens: list[str], depth: int) -> Any:
        limits.check("nesting", depth)
        token = tokens.pop()
        if token in ("+", "-"):
            value = self._factor(tokens, depth + 1)
            return value if token == "+" else -value
        if token == "(" or (token == "sqrt" and tokens.pop() == "("):
            value = self._sum(tokens, depth + 1)
            require(tokens.pop() == ")", "a bracket is not closed")
            value = self._radical(value, mpq(1, 2)) if token == "sqrt" else value
        else:
            value = self.names[token] if token in self.names else rational(token)
        if tokens[-1] != "^":
            return value
        tokens.pop()
        exponent = self._factor(tokens, depth + 1)
        require(isinstance(exponent, mpq) and exponent >= 0, "an exponent is no positive fraction")
        # Written numbers have powers of names and of short factors only.
        limits.check(
            "order", int(max(exponent.numerator, exponent.denominator)) * 10 ** (depth // 4)
        )
        if isinstance(value, mpq):
            limits.check("digits", int(exponent * len(str(value))))
        return (
            value ** int(exponent) if exponent.denominator == 1 else self._radical(value, exponent)
        )

    def _radical(self, base: Any, exponent: mpq) -> Any:
        """Every radical that is written is a rational multiple of a product of the roots."""
        for known, power, value in self._radicals:
            if power == exponent and known == base:
                return value
        require(isinstance(base, (mpq, Algebraic)) and base > 0, "a radicand is not positive")
        index, target = int(exponent.denominator), base ** int(exponent.numerator)
        for product in self._products:
            ratio = target / product**index
            if isinstance(ratio, mpq):
                top, bottom = (
                    gmpy2.iroot(abs(n), index) for n in (ratio.numerator, ratio.denominator)
                )
                if top[1] and bottom[1]:
                    self._radicals.append((base, exponent, abs(product) * mpq(top[0], bottom[0])))
                    return self._radicals[-1][2]
        raise VerificationError("a radical does not lie in the field of the certificate")


def _integer_polynomial(text: Any, name: str) -> list[mpq]:
    """The falling coefficients of a sum of terms such as -20*t^3."""
    terms: dict[int, mpq] = {}
    for term in re.split(r" (?=[-+] )", text):
        match = re.fullmatch(
            rf"([-+]?) ?(?:([0-9]+)(?:\*(?=.)|$))?({name}(?:\^([0-9]{{1,4}}))?)?", term
        )
        if match is None or not (match[2] or match[3]):
            raise VerificationError(
                f"the polynomial of the root {name} is not written term by term"
            )
        power = int(match[4] or bool(match[3]))
        limits.check("field_degree", power)
        terms[power] = terms.get(power, 0) + rational(match[2] or "1") * (
            -1 if match[1] == "-" else 1
        )
    require(
        max(terms) and terms[max(terms)], f"the polynomial of the root {name} has no leading term"
    )
    return [terms.get(power, mpq(0)) for power in range(max(terms), -1, -1)]


def _horner(falling: list[mpq], point: Any) -> Any:
    total = mpq(0)
    for c in falling:
        total = total * point + c
    return total


def _zeros(falling: list[mpq], low: mpq, high: mpq) -> int:
    """The number of distinct real zeros between two points that are none, by Sturm's theorem."""
    require(_horner(falling, low) and _horner(falling, high), "a root's interval ends in a zero")
    chain = [
        falling,
        [c * n for c, n in zip(falling, range(len(falling) - 1, 0, -1), strict=False)],
    ]
    while any(rest := remainder(chain[-2], [c / chain[-1][0] for c in chain[-1]])):
        first = next(i for i, c in enumerate(rest) if c)
        chain.append([-c / abs(rest[first]) for c in rest[first:]])

    def changes(point: mpq) -> int:
        signs = [s for p in chain if (s := sign(_horner(p, point)))]
        return sum(a != b for a, b in zip(signs, signs[1:], strict=False))  # noqa: RUF007

    return changes(low) - changes(high)
