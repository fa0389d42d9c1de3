"""The numbers that a move may change, with the symmetry and the zeros that it is to keep."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from flintsub.algebra import linear
from flintsub.algebra import symbol as symbols
from flintsub.algebra.ring import Rational
from flintsub.conditions.structure import generator_symmetry
from flintsub.mask import Mask, with_symbol

Place = tuple[int, int, int]  # the index of a coefficient, a row and a column
_MIRRORED_WITHIN = 1000  # errors; the last digits of computed filters are often not symmetric
_SURELY_MIRRORED = Rational(1, 10**9)  # but only digits beyond this share of the value


@dataclass(frozen=True)
class Digits:
    """A mask as it was typed, and how far each entry may be from the one that is meant."""

    mask: Mask
    values: dict[Place, Rational]
    errors: dict[Place, Rational]

    @property
    def largest(self) -> Rational:
        return max(map(abs, self.values.values()))

    @property
    def precision(self) -> Rational:
        return max(self.errors.values()) / self.largest


@dataclass(frozen=True)
class Unknowns:
    """Unknown k fills the places `groups[k]`, with their signs. Other places are 0."""

    mask: Mask
    groups: list[list[tuple[Place, int]]]
    values: list[Rational]
    errors: list[Rational]
    symmetry: tuple[list[Rational], list[int]] | None = None  # the generators' centres and signs

    def to_mask(self, values: list[Any]) -> Mask:
        size, entries = self.mask.dimension, dict[int, dict[tuple[int, int], Any]]()
        for group, value in zip(self.groups, values, strict=True):
            for (index, row, column), sign in group:
                entries.setdefault(index, {})[row, column] = value * sign
        indices = range(min(entries), max(entries) + 1)
        blocks = [linear.from_places(size, size, entries.get(i, {})) for i in indices]
        return with_symbol(self.mask, symbols.from_matrices(blocks, indices.start))


def _plain(digits: Digits, places: list[Place]) -> Unknowns:
    values, errors = (
        [table[place] for place in places] for table in (digits.values, digits.errors)
    )
    return Unknowns(digits.mask, [[(place, 1)] for place in places], values, errors)


def _symmetric(digits: Digits, places: list[Place]) -> Unknowns | None:
    """Each entry is tied to its mirror image, if the generators are even or odd."""
    values, errors, size = digits.values, digits.errors, range(digits.mask.dimension)
    groups, known = [], set(places)
    for row, column in ((i, j) for i in size for j in size):
        if not (indices := [n for (n, i, j), x in values.items() if (i, j) == (row, column) and x]):
            continue
        total = min(indices) + max(indices)
        sign = (
            1 if values[min(indices), row, column] * values[max(indices), row, column] > 0 else -1
        )
        for place in (p for p in places if p[1:] == (row, column) and 2 * p[0] <= total):
            mirror = (total - place[0], row, column)
            gap = abs(values[place] - sign * values.get(mirror, Rational(0)))
            error = errors[place] + errors.get(mirror, Rational(0))
            if gap > max(
                error, min(_MIRRORED_WITHIN * error, _SURELY_MIRRORED * abs(values[place]))
            ):
                return None
            if mirror in known and (mirror != place or sign > 0):
                groups.append(list(dict.fromkeys([(place, 1), (mirror, sign)])))
    means = [
        sum((values[p] * sign for p, sign in group), Rational(0)) / len(group) for group in groups
    ]
    tied = Unknowns(
        digits.mask, groups, means, [max(errors[p] for p, _ in group) for group in groups]
    )
    if (symmetry := generator_symmetry(tied.to_mask(means))) is None:
        return None
    return Unknowns(tied.mask, groups, means, tied.errors, symmetry)


def choices(digits: Digits) -> Iterator[Unknowns]:
    """From the choice that keeps most to the one that keeps nothing."""
    nonzero = [place for place, value in digits.values.items() if value]
    movable = [place for place, value in digits.values.items() if value or digits.errors[place]]
    selections = [nonzero, movable][: 1 + (len(movable) > len(nonzero))]
    yield from filter(None, (_symmetric(digits, places) for places in selections))
    yield from (_plain(digits, places) for places in selections)
