"""Masks as LaTeX for amsmath, in lines that fit a page."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import reduce
from typing import Any

from flintsub.algebra import polynomials
from flintsub.algebra import symbol as symbols
from flintsub.algebra.fields.printing import LATEX, Printer, latex_matrix
from flintsub.algebra.ring import Polynomial, Rational, RationalPolynomial
from flintsub.formats.writing.stamps import header, mask_name, root_marker
from flintsub.mask import Mask, conditions_of, latex_coefficients

_LINE = 58  # printed characters that fit beside a name, in an article of 10 points
_WIDEST_MATRIX = 48  # printed characters in a row of polynomials
_WIDEST_COEFFICIENT = 72
_DEEPEST_BREAK = 3
_USUAL_COLUMNS = 10  # amsmath's MaxMatrixCols
_NOTES = "% flintsub notes", "% end of notes"  # the reader skips what is between them
_FRACTION = re.compile(r"\\frac\{((?:[^{}]|\{[^{}]*\})*)\}\{((?:[^{}]|\{[^{}]*\})*)\}")


def _width(text: str) -> int:
    """About how many characters wide a formula prints."""
    text = _FRACTION.sub(lambda match: max(match[1], match[2], key=_width), text)
    return (
        len(re.sub(r"[{}^_ ]", "", re.sub(r"\\[a-zA-Z]+", "x", text)))
        + text.count(" + ")
        + text.count(" - ")
    )


def _pieces(text: str, level: int = 0) -> list[str]:
    """Cut before signs that are in no fraction or root; inside brackets only if need be."""
    if _width(text) <= _LINE or level > _DEEPEST_BREAK:
        return [text]
    cuts, braces, brackets = [0], 0, 0
    for mark in re.finditer(r"[{}()]| (?=[-+] )", text):
        braces += {"{": 1, "}": -1}.get(mark[0], 0)
        brackets += {"(": 1, ")": -1}.get(mark[0], 0)
        if mark[0] == " " and not braces and brackets <= level and mark.start():
            cuts.append(mark.start())
    parts = [text[begin:end] for begin, end in zip(cuts, [*cuts[1:], len(text)], strict=True)]
    return [piece for part in parts for piece in _pieces(part, level + 1)]


def _broken(text: str) -> str:
    """Lines of an `align`."""
    lines, used = [""], 0
    for piece in _pieces(text):
        if used and used + _width(piece) > _LINE:
            lines, used = [*lines, ""], 0
        lines[-1] += piece
        used += _width(piece)
    return "\\\\\n&\\quad".join(lines)


def _factors(polynomial: Polynomial, start: int, arity: int, printer: Printer) -> str:
    """A number, a power of z, powers of the smoothing factor and of 1 − z, and the rest."""
    if not polynomial:
        return "0"
    ((p,),), start = symbols.grid_and_start(symbols.from_grid([[polynomial]], start))
    factors = []
    for factor in (RationalPolynomial([1] * arity), RationalPolynomial([1, -1])):
        power = 0
        while not p % factor:
            p, power = p // factor, power + 1
        if power:
            factors.append(printer.power(f"({printer.laurent(factor.coeffs())})", power))
    content = polynomials.content(p) if p.degree() else p[0]
    if p.degree():
        text = printer.laurent((p / content).coeffs())
        if not factors and content == 1 and start == 0:
            return text
        factors.append(f"({text})")
    ((negative, front),) = printer.laurent_terms([content], start)
    return "-" * negative + ("" if front == "1" and factors else front) + "".join(factors)


def _aligned(equations: Sequence[tuple[str, str]], end: str = "") -> list[str]:
    body = ",\\\\\n".join(f"{name} &= {_broken(value)}" for name, value in equations)
    opening = ["\\allowdisplaybreaks"] * (body.count("\n") > 20)
    return [*opening, "\\begin{align*}", *(body + end).split("\n"), "\\end{align*}"]


def _by_entries(mask: Mask, printer: Printer) -> list[str]:
    grid, start = symbols.grid_and_start(mask.symbol)
    cells = {
        (i, j): _factors(p, start, mask.arity, printer)
        for i, row in enumerate(grid, 1)
        for j, p in enumerate(row, 1)
    }
    name, comma = mask_name(mask, printer), "," * (mask.dimension > 9)
    if mask.dimension == 1:
        return _aligned([(f"{name}(z)", cells[1, 1])])
    return _aligned([(f"{name}_{{{i}{comma}{j}}}(z)", text) for (i, j), text in cells.items()])


def _framed(
    mask: Mask, printer: Printer, body: list[str], formulas: Sequence[tuple[str, Any]]
) -> list[str]:
    """The conventions go before the mask, and what else a reader of the paper needs after it."""
    notes = (
        _aligned([(name, printer.number(value)) for name, value in formulas], ".")
        if formulas
        else []
    )
    conditions = [condition.text(printer, "\\neq") for condition in conditions_of(mask)]
    for root in printer.roots():
        ends = ", ".join(map(printer.number, root.interval))
        notes.append(
            f"Here ${LATEX.name(root.name)}$ is the zero of ${printer.root_polynomial(root)}$ in "
            f"$[{ends}]$."
        )
    if conditions:
        notes.append(f"This holds for ${'$ and $'.join(conditions)}$.")
    wide = [f"\\setcounter{{MaxMatrixCols}}{{{mask.dimension}}}"] * (
        mask.dimension > _USUAL_COLUMNS and "pmatrix" in body[1]
    )
    roots = [f"% {root_marker(root)}" for root in printer.roots()]
    return [
        *header(mask, "% {}"),
        *roots,
        *wide,
        *body,
        *([_NOTES[0], *notes, _NOTES[1]] if notes else []),
    ]


def coefficients(mask: Mask, formulas: Sequence[tuple[str, Any]] = ()) -> list[str]:
    """If formulas make a matrix too wide for a page, the symbol is given entry by entry."""
    printer, blocks = Printer(symbols.field(mask.symbol), LATEX), symbols.matrices(mask.symbol)
    if symbols.is_rational(mask.symbol):
        widest = mask.dimension * (
            max(len(str(x)) for block in blocks for x in block.entries()) // 2 + 4
        )
    else:
        columns = (column for block in blocks for column in [block.transpose().tolist()])
        widest = max(
            sum(max(_width(printer.number(x)) for x in c) + 2 for c in block) for block in columns
        )
        if widest > _WIDEST_COEFFICIENT:
            return _framed(mask, printer, _by_entries(mask, printer), formulas)
    equations, per_line = (
        latex_coefficients(mask, printer, mask_name(mask, printer)),
        max(1, 80 // (widest + 10)),
    )
    lines = [
        ",\\quad ".join(equations[i : i + per_line]) for i in range(0, len(equations), per_line)
    ]
    return _framed(
        mask, printer, ["\\begin{gather*}", ",\\\\\n".join(lines), "\\end{gather*}"], formulas
    )


def symbol(mask: Mask, formulas: Sequence[tuple[str, Any]] = ()) -> list[str]:
    printer, (grid, start) = (
        Printer(symbols.field(mask.symbol), LATEX),
        symbols.grid_and_start(mask.symbol),
    )
    if mask.dimension == 1:
        body = _factors(grid[0][0], start, mask.arity, printer)
        fits = _width(body) <= _LINE
    else:
        contents = [polynomials.content(p) for row in grid for p in row if p]
        common = reduce(Rational.gcd, contents) if symbols.is_rational(mask.symbol) else Rational(1)
        rows = [[_factors(p / common, start, mask.arity, printer) for p in row] for row in grid]
        printed = max(len(re.sub(r"\\frac|[{}^ ]", "", "".join(row))) for row in rows)
        fits = printed <= max(_WIDEST_MATRIX, mask.dimension * 3)
        body = ("" if common == 1 else printer.number(common)) + latex_matrix(rows)
    lines = (
        ["\\[", f"{mask_name(mask, printer)}(z) = {body}", "\\]"]
        if fits
        else _by_entries(mask, printer)
    )
    return _framed(mask, printer, lines, formulas)
