"""Masks as input for MATLAB, Maple, Mathematica, SymPy and NumPy."""

from __future__ import annotations

import keyword
from collections.abc import Callable

from flintsub.algebra import decimals
from flintsub.algebra import symbol as symbols
from flintsub.algebra.fields.adjoining import root_index, root_value
from flintsub.algebra.fields.field import NamedRoot
from flintsub.algebra.fields.printing import Printer, Style
from flintsub.algebra.number import nearest_double, rounded
from flintsub.algebra.ring import Polynomial, Scalar
from flintsub.formats.writing.stamps import header, mask_name, root_marker
from flintsub.mask import Mask, require_numbers

_LONGEST_PYTHON_SUM = 100  # terms; Python's compiler recurses once for each
_DOUBLE_BITS = 1023


def _python_name(name: str) -> str:
    return "lamda" if name == "lambda" else name + "_" * keyword.iskeyword(name)


_BRACKETED = Style(negative_power="{}^({})")
_MATHEMATICA = Style(
    negative_power="{}^({})", sqrt="Sqrt[{}]", name=lambda name: name.replace("_", "")
)
_NUMPY = Style(
    power="{}**{}",
    sqrt="np.sqrt({})",
    radical="{}**({}/{})",
    name=_python_name,
    longest_sum=("sum([{}])", _LONGEST_PYTHON_SUM),
)
_SYMPY = Style(
    power="{}**{}",
    negative_power="{}**{}",
    radical="{}**Rational({}, {})",
    rational="Rational({}, {})",
    name=_python_name,
    longest_sum=("Add({})", _LONGEST_PYTHON_SUM),
)


def _printer(mask: Mask, style: Style) -> Printer:
    return Printer(symbols.field(mask.symbol), style)


def _blocks(mask: Mask, number: Callable[[Scalar], str]) -> list[list[str]]:
    """Each coefficient as its rows of comma-separated numbers."""
    return [
        [", ".join(map(number, row)) for row in b.tolist()] for b in symbols.matrices(mask.symbol)
    ]


def _nested(mask: Mask, number: Callable[[Scalar], str]) -> str:
    blocks = _blocks(mask, number)
    if mask.kind == "scalar":
        return f"[{', '.join(block[0] for block in blocks)}]"
    return "[\n" + "".join(f"    [[{'], ['.join(block)}]],\n" for block in blocks) + "]"


def _symbol(mask: Mask, printer: Printer, frame: str, brackets: str) -> str:
    """A matrix goes row by row into `frame`."""
    grid, start = symbols.grid_and_start(mask.symbol)

    def entry(p: Polynomial) -> str:
        return printer.sum(printer.laurent_terms(p.coeffs(), start))

    rows = [", ".join(map(entry, row)) for row in grid]
    if mask.kind == "scalar":
        return rows[0]
    return frame.format(",\n".join(f"  {brackets[0]}{row}{brackets[1]}" for row in rows))


def _double(root: NamedRoot) -> str:
    return repr(rounded(root_value(root), nearest_double))


def matlab(mask: Mask) -> list[str]:
    blocks = _blocks(mask, (printer := _printer(mask, Style())).number)
    if mask.kind == "scalar":
        body = f"[{', '.join(block[0] for block in blocks)}]"
    else:
        body = "cat(3, ...\n" + ", ...\n".join(f"  [{'; '.join(block)}]" for block in blocks) + ")"
    lines = [
        *header(mask, "% {}", start=True),
        "% These fractions are exact; MATLAB evaluates them in floating point.",
    ]
    if symbols.height_bits(mask.symbol) > _DOUBLE_BITS:
        lines.append("% Their integers can overflow a double; the decimal format avoids that.")
    lines += [f"syms {' '.join(mask.parameters)}"] * bool(mask.parameters)
    lines += [f"{root.name} = {_double(root)}; % {root_marker(root)}" for root in printer.roots()]
    return [*lines, f"{mask_name(mask, printer)} = {body};"]


def numpy(mask: Mask) -> list[str]:
    body = _nested(mask, (printer := _printer(mask, _NUMPY)).number)
    lines = [
        *header(mask, "# {}", start=True),
        "# These fractions are exact; Python evaluates them in floating point.",
        "import numpy as np",
        "",
    ]
    lines += [
        f"{_python_name(root.name)} = {_double(root)}  # {root_marker(root)}"
        for root in printer.roots()
    ]
    function = f"lambda {', '.join(map(_python_name, mask.parameters))}: " * bool(mask.parameters)
    return [*lines, f"{mask_name(mask, printer)} = {function}np.array({body}, dtype=float)"]


def maple(mask: Mask) -> list[str]:
    body = _symbol(mask, printer := _printer(mask, _BRACKETED), "Matrix([\n{}\n])", "[]")
    roots = [
        f"{r.name} := RootOf({printer.root_polynomial(r, '_Z')}, "
        f"{r.interval[0]}..{r.interval[1]}): # {root_marker(r)}"
        for r in printer.roots()
    ]
    return [*header(mask, "# {}"), *roots, f"{mask_name(mask, printer)} := {body};"]


def mathematica(mask: Mask) -> list[str]:
    body = _symbol(mask, printer := _printer(mask, _MATHEMATICA), "{{\n{}\n}}", "{}")
    roots = [
        f"{_MATHEMATICA.name(r.name)} = Root[{printer.root_polynomial(r, '#')} &, "
        f"{root_index(r) + 1}]; (* {root_marker(r)} *)"
        for r in printer.roots()
    ]
    return [*header(mask, "(* {} *)"), *roots, f"{mask_name(mask, printer)}[z_] := {body}"]


def sympy(mask: Mask) -> list[str]:
    body = _symbol(mask, printer := _printer(mask, _SYMPY), "Matrix([\n{}\n])", "[]")
    body = f"Rational({body})" if body.lstrip("-").isdigit() else body
    roots = [
        f"{_python_name(r.name)} = CRootOf({printer.root_polynomial(r, 'z')}, {root_index(r)})  "
        f"# {root_marker(r)}"
        for r in printer.roots()
    ]
    optional = [
        name
        for name in ("Add", "CRootOf", "sqrt")
        if any(f"{name}(" in text for text in [body, *roots])
    ]
    lines = [
        *header(mask, "# {}"),
        f"from sympy import {', '.join(sorted(['Matrix', 'Rational', 'symbols', *optional]))}",
        "",
    ]
    lines += [f'{_python_name(name)} = symbols("{name}")' for name in ("z", *mask.parameters)]
    return [*lines, *roots, f"{mask_name(mask, printer)} = {body}"]


def decimal(mask: Mask, digits: int) -> list[str]:
    body = _nested(
        require_numbers(mask), lambda x: rounded(x, lambda q: decimals.significant(q, digits))
    )
    return [*header(mask, "# {}", start=True), f"# Rounded to {digits} significant digits.", body]
