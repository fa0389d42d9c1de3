"""One Laurent polynomial as text."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from flintsub.algebra.ring import Rational


def plain_term(size: Rational, power: int) -> str:
    """`size`·z^`power` for positive `size`, in notation that `flintsub.parse` reads."""
    if power == 0:
        return str(size)
    monomial = "z" if power == 1 else f"z^{power}"
    return monomial if size == 1 else f"{size}*{monomial}"


def latex_number(value: Rational) -> str:
    if value.q == 1:
        return str(value)
    return f"{'-' if value < 0 else ''}\\frac{{{abs(value.p)}}}{{{value.q}}}"


def latex_term(size: Rational, power: int) -> str:
    if power == 0:
        return latex_number(size)
    return ("" if size == 1 else latex_number(size)) + ("z" if power == 1 else f"z^{{{power}}}")


def latex_matrix(rows: Iterable[Iterable[str]]) -> str:
    body = " \\\\[4pt] ".join(" & ".join(row) for row in rows)
    return f"\\begin{{pmatrix}} {body} \\end{{pmatrix}}"


def polynomial_text(
    coefficients: Iterable[Rational], start: int, term: Callable[[Rational, int], str] = plain_term
) -> str:
    """The sum of the terms in rising powers.

    >>> polynomial_text([Rational(-1), Rational(0), Rational(1, 2)], -1)
    '-z^-1 + 1/2*z'
    """
    text = "".join(
        (" - " if value < 0 else " + ") + term(abs(value), power)
        for power, value in enumerate(coefficients, start)
        if value
    )
    return ("-" if text.startswith(" -") else "") + text[3:] or "0"
