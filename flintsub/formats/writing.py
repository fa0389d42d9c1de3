"""Masks as text for other tools. Every exact format reads back to the same mask."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from functools import reduce
from typing import TYPE_CHECKING

from flintsub.algebra import decimals
from flintsub.algebra import symbol as symbols
from flintsub.algebra.fields.printing import LATEX, Printer, latex_matrix
from flintsub.algebra.rationals import exact
from flintsub.algebra.ring import Polynomial, Rational, RationalPolynomial
from flintsub.errors import InputError, excerpt
from flintsub.formats import files
from flintsub.formats.terms import latex_number, latex_term, plain_term, polynomial_text
from flintsub.mask import Mask, latex_coefficients, require_mask

if TYPE_CHECKING:
    from flintsub.regularity.report import Regularity

_SUFFIXES = {".tex": "latex", ".m": "matlab", ".mpl": "maple", ".wl": "mathematica", ".py": "sympy"}
DEFAULT_DIGITS = 17
_WIDEST_MATRIX = 48  # printed characters in a row


def _stamp(mask: Mask, *, start: bool = False) -> str:
    """The conventions, for a comment that `parse` understands."""
    return f"flintsub mask: kind={mask.kind} arity={mask.arity}" + f" start={mask.start}" * start


def _name(mask: Mask) -> str:
    return "a" if mask.kind == "scalar" else "A"


def _json(mask: Mask) -> str:
    content = mask.to_dict()
    lines = ",\n".join(f"  {json.dumps(c)}" for c in content.pop("coefficients"))
    return f'{json.dumps(content)[:-1]},\n "coefficients": [\n{lines}\n ]}}'


def _latex(mask: Mask) -> str:
    equations = latex_coefficients(mask, Printer(symbols.field(mask.symbol), LATEX))
    widest = max(len(str(x)) for block in symbols.matrices(mask.symbol) for x in block.entries())
    per_line = max(1, 80 // (mask.dimension * (widest // 2 + 4) + 10))
    lines = [
        ",\\quad ".join(equations[i : i + per_line]) for i in range(0, len(equations), per_line)
    ]
    body = ",\\\\\n".join(lines)
    return f"% {_stamp(mask)}\n\\begin{{gather*}}\n{body}\n\\end{{gather*}}"


def _latex_factors(polynomial: Polynomial, start: int, arity: int) -> str:
    """A number, a power of z, powers of the smoothing factor and of 1 − z, and the rest."""
    if not polynomial:
        return "0"
    rest = symbols.from_grid([[polynomial]], start)
    ((p,),), start = symbols.grid_and_start(rest)
    factors = []
    for factor in (RationalPolynomial([1] * arity), RationalPolynomial([1, -1])):
        power = 0
        while not p % factor:
            p, power = p // factor, power + 1
        if power:
            text = polynomial_text(factor.coeffs(), 0, latex_term)
            factors.append(f"({text})" + f"^{{{power}}}" * (power > 1))
    content = Rational(p.numer().content(), p.denom()) * (-1 if p.degree() == 0 and p[0] < 0 else 1)
    if p.degree():
        text = polynomial_text((p / content).coeffs(), 0, latex_term)
        if not factors and content == 1 and start == 0:
            return text
        factors.append(f"({text})")
    front = latex_term(abs(content), start)
    return "-" * (content < 0) + ("" if front == "1" and factors else front) + "".join(factors)


def _latex_entries(mask: Mask) -> str:
    """A symbol too wide for a page as a matrix gets a line per entry."""
    grid, start = symbols.grid_and_start(mask.symbol)
    body = ",\\\\\n".join(
        f"A_{{{i}{j}}}(z) &= {_latex_factors(p, start, mask.arity)}"
        for i, row in enumerate(grid, 1)
        for j, p in enumerate(row, 1)
    )
    return f"% {_stamp(mask)}\n\\begin{{align*}}\n{body}\n\\end{{align*}}"


def _latex_symbol(mask: Mask) -> str:
    grid, start = symbols.grid_and_start(mask.symbol)
    if mask.dimension == 1:
        body = _latex_factors(grid[0][0], start, mask.arity)
    else:
        contents = [Rational(p.numer().content(), p.denom()) for row in grid for p in row]
        common = reduce(Rational.gcd, contents)
        rows = [[_latex_factors(p / common, start, mask.arity) for p in row] for row in grid]
        printed = max(len(re.sub(r"\\frac|[{}^ ]", "", "".join(row))) for row in rows)
        if printed > _WIDEST_MATRIX and mask.dimension < 10:
            return _latex_entries(mask)
        body = ("" if common == 1 else latex_number(common)) + latex_matrix(rows)
    return f"% {_stamp(mask)}\n\\[\n{_name(mask)}(z) = {body}\n\\]"


def _blocks(mask: Mask, number: Callable[[Rational], str] = str) -> list[list[str]]:
    """Each coefficient as its rows of comma-separated numbers."""
    return [
        [", ".join(map(number, row)) for row in b.tolist()] for b in symbols.matrices(mask.symbol)
    ]


def _matlab(mask: Mask) -> str:
    blocks = _blocks(mask)
    if mask.kind == "scalar":
        body = f"[{', '.join(block[0] for block in blocks)}]"
    else:
        body = "cat(3, ...\n" + ", ...\n".join(f"  [{'; '.join(block)}]" for block in blocks) + ")"
    note = "% These fractions are exact; MATLAB evaluates them in floating point."
    if symbols.height_bits(mask.symbol) > 1023:
        note += "\n% Their integers can overflow a double; the decimal format avoids that."
    return f"% {_stamp(mask, start=True)}\n{note}\n{_name(mask)} = {body};"


def _nested(mask: Mask, number: Callable[[Rational], str] = str) -> str:
    blocks = _blocks(mask, number)
    if mask.kind == "scalar":
        return f"[{', '.join(block[0] for block in blocks)}]"
    return "[\n" + "".join(f"    [[{'], ['.join(block)}]],\n" for block in blocks) + "]"


def _numpy(mask: Mask) -> str:
    note = "# These fractions are exact; Python evaluates them in floating point."
    head = f"# {_stamp(mask, start=True)}\n{note}\nimport numpy as np\n"
    return f"{head}\n{_name(mask)} = np.array({_nested(mask)}, dtype=float)"


def _entries(mask: Mask, term: Callable[[Rational, int], str], frame: str, brackets: str) -> str:
    """The symbol; a matrix goes row by row into `frame`."""
    grid, start = symbols.grid_and_start(mask.symbol)
    rows = [", ".join(polynomial_text(p.coeffs(), start, term) for p in row) for row in grid]
    if mask.kind == "scalar":
        return rows[0]
    return frame.format(",\n".join(f"  {brackets[0]}{row}{brackets[1]}" for row in rows))


def _bracketed_term(size: Rational, power: int) -> str:
    return plain_term(size, power).replace(f"^{power}", f"^({power})" if power < 0 else f"^{power}")


def _maple(mask: Mask) -> str:
    body = _entries(mask, _bracketed_term, "Matrix([\n{}\n])", "[]")
    return f"# {_stamp(mask)}\n{_name(mask)} := {body};"


def _mathematica(mask: Mask) -> str:
    body = _entries(mask, _bracketed_term, "{{\n{}\n}}", "{}")
    return f"(* {_stamp(mask)} *)\n{_name(mask)}[z_] := {body}"


def _sympy(mask: Mask) -> str:
    def term(size: Rational, power: int) -> str:
        return f"Rational({size.p}, {size.q})" + (f"*z**{power}" if power else "")

    head = f'# {_stamp(mask)}\nfrom sympy import Matrix, Rational, symbols\n\nz = symbols("z")\n'
    return f"{head}{_name(mask)} = " + _entries(mask, term, "Matrix([\n{}\n])", "[]")


_EXACT: dict[str, Callable[[Mask], str]] = {
    "json": _json,
    "latex": _latex,
    "latex-symbol": _latex_symbol,
    "matlab": _matlab,
    "maple": _maple,
    "mathematica": _mathematica,
    "sympy": _sympy,
    "numpy": _numpy,
}
FORMATS = (*_EXACT, "decimal")


def require_output_format(name: str, digits: int | None) -> str:
    chosen = str(name).lower()
    if chosen not in FORMATS:
        raise InputError(f"the format must be one of {', '.join(FORMATS)}, not '{excerpt(name)}'")
    if digits is not None:
        decimals.require_digits(digits)
        if chosen != "decimal":
            raise InputError(f"digits apply to the format decimal; {chosen} is exact")
    return chosen


def export(mask: Mask, format: str = "json", *, digits: int | None = None) -> str:
    """The mask as json, latex, latex-symbol, matlab, maple, mathematica, sympy, numpy or decimal.

    Only "decimal" is not exact: it rounds correctly to `digits` significant digits, 17 by default.

    >>> print(export(Mask(["1/3", 1, "2/3"]), "decimal", digits=3))
    # flintsub mask: kind=scalar arity=2 start=0
    # Rounded to 3 significant digits.
    [0.333, 1, 0.667]
    """
    require_mask(mask)
    chosen = require_output_format(format, digits)
    if chosen in _EXACT:
        return _EXACT[chosen](mask) + "\n"
    count = digits or DEFAULT_DIGITS
    body = _nested(mask, lambda x: decimals.significant(exact(x), count))
    return f"# {_stamp(mask, start=True)}\n# Rounded to {count} significant digits.\n{body}\n"


def save(
    value: Mask | Regularity,
    path: files.PathLike,
    format: str | None = None,
    *,
    digits: int | None = None,
) -> None:
    """Write a mask, or the certificate of a regularity report, atomically.

    Without `format`, the suffixes .tex, .m, .mpl, .wl and .py choose one, and any other means JSON.
    """
    if not isinstance(value, Mask):
        if not hasattr(value, "certificate"):
            raise InputError(f"save takes a Mask or a Regularity, not {excerpt(repr(value))}")
        if require_output_format(format or "json", digits) != "json":
            raise InputError("a certificate is always written as JSON")
        files.write_text(path, json.dumps(value.certificate()) + "\n")
        return
    chosen = format or _SUFFIXES.get(files.require_path(path).suffix.lower(), "json")
    files.write_text(path, export(value, chosen, digits=digits))
