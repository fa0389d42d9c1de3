"""The sum rules of a matrix mask are linear in the mask, and linear in its jets.

Newton's method moves both, and the scale, with only the mask's move counted. The jets are then
rounded to rationals, which leaves linear equations for the mask.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import count
from operator import mul
from typing import Any

import numpy as np
from gmpy2 import mpfr

from flintsub.algebra.rationals import from_float, simplest_between
from flintsub.algebra.ring import Rational
from flintsub.mask import Mask, with_symbol
from flintsub.rounding.least_move import LeastMove, exact_solution, to_float, to_rational
from flintsub.rounding.unknowns import Unknowns

Key = tuple[int, int, int]  # of a jet's entry: the level, the component, and the vector of E
_NEWTON_STEPS = 3  # the start is as good as the digits, and each step doubles them
_NULL_WITHIN = 1000  # errors; a singular value below that is one of E's
_RANK_CUT = 1e-10  # of the largest singular value; smaller ones are rounding errors
_FREE = 1000  # the error given to jets and scale, so that moving them costs nothing
_SNAP_WITHIN = 1000  # errors; so near a much simpler fraction, a jet is taken to be that
_JET_FINENESS = Rational(1, 10**4)  # of the digits' precision


class MatrixFit:
    """The moves for the orders 1, 2, …, one after the other.

    Component j of V(t) is exp(c_j t) times a series. With a symmetry, c_j is its centre, and the
    series is even or odd.
    """

    def __init__(self, unknowns: Unknowns) -> None:
        self._unknowns, self._size = unknowns, unknowns.mask.dimension
        self._precision = max(unknowns.errors) / max(map(abs, unknowns.values))
        self._found: list[tuple[dict[Key, Any], Any]] = []
        self._scale, self._basis = self._eigenspace()
        self._pivots = [int(np.argmax(np.abs(column))) for column in self._basis.T]
        symmetry = unknowns.symmetry if len(self._pivots) == 1 else None
        self._centres = symmetry[0] if symmetry else [Rational(0)] * self._size
        self._signs = symmetry and [sign * symmetry[1][self._pivots[0]] for sign in symmetry[1]]

    def _eigenspace(self) -> tuple[Any, Any]:
        """The scale at which the coset sums most nearly have common fixed vectors, and those."""
        mask, size, largest = self._unknowns.mask, self._size, max(map(abs, self._unknowns.values))
        sums = np.zeros((mask.arity, size, size))
        for group, value in zip(self._unknowns.groups, self._unknowns.values, strict=True):
            for (index, row, column), sign in group:
                sums[index % mask.arity, row, column] += sign * float(to_float(value / largest))
        if mask.kind == "hermite":
            return from_float(sums[:, 0, 0].mean()) * largest, np.eye(size)[:, :1]
        noise = max(float(to_float(self._precision)), 1e-16)
        small = min(_NULL_WITHIN * noise, noise**0.5)
        candidates = []
        for scale in sorted(np.linalg.eigvals(sums.mean(axis=0)).real, key=lambda x: -abs(x)):
            _, singular, vectors = np.linalg.svd((sums - scale * np.eye(size)).reshape(-1, size))
            candidates.append(
                (max(singular[-1], small), scale, vectors[-max((singular < small).sum(), 1) :].T)
            )
        _, scale, basis = min(candidates, key=lambda candidate: candidate[0])
        for j in range(basis.shape[1]):  # to columns with a 1 where the others have 0
            pivot = np.argmax(np.abs(basis[:, j]))
            lead = basis[:, j] / basis[pivot, j]
            basis = basis - np.outer(lead, basis[pivot])
            basis[:, j] = lead
        return from_float(scale) * largest, basis

    def _fixed(self, key: Key) -> int | None:
        """The value of a jet's entry that is not free."""
        level, component, vector = key
        if self._unknowns.mask.kind == "hermite" and level <= component:
            return int(level == component)
        if self._signs and self._signs[component] != (-1) ** level:
            return 0
        return (
            int(component == self._pivots[vector])
            if not level and component in self._pivots
            else None
        )

    def _weights(self, shift: Rational, stretch: int, level: int) -> list[Rational]:
        """The coefficient of t^level in exp(shift·t)·series(stretch·t), by the series' terms."""
        return [
            shift ** (level - n) * stretch**n / math.factorial(level - n) for n in range(level + 1)
        ]

    def _equations(self, order: int) -> Iterator[list[tuple[int, Key, Rational]]]:
        """Each as Σ weight·unknown·jet = 0, where the unknown after the last is the scale."""
        unknowns, arity = self._unknowns, self._unknowns.mask.arity
        terms: dict[tuple[int, int], list[tuple[int, int, int, int]]] = {}
        for number, group in enumerate(unknowns.groups):
            for (index, row, column), sign in group:
                terms.setdefault((index % arity, row), []).append((number, index, column, sign))
        for level, e, row in (
            (n, e, r) for n in range(order) for e in range(arity) for r in range(self._size)
        ):
            parts = [(len(unknowns.groups), row, -1, self._weights(self._centres[row], 1, level))]
            for number, index, column, sign in terms.get((e, row), ()):
                parts.append(
                    (
                        number,
                        column,
                        sign,
                        self._weights(arity * self._centres[column] - index, arity, level),
                    )
                )
            for vector in range(len(self._pivots)):
                yield [
                    (k, (n, j, vector), sign * w)
                    for k, j, sign, ws in parts
                    for n, w in enumerate(ws)
                    if w
                ]

    def _solve(
        self, order: int, jets: dict[Key, Any], free: list[Key], scale: Any, steps: int
    ) -> tuple[list[Any], float] | None:
        """The unknowns and the scale, and the cost of their move. `jets` are updated in place."""
        given, size = [*map(to_float, self._unknowns.values), scale], len(self._unknowns.values) + 1
        errors = [
            *map(to_float, self._unknowns.errors),
            abs(scale) * _FREE,
            *[mpfr(_FREE)] * len(free),
        ]
        equations = [
            [(k, key, to_float(w)) for k, key, w in terms] for terms in self._equations(order)
        ]
        slots, current = {key: size + i for i, key in enumerate(free)}, list(given)
        for _ in range(steps):
            least, is_met = LeastMove(errors), True
            for terms in equations:
                row = [mpfr(0)] * len(errors)
                for k, key, weight in terms:
                    row[k] += weight * jets[key]
                    if key in slots:
                        row[slots[key]] += weight * current[k]
                is_met &= least.add(row, -sum(map(mul, row[:size], given)))
            move = least.move
            current = [x + step for x, step in zip(given, move, strict=False)]
            given[-1] = current[-1]
            jets |= {key: jets[key] + move[slot] for key, slot in slots.items()}
        return (
            (current, float(sum(x * x for x in least.units[: size - 1]) ** 0.5))
            if is_met or free
            else None
        )

    def _start(self, order: int, jets: dict[Key, Any], free: list[Key], scale: Any) -> None:
        """Fit the jets to the mask as it is typed. From further off, Newton's method can stray."""
        given = [float(to_float(x) / scale) for x in self._unknowns.values] + [1.0]
        equations, slots = list(self._equations(order)), {key: i for i, key in enumerate(free)}
        system, residue = np.zeros((len(equations), len(free))), np.zeros(len(equations))
        for i, terms in enumerate(equations):
            for k, key, weight in terms:
                factor = float(to_float(weight)) * given[k]
                residue[i] -= factor * float(jets[key])
                if key in slots:
                    system[i, slots[key]] += factor
        for key, step in zip(free, np.linalg.lstsq(system, residue, _RANK_CUT)[0], strict=True):
            jets[key] += float(step)

    def costs(self) -> Iterator[float]:
        """The length of each move, in units of the errors."""
        jets: dict[Key, Any] = {}
        scale = to_float(self._scale)
        for level in count():
            for j, vector in np.ndindex(self._basis.shape):
                fixed = self._fixed((level, j, vector))
                jets[level, j, vector] = mpfr(
                    float(self._basis[j, vector]) * (not level) if fixed is None else fixed
                )
            free = [key for key in jets if self._fixed(key) is None]
            if scale and level:
                self._start(level + 1, jets, [key for key in free if key[0]], scale)
            if (
                not scale
                or (
                    solved := self._solve(level + 1, jets, free, scale, _NEWTON_STEPS + bool(level))
                )
                is None
            ):
                return
            scale = solved[0][-1]
            self._found.append((dict(jets), scale))
            yield solved[1]

    def exact(self, order: int) -> Mask | None:
        found, scale = self._found[order - 1]
        for snaps in (True, False):
            jets = {key: self._rational(to_rational(x), snaps) for key, x in found.items()}
            if (
                solved := self._solve(
                    order, {key: to_float(x) for key, x in jets.items()}, [], scale, 1
                )
            ) is None:
                continue
            rows = []
            for terms in self._equations(order):
                rows.append([Rational(0)] * (len(self._unknowns.groups) + 1))
                for k, key, weight in terms:
                    rows[-1][k] += weight * jets[key]
            errors = [*self._unknowns.errors, abs(to_rational(scale))]
            *values, exact_scale = exact_solution(rows, [*map(to_rational, solved[0])], errors)
            if exact_scale and solved[1] <= 2 * self._cost_of(order, found, scale) + math.sqrt(
                len(values)
            ):
                mask = self._unknowns.to_mask(values)
                return with_symbol(mask, mask.symbol / exact_scale)
        return None

    def _cost_of(self, order: int, jets: dict[Key, Any], scale: Any) -> float:
        solved = self._solve(
            order, dict(jets), [key for key in jets if self._fixed(key) is None], scale, 1
        )
        return solved[1] if solved else 0.0

    def _rational(self, value: Rational, snaps: bool) -> Rational:
        wide = min(self._precision * _SNAP_WITHIN, Rational(1, 1000))
        simple = simplest_between(value - wide, value + wide)
        if snaps and simple.q**2 * wide * 100 < 1:
            return simple
        unit = Rational(1, 10 ** len(str((1 / (self._precision * _JET_FINENESS)).floor())))
        return round(value / unit) * unit
