"""Catalog entries by the names that the command line uses, such as `merrien(-1/8,-1/2)`."""

from __future__ import annotations

import difflib
import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from flintsub import limits
from flintsub.algebra.rationals import rational
from flintsub.catalog import matrix, scalar
from flintsub.errors import InputError, excerpt
from flintsub.mask import Mask

_CALL = re.compile(r"([A-Za-z][A-Za-z_-]*)\s*(?:\((.*)\))?", re.DOTALL)
_SPELLINGS = {"lam": "lambda", "λ": "lambda", "μ": "mu", "µ": "mu"}


def parameter_name(name: str) -> str:
    """`lambda` is reserved in Python and Greek is hard to type, so each has other spellings."""
    return _SPELLINGS.get(name, name)


@dataclass(frozen=True)
class Entry:
    function: Callable[..., Mask]
    description: str

    @property
    def name(self) -> str:
        return self.function.__name__.replace("_", "-")

    @cached_property
    def parameters(self) -> dict[str, inspect.Parameter]:
        declared = inspect.signature(self.function).parameters
        return {parameter_name(name): parameter for name, parameter in declared.items()}

    @property
    def usage(self) -> str:
        shown = [
            name if p.default is p.empty else f"{name}={p.default}"
            for name, p in self.parameters.items()
        ]
        return f"{self.name}({', '.join(shown)})" if shown else self.name

    def require_names(self, names: set[str]) -> None:
        if unknown := sorted(names - set(self.parameters)):
            raise InputError(f"{self.usage} has no parameter '{excerpt(unknown[0])}'")
        for name, parameter in self.parameters.items():
            if name not in names and parameter.default is parameter.empty:
                raise InputError(f"{self.usage} needs a value for {name}")

    def build(self, values: Mapping[str, object]) -> Mask:
        self.require_names(set(values))
        return self.function(
            **{self.parameters[name].name: self._convert(name, v) for name, v in values.items()}
        )

    def _convert(self, name: str, value: object) -> object:
        annotation = self.parameters[name].annotation
        if annotation == "Mask":
            return value if isinstance(value, Mask) else get(str(value))
        number = rational(value)
        if annotation != "int":
            return number
        if number.q != 1:
            raise InputError(f"{name} in {self.usage} must be an integer, not {excerpt(number)}")
        return int(number.p)


ENTRIES = {
    entry.name: entry
    for entry in [
        Entry(scalar.bspline, "B-splines"),
        Entry(scalar.dubuc_deslauriers, "polynomial interpolation through 2n points"),
        Entry(scalar.four_point, "the 4-point scheme with tension w"),
        Entry(scalar.pseudo_spline, "primal pseudo-splines, 0 ≤ l < m"),
        Entry(scalar.dual_pseudo_spline, "dual pseudo-splines, 0 ≤ l < m"),
        Entry(matrix.multiple_knot_spline, "B-splines with repeated knots (vector)"),
        Entry(matrix.double_knot, "cubic splines with double knots (vector)"),
        Entry(matrix.merrien, "Merrien's interpolatory family (Hermite)"),
        Entry(matrix.cubic_hermite, "cubic Hermite interpolation, merrien(-1/8,-1/2)"),
        Entry(matrix.hermite_spline, "Hermite interpolation of degree 2·order − 1"),
        Entry(matrix.de_rham_transform, "the de Rham transform of a Hermite entry"),
        Entry(matrix.de_rham, "the de Rham transform of cubic-hermite"),
    ]
}
_BY_LETTERS = {name.replace("-", ""): entry for name, entry in ENTRIES.items()}


def find(text: str) -> tuple[Entry, dict[str, str]] | None:
    """The entry that `text` calls and its arguments by name, or None if it names no entry."""
    match = _CALL.fullmatch(text.strip())
    entry = _BY_LETTERS.get(re.sub("[-_]", "", match[1]).lower()) if match else None
    if match is None or entry is None:
        return None
    values: dict[str, str] = {}
    for position, argument in enumerate(_split_arguments(match[2] or "")):
        name, equals, value = argument.partition("=")
        if not (equals and name.strip().isidentifier()):
            if position >= len(entry.parameters):
                raise InputError(f"too many arguments for {entry.usage}")
            name, value = list(entry.parameters)[position], argument
        name = parameter_name(name.strip().lower())
        if name in values:
            raise InputError(f"{entry.usage} got {name} twice")
        values[name] = value.strip()
    return entry, values


def _split_arguments(text: str) -> list[str]:
    arguments, depth, begin = [], 0, 0
    for mark in re.finditer("[(),]", text):
        depth += {"(": 1, ")": -1, ",": 0}[mark[0]]
        limits.check("nesting", depth)
        if mark[0] == "," and depth == 0:
            arguments.append(text[begin : mark.start()])
            begin = mark.end()
    return [*arguments, text[begin:]] if text.strip() else []


def get(name: str) -> Mask:
    """The mask that the command line would take for `name`.

    >>> get("merrien(-1/8, mu=-0.5)") == get("cubic-hermite")
    True
    """
    found = find(name) if isinstance(name, str) else None
    if found is None:
        raise InputError(f"'{excerpt(name)}' is not in the catalog: {', '.join(ENTRIES)}")
    entry, values = found
    return entry.build(values)


def refuse_mistyped_name(text: str) -> None:
    """Text that is no file or entry is read as a mask, unless it was plainly meant as a name."""
    text = text.strip()
    if find(text) is not None or len(text) > 4096:
        return
    if re.fullmatch(
        r"[^()\[\]{}+*^=\n]*(\.[A-Za-z]{1,6}[0-9]?|/)|[.~]*/[\w./ -]+|\w\w+/[a-zA-Z][\w/-]+", text
    ):
        raise InputError(f"cannot read {excerpt(text, 200)}: no such file")
    call = _CALL.fullmatch(text)
    close = difflib.get_close_matches(call[1].lower(), ENTRIES, n=1, cutoff=0.7) if call else []
    if close or (call and call[2] is None and len(text) > 2):
        hint = f"did you mean {close[0]}?" if close else "`flintsub catalog` lists the entries"
        raise InputError(f"'{excerpt(text)}' is no file and no catalog entry; {hint}")
