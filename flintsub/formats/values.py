"""From nested lists of quotients to the coefficients of a mask."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

from flintsub import limits
from flintsub.algebra import symbol as symbols
from flintsub.algebra.quotient import Quotient
from flintsub.algebra.ring import Rational, RationalMatrix
from flintsub.algebra.symbol import Symbol
from flintsub.errors import InputError

Value: TypeAlias = Quotient | list["Value"]


@dataclass(frozen=True)
class Reading:
    """√radicand times a symbol. A bare list has no indices: it has `count` items from 0."""

    symbol: Symbol
    radicand: Rational
    count: int | None = None


def shape_of(value: Value) -> tuple[int, ...]:
    if isinstance(value, Quotient):
        return ()
    shapes = {shape_of(item) for item in value}
    if len(shapes) != 1:
        sizes = sorted({shape[0] if shape else 1 for shape in shapes})
        raise InputError(
            f"the rows or matrices differ in shape (sizes {sizes[:5]})"
            if value
            else "a list is empty"
        )
    return (len(value), *shapes.pop())


def _leaves(value: Value) -> Iterator[Quotient]:
    if isinstance(value, Quotient):
        yield value
    else:
        for item in value:
            yield from _leaves(item)


def _common_root(value: Value) -> tuple[list[Quotient], Rational]:
    leaves = list(_leaves(value))
    radicand = next((leaf.radicand for leaf in leaves if leaf.top), Rational(1))
    return [leaf.over_root(radicand) for leaf in leaves], radicand


def _square_size(rows: int, columns: int) -> int:
    if rows != columns:
        raise InputError(f"a mask's matrices must be square, not {rows}×{columns}")
    limits.check("dimension", rows)
    return rows


def reading_of(value: Value) -> Reading:
    """A symbol if the variable occurs, otherwise a list of numbers or of matrices."""
    shape = shape_of(value)
    leaves, radicand = _common_root(value)
    if not all(leaf.is_constant() for leaf in leaves):
        if len(leaves) > 1 and len(shape) != 2:
            raise InputError(
                "a symbol must be one polynomial or a square matrix of them, not a list"
            )
        size = _square_size(*shape) if len(leaves) > 1 else 1
        entries = [leaf.to_symbol() for leaf in leaves]
        supports = [entry.support for entry in entries if entry] or [(0, 0)]
        length = max(last for _, last in supports) - min(first for first, _ in supports) + 1
        limits.check("length", length)
        limits.check("numbers", length * len(entries))
        rows = [entries[i : i + size] for i in range(0, len(entries), size)]
        return Reading(symbols.from_blocks(rows), radicand)
    numbers: list[Any] = [leaf.top[0] for leaf in leaves]
    if len(shape) > 3:
        raise InputError("the brackets are nested too deeply for a list of matrices")
    if len(shape) == 2 and 1 < shape[0] < shape[1] and shape[1] % shape[0] == 0:
        size, width = shape  # matrices side by side
        starts = [row * width + left for left in range(0, width, size) for row in range(size)]
        numbers = [x for i in starts for x in numbers[i : i + size]]
    elif len(shape) == 2 and min(shape) > 1:
        size = shape[1]  # matrices one above the other
        _square_size(shape[0] if shape[0] % size else size, size)
    else:
        size = _square_size(*shape[1:]) if len(shape) == 3 else 1
    limits.check("dimension", size)
    limits.check("length", len(numbers) // size**2)
    _check_common_denominators(numbers, size**2)
    blocks = [
        RationalMatrix(size, size, numbers[i : i + size**2])
        for i in range(0, len(numbers), size**2)
    ]
    return Reading(symbols.from_matrices(blocks), radicand, len(blocks))


def _check_common_denominators(numbers: list[Rational], entries: int) -> None:
    """Each entry of a symbol is stored over one denominator, which unrelated ones blow up."""
    total, count = 0, len(numbers) // entries
    for entry in range(entries):
        common = numbers[entry].q
        for number in numbers[entry::entries]:
            if common % number.q:
                common = common.lcm(number.q)
                limits.check("digits", common.bit_length() * 3 // 10)
                limits.check("file_bytes", total + count * common.bit_length() // 8)
        total += count * common.bit_length() // 8


def indexed_reading(coefficients: dict[int, Value], *, positional: bool) -> Reading:
    """Coefficients by index; those left out are zero."""
    indices = sorted(coefficients)
    limits.check("length", indices[-1] - indices[0] + 1)
    listed = [coefficients[i] for i in indices]
    shape = shape_of(listed)
    if (len(shape) == 2 and shape[1] > 1) or not all(x.is_constant() for x in _leaves(listed)):
        raise InputError("each indexed coefficient must be a number or a square matrix of numbers")
    packed = reading_of(listed)
    size = packed.symbol.shape[0]
    limits.check("numbers", (indices[-1] - indices[0] + 1) * size * size)
    blocks = [RationalMatrix(size, size)] * (indices[-1] - indices[0] + 1)
    for position, index in enumerate(indices):
        blocks[index - indices[0]] = symbols.coefficient(packed.symbol, position)
    if positional:
        return Reading(symbols.from_matrices(blocks), packed.radicand, len(blocks))
    return Reading(symbols.from_matrices(blocks, indices[0]), packed.radicand)
