"""A matrix that is not rational, with the methods of FLINT's rational one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flintsub.algebra.fields.element import Element
from flintsub.algebra.fields.field import Field
from flintsub.algebra.fields.polynomial import from_coefficients
from flintsub.algebra.fields.ratio import RATIONAL_NUMBERS, field_of, lift
from flintsub.algebra.ring import Rational, RationalMatrix

_ZERO, _ONE = Rational(0), Rational(1)
Rows = list[list[Any]]


def from_rows(rows: Sequence[Sequence[Any]]) -> Any:
    """Of FLINT's type if every entry is rational."""
    if any(isinstance(x, Element) for row in rows for x in row):
        return FieldMatrix(
            [[x if isinstance(x, Element) else Rational(x) for x in r] for r in rows]
        )
    return RationalMatrix(len(rows), len(rows[0]), [x for row in rows for x in row])


def scaled(value: Any, factor: Any) -> Any:
    if not value.nrows():
        return value
    return from_rows([[x * factor if x else x for x in row] for row in value.tolist()])


class FieldMatrix:
    __slots__ = ("_rows",)
    __array_ufunc__ = None

    def __init__(self, rows: Rows) -> None:
        self._rows = rows

    def nrows(self) -> int:
        return len(self._rows)

    def ncols(self) -> int:
        return len(self._rows[0])

    def __getitem__(self, place: tuple[int, int]) -> Any:
        return self._rows[place[0]][place[1]]

    def entries(self) -> list[Any]:
        return [x for row in self._rows for x in row]

    def tolist(self) -> Rows:
        return [list(row) for row in self._rows]

    def transpose(self) -> FieldMatrix:
        return FieldMatrix([list(column) for column in zip(*self._rows, strict=True)])

    def __repr__(self) -> str:
        return repr(self._rows)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FieldMatrix) and self._rows == other._rows

    def __add__(self, other: Any) -> Any:
        pairs = zip(self._rows, other.tolist(), strict=True)
        return from_rows(
            [[x + y if y else x for x, y in zip(*pair, strict=True)] for pair in pairs]
        )

    __radd__ = __add__

    def __neg__(self) -> Any:
        return scaled(self, -1)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __mul__(self, other: Any) -> Any:
        is_number = isinstance(other, (Element, *RATIONAL_NUMBERS))
        return scaled(self, other) if is_number else _product(self, other)

    def __rmul__(self, other: Any) -> Any:
        return _product(other, self) if isinstance(other, RationalMatrix) else self * other

    def __truediv__(self, other: Any) -> Any:
        return scaled(self, _ONE / other)

    def __pow__(self, exponent: int) -> Any:
        if exponent < 0:
            return self.inv() ** -exponent
        if exponent == 0:
            return RationalMatrix(_unit_rows(self.nrows()))
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def rref(self) -> tuple[Any, int]:
        rows, pivots, _ = _eliminate(self.tolist())
        return from_rows(rows), len(pivots)

    def rank(self) -> int:
        return len(_eliminate(self.tolist(), above=False)[1])

    def det(self) -> Any:
        _, pivots, product = _eliminate(self.tolist(), above=False)
        return product if len(pivots) == self.nrows() else _ZERO

    def inv(self) -> Any:
        size = self.nrows()
        rows, pivots, _ = _eliminate(
            [a + b for a, b in zip(self._rows, _unit_rows(size), strict=True)]
        )
        if pivots[-1] >= size:
            raise ZeroDivisionError("the matrix is singular")
        return from_rows([row[size:] for row in rows])

    def charpoly(self) -> Any:
        """By Berkowitz's algorithm, which divides by nothing and so assumes nothing."""
        home = field_of(self.entries())
        whole, bottom = _over_one_denominator(self._rows, home)

        def dot(left: Sequence[Any], right: Sequence[Any]) -> Any:
            return home.reduce(
                sum((x * y for x, y in zip(left, right, strict=False)), home.one * 0)
            )

        result = [home.one]
        for n, row in enumerate(whole):
            column, toeplitz = [above[n] for above in whole[:n]], [home.one, -row[n]]
            for _ in range(n):
                toeplitz.append(-dot(row, column))
                column = [dot(above, column) for above in whole[:n]]
            result = [dot(toeplitz[i::-1], result) for i in range(n + 2)]
        falling = [Element.cancelled(home, c, bottom**i) for i, c in enumerate(result)]
        return from_coefficients(falling[::-1])


def _unit_rows(size: int) -> Rows:
    return [[_ONE if i == j else _ZERO for j in range(size)] for i in range(size)]


def _over_one_denominator(rows: Rows, home: Field) -> tuple[Rows, Any]:
    pairs = [[lift(x, home) for x in row] for row in rows]
    common = home.one
    for bottom in (b for row in pairs for _, b in row if not b.is_one()):
        common *= bottom / bottom.gcd(common)
    if common.is_one():
        return [[top for top, _ in row] for row in pairs], common
    return [[top * (common / bottom) for top, bottom in row] for row in pairs], common


def _product(left: Any, right: Any) -> Any:
    """Each entry is summed on numerators, and reduced once."""
    if left.ncols() != right.nrows():
        raise ValueError("the shapes of the matrices do not fit")
    if not (left.nrows() and right.ncols()):
        return RationalMatrix(left.nrows(), right.ncols())
    home = field_of([*left.entries(), *right.entries()])
    zero = home.one * 0
    rows, columns = (
        [_over_one_denominator([line], home) for line in side.tolist()]
        for side in (left, right.transpose())
    )
    result = []
    for (row,), above in rows:
        live = [(k, x) for k, x in enumerate(row) if x]
        sums = [sum((x * c[k] for k, x in live if c[k]), zero) for (c,), _ in columns]
        result.append(
            [
                Element.cancelled(home, home.reduce(total), above * below)
                for total, (_, below) in zip(sums, columns, strict=True)
            ]
        )
    return from_rows(result)


def _cost(value: Any) -> tuple[int, int]:
    """A pivot without parameters needs no assumption, and a short one keeps the numbers short."""
    if not isinstance(value, Element):
        return 0, 0
    return (0 if value.top.is_constant() else len(value.parameters)), value.terms


def _eliminate(rows: Rows, *, above: bool = True) -> tuple[Rows, list[int], Any]:
    """Gauss–Jordan elimination: the rows, the pivot columns, and the signed product of pivots."""
    pivots: list[int] = []
    product: Any = _ONE
    for column in range(len(rows[0])):
        done = len(pivots)
        live = [i for i in range(done, len(rows)) if rows[i][column]]
        if not live:
            continue
        found = min(live, key=lambda i: _cost(rows[i][column]))
        pivot = rows[found][column]
        inverse, product = _ONE / pivot, product * (pivot if found == done else -pivot)
        lead = [x * inverse if x else x for x in rows[found]]
        rows[found], rows[done] = rows[done], lead
        for i in range(0 if above else done, len(rows)):
            if i != done and (factor := -rows[i][column]):
                rows[i] = [x + factor * y if y else x for x, y in zip(rows[i], lead, strict=True)]
        pivots.append(column)
    return rows, pivots, product


def over_rationals(value: Any, home: Field, *, as_operator: bool) -> Any:
    """Each algebraic entry becomes the column of its coordinates, or the matrix of its action."""
    basis = {powers: i for i, powers in enumerate(home.basis())}
    units = [home.from_terms(((powers, _ONE),)) for powers in basis][: None if as_operator else 1]
    result = RationalMatrix(value.nrows() * len(basis), value.ncols() * len(units))
    for i, row in enumerate(value.tolist()):
        for j, x in enumerate(row):
            top = lift(x, home)[0]
            for k, unit in enumerate(units):
                for powers, c in home.to_terms(home.reduce(top * unit)):
                    result[i * len(basis) + basis[powers], j * len(units) + k] = c
    return result


def from_coordinates(value: Any, home: Field) -> Any:
    """The matrix that `over_rationals` turns into these columns of coordinates."""
    basis = list(home.basis())

    def entry(i: int, j: int) -> Any:
        terms = tuple((powers, value[i + k, j]) for k, powers in enumerate(basis))
        return Element.make(home, home.from_terms(terms), home.one)

    return from_rows(
        [[entry(i, j) for j in range(value.ncols())] for i in range(0, value.nrows(), len(basis))]
    )
