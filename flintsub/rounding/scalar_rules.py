"""The sum rules of a scalar mask are linear: all residues have the same moments."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from operator import mul

from flintsub.algebra.ring import Rational
from flintsub.conditions.eigenspace import mean
from flintsub.mask import Mask, with_symbol
from flintsub.rounding.least_move import LeastMove, exact_solution, to_float, to_rational
from flintsub.rounding.unknowns import Unknowns


class ScalarFit:
    """The moves for the orders 1, 2, …, one after the other."""

    def __init__(self, unknowns: Unknowns) -> None:
        self._unknowns, self._rows = unknowns, list[list[list[int]]]()
        self._moves: list[list[Rational]] = []

    def _equations(self, degree: int) -> list[list[int]]:
        arity, centre = self._unknowns.mask.arity, sum(self._unknowns.mask.support)

        def weight(index: int, residue: int) -> int:
            return int((2 * index - centre) ** degree) * (
                (index % arity == residue) - (not index % arity)
            )

        groups = self._unknowns.groups
        return [
            [sum(sign * weight(place[0], e) for place, sign in group) for group in groups]
            for e in range(1, arity)
        ]

    def costs(self) -> Iterator[float]:
        """The length of each move, in units of the errors."""
        values = list(map(to_float, self._unknowns.values))
        least = LeastMove(list(map(to_float, self._unknowns.errors)))
        for degree in count():
            self._rows.append(self._equations(degree))
            if not all(least.add(row, -sum(map(mul, row, values))) for row in self._rows[-1]):
                return
            self._moves.append(least.move)
            yield float(sum(x * x for x in least.units) ** 0.5)

    def exact(self, order: int) -> Mask | None:
        unknowns = self._unknowns
        near = [
            x + to_rational(move)
            for x, move in zip(unknowns.values, self._moves[order - 1], strict=True)
        ]
        rows = [row for rows in self._rows[:order] for row in rows]
        mask = unknowns.to_mask(exact_solution(rows, near, unknowns.errors))
        total = mean(mask)[0, 0] if mask.symbol else 0
        return with_symbol(mask, mask.symbol / total) if total else None
