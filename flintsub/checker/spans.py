"""Lower bounds on dimensions, and products of polynomials with matrix coefficients."""

from __future__ import annotations

from typing import Any

from flintsub.checker import arithmetic as exact
from flintsub.checker.arithmetic import PRIME, Table, Vector, dot, transpose


class Span:
    """Vectors that are proved independent: modulo a prime if all is rational, else exactly."""

    def __init__(self, matrices: list[Table]) -> None:
        self._is_modular = all(map(exact.is_rational, matrices))
        self._given, self._columns = matrices, list[Table]()
        self._rows: list[tuple[int, Vector]] = []

    def __len__(self) -> int:
        return len(self._rows)

    def _reduced(self, rows: Table) -> Table:
        if not self._is_modular:
            return rows
        return [[int(x % PRIME) for x in row] for row in exact.over_one_denominator(rows)[0]]

    def add(self, vector: Vector) -> Vector | None:
        """What is new in the vector, if anything."""
        (vector,) = self._reduced([vector])
        for pivot, row in self._rows:
            if factor := vector[pivot] % PRIME if self._is_modular else vector[pivot]:
                vector = [x - factor * y for x, y in zip(vector, row, strict=True)]
        if self._is_modular:
            vector = [x % PRIME for x in vector]
        if (lead := next((i for i, x in enumerate(vector) if x), None)) is None:
            return None
        if self._is_modular:
            inverse = pow(vector[lead], -1, PRIME)
            vector = [x * inverse % PRIME for x in vector]
        else:
            vector = exact.divided(vector, vector[lead])
        self._rows.append((lead, vector))
        return vector

    def add_orbit(self, vector: Vector, most: int) -> int:
        """Add its products with the matrices too, up to that dimension, and give the dimension."""
        self._columns = self._columns or [transpose(self._reduced(t)) for t in self._given]
        pending = [vector]
        while pending and len(self) < most:
            if new := self.add(pending.pop()):
                pending += [[dot(new, column) for column in t] for t in self._columns]
        return len(self)


def has_rank(rows: Table, least: int) -> bool:
    span = Span([rows])
    return any(span.add(row) and len(span) >= least for row in rows) or exact.rank(rows) >= least


def row_times_symbol(row: Table, symbol: list[Table]) -> Table:
    """The coefficients of (Σ row[i] z^i)(Σ symbol[j] z^j)."""
    size, last = len(symbol[0]), len(symbol) - 1
    flat: list[Any] = [x for part in row for x in part]
    columns = transpose([line for block in reversed(symbol) for line in block])
    early = [[dot(flat, c[(last - n) * size :]) for c in columns] for n in range(last)]
    late = (flat[n * size : (n + last + 1) * size] for n in range(len(row)))
    return early + [[dot(part, c) for c in columns] for part in late]
