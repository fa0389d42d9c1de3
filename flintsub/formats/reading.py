"""Tell the kinds of input apart, and read each into a mask."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Mapping
from typing import Any, Protocol

from flintsub import limits
from flintsub.algebra import linear
from flintsub.algebra.rationals import rational
from flintsub.algebra.ring import Rational
from flintsub.algebra.symbol import Symbol
from flintsub.conditions.mending import mending_hint
from flintsub.errors import InputError, excerpt
from flintsub.formats import files, headings, screening, tables
from flintsub.formats.cells import Cells, Number, as_cells, is_sympy, parse_notation
from flintsub.formats.conventions import Conventions, build_mask
from flintsub.formats.documents import parse_json, require_format
from flintsub.formats.values import Reading
from flintsub.mask import Mask

_INDEX_HEADERS = {"i", "j", "k", "n", "index"}


class _Content(Protocol):
    literals: list[str]
    names: set[str]

    def read(self, number: Number, parameters: Mapping[str, Rational]) -> Reading: ...


class _Given:
    """A mask or symbol that needs no reading, only the conventions."""

    def __init__(self, symbol: Symbol) -> None:
        self._symbol, self.literals, self.names = symbol, list[str](), set[str]()

    def read(self, number: Number, parameters: Mapping[str, Rational]) -> Reading:
        return Reading(self._symbol, Rational(1))


def _whole(name: str, value: object) -> int:
    number = (
        rational(value) if isinstance(value, str) else Rational(limits.require_integer(name, value))
    )
    if number.q != 1:
        raise InputError(f"{name} must be an integer, not {excerpt(number)}")
    return int(number.p)


class Template:
    """An input, parsed once. `mask` gives its mask for any values of the named parameters."""

    def __init__(
        self, source: object, conventions: Conventions, parameters: frozenset[str] = frozenset()
    ) -> None:
        self._parameters, self._given = parameters, conventions
        content, stated = self._classify(source)
        screening.screen_literals(content.literals)
        self._content, self.names = content, content.names
        own: dict[str, Any] = {
            name: stated[name] if name == "kind" else _whole(name, stated[name])
            for name in ("kind", "arity", "start")
            if stated.get(name) is not None and getattr(conventions, name) is None
        }
        self._own_start = own.pop("start", None)
        self._conventions = dataclasses.replace(conventions, **own)

    def mask(self, parameters: Mapping[str, Rational] | None = None, **changes: bool) -> Mask:
        def read(number: Number) -> Reading:
            reading = self._content.read(number, parameters or {})
            if self._own_start is None or reading.count is None:
                return reading
            return Reading(reading.symbol.shift(self._own_start), reading.radicand)

        conventions = dataclasses.replace(self._conventions, **changes)  # type: ignore[arg-type]
        return build_mask(read, self._content.literals, conventions)

    def hint(self) -> str:
        """Which flags would make the mask meet its conditions, if it fails them."""
        names = ("normalize", "transpose", "reverse", "rationalize")
        flags = {name: getattr(self._given, name) for name in names}
        return mending_hint(self.mask(), flags, lambda changes: self.mask(None, **changes))

    def _classify(self, source: object) -> tuple[_Content, Mapping[str, Any]]:
        if isinstance(source, Mask):
            return _Given(source.symbol), {"kind": source.kind, "arity": source.arity}
        if isinstance(source, Symbol):
            return _Given(source), {}
        if isinstance(source, dict):
            return self._from_document(source)
        if isinstance(source, (bytes, bytearray)):
            source = files.decode(bytes(source))
        elif is_sympy(source) and getattr(source, "free_symbols", None):
            source = str(source.as_expr() if hasattr(source, "gens") else source)  # type: ignore[attr-defined]
        if isinstance(source, str):
            return self._from_text(source)
        return Cells(as_cells(source, self._given.rationalize), self._parameters), {}

    def _from_document(self, document: dict[Any, Any]) -> tuple[_Content, Mapping[str, Any]]:
        fields = {str(key).strip().lower(): value for key, value in document.items()}
        require_format(fields, 1, "file")
        if "coefficients" not in fields and isinstance(fields.get("mask"), dict):
            return self._from_document(fields["mask"])
        if not linear.is_sequence(fields.get("coefficients")):
            raise InputError('a mask file needs the key "coefficients" with a list')
        screening.screen_coefficients(coefficients := list(fields["coefficients"]))
        cells = as_cells(coefficients, self._given.rationalize)
        if any(isinstance(c, list) and not all(isinstance(row, list) for row in c) for c in cells):
            raise InputError('"coefficients" must list numbers, or matrices as lists of rows')
        return Cells(cells, self._parameters), fields

    def _from_text(self, text: str) -> tuple[_Content, Mapping[str, Any]]:
        is_json = files.JSON_OBJECT.search(text[:4096].lstrip("\ufeff"))
        limits.check("file_bytes", len(text))
        if not is_json:
            screening.screen_notation(text)
        text = files.unify_lines(text)
        if not text.strip():
            raise InputError("the input is empty; expected a mask")
        if is_json and (start := files.JSON_OBJECT.search(text)):
            before = text[: start.start()]
            if not headings.without_comments(headings.without_titles(before + "{")).strip("{ \n"):
                return self._from_document(
                    parse_json("\n" * before.count("\n") + text[start.start() :])
                )
        if is_json:
            screening.screen_notation(text)
        untitled = headings.without_titles(text, self._parameters)
        table_error = None
        if tables.could_be_table(untitled):
            try:
                return self._from_table(untitled, text)
            except tables.NotATable as error:
                table_error = error
        try:
            notation = parse_notation(untitled, self._parameters)
        except InputError:
            if table_error and "\n" in untitled.strip() and not re.search("[=(+]", untitled):
                raise table_error from None
            raise
        return notation, notation.stated

    def _from_table(self, untitled: str, text: str) -> tuple[_Content, Mapping[str, Any]]:
        stated: dict[str, Any] = dict(headings.stated_conventions(text))
        scalar = str(self._given.kind or stated.get("kind", "scalar")).lower() == "scalar"
        columns: tables.Columns = "one" if scalar else "many"
        try:
            table = tables.read_table(text, columns)
        except tables.NotATable:
            table = tables.read_table(untitled, columns)
        rows = table.rows
        if table.header and table.header[0].lower() in _INDEX_HEADERS:
            stated["start"] = tables.consecutive_start(table)
            rows = [row[1:] for row in rows]
            if len(rows[0]) > 1:
                raise InputError("an index column goes with one column of scalar coefficients")
        if len(rows) == 1 or all(len(row) == 1 for row in rows):
            return Cells([cell for row in rows for cell in row], self._parameters), stated
        tables.require_rectangle(table)
        limits.check("dimension", min(len(rows), len(rows[0])))
        limits.check("length", max(len(rows), len(rows[0])) // min(len(rows), len(rows[0])))
        return Cells(rows, self._parameters), stated


def parse(
    source: object,
    *,
    kind: str | None = None,
    start: int | None = None,
    arity: int | None = None,
    normalize: bool = False,
    transpose: bool = False,
    reverse: bool = False,
    rationalize: bool = False,
) -> Mask:
    """The mask in a text of any supported notation, a NumPy array or a SymPy expression.

    The keywords state conventions, and override those that the input states. docs/formats.md has
    the notations.

    >>> parse("a(z) = (1 + z)³/4")
    Mask(['1/4', '3/4', '3/4', '1/4'], start=0)
    >>> parse("[1 2 1]", start=-1, normalize=True)
    Mask(['1/2', '1', '1/2'], start=-1)
    >>> parse("(1+z)^3/(3+z)")
    Traceback (most recent call last):
    flintsub.errors.InputError: the symbol is not a Laurent polynomial...
    """
    stated = Conventions(kind, start, arity, normalize, transpose, reverse, rationalize)
    return Template(source, stated).mask()


def load(
    path: files.PathLike,
    *,
    kind: str | None = None,
    start: int | None = None,
    arity: int | None = None,
    normalize: bool = False,
    transpose: bool = False,
    reverse: bool = False,
    rationalize: bool = False,
) -> Mask:
    """The mask in a file, which may hold anything that `parse` reads, in any usual encoding."""
    stated = Conventions(kind, start, arity, normalize, transpose, reverse, rationalize)
    return Template(files.read_text(path, notation=True), stated).mask()
