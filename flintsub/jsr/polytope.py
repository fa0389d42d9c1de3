"""Grow an invariant polytope in floats (Guglielmi and Protasov).

The polytope is the symmetric convex hull of its vertices, the first of which are the unit
vectors. Every image that a linear program finds outside becomes a vertex. One HiGHS model is
kept warm, with two columns added per vertex.
"""

from __future__ import annotations

import heapq
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from flintsub.jsr.conditioning import Floats
from flintsub.jsr.effort import Effort
from flintsub.jsr.evidence import Word
from flintsub.jsr.products import multiply

FloatWeights = list[tuple[int, float]]


@dataclass(frozen=True)
class Root:
    """A leading eigenvector of the product `word`; if complex, its real or imaginary part."""

    word: Word
    vector: Floats
    eigenvalue: complex


def roots_of(floats: Floats, words: list[Word]) -> list[Root]:
    """Starting vertices for matrices scaled to radius 1, sized so that none overshoots another."""
    values, vectors, duals = [], [], []
    for word in words:
        spectrum, basis = np.linalg.eig(multiply(floats, word).T)
        moduli = np.abs(spectrum)
        for i in np.flatnonzero((moduli >= moduli.max() * (1 - 1e-9)) & (spectrum.imag >= 0))[:2]:
            values.append((word, complex(spectrum[i])))
            vectors.append(basis[:, i])
            duals.append(np.linalg.pinv(basis)[i])
    dual = np.array(duals).T
    reach = np.array([_reach(floats, vector[None], dual) for vector in vectors])
    np.fill_diagonal(reach, 0)
    sizes = np.ones(len(vectors))
    for i in list(range(len(vectors))) * 20:
        incoming, outgoing = np.max(reach[:, i] * sizes), np.max(reach[i] / sizes)
        if min(incoming, outgoing) > 1e-9:
            sizes[i] = np.sqrt(incoming / outgoing)
    from_units = _reach(floats, np.eye(floats.shape[1]), dual)
    sizes *= min(np.max(np.maximum(10, 2 * from_units) / sizes), 1e6)
    return [
        Root(word, part * size, value)
        for (word, value), vector, size in zip(values, vectors, sizes, strict=True)
        for part in ([vector.real, vector.imag] if value.imag else [vector.real])
    ]


def _reach(floats: Floats, start: Floats, dual: Floats) -> Floats:
    """How far short products carry the rows of `start` along each eigenvector."""
    reach = np.abs(start @ dual).max(axis=0)
    for _ in range(12):
        start = (start @ floats).reshape(-1, start.shape[1])
        reach = np.maximum(reach, np.abs(start @ dual).max(axis=0))
        start = start[np.argsort(-np.linalg.norm(start, axis=1), kind="stable")[:64]]
    return np.asarray(reach, dtype=np.float64)


class Polytope:
    """`origins[i]` is vertex i's (parent, letter), its `Root`, or None for a unit vector."""

    def __init__(self, floats: Floats, roots: list[Root], allowance: float) -> None:
        """An image counts as inside when its norm is at most 1 + `allowance`."""
        self._floats, self._allowance = floats, allowance
        size = floats.shape[1]
        self._rows = np.arange(size, dtype=np.int32)
        self._solver = _solver(size)
        self._store: Floats = np.zeros((4 * size, size))
        self._pending: list[tuple[float, int, int]] = []
        self.origins: list[tuple[int, int] | Root | None] = []
        self.weights: dict[tuple[int, int], FloatWeights] = {}
        for unit in np.eye(size):
            self._add(unit, None, 1.0)
        for root in roots:
            vertex = self._add(root.vector, root, np.inf)
            for letter in root.word[:-1]:
                vertex = self._add(self._store[vertex] @ floats[letter], (vertex, letter), np.inf)

    @property
    def vertices(self) -> Floats:
        return self._store[: len(self.origins)]

    def grow(self, most: float, effort: Effort) -> bool:
        """Whether the polytope closed with at most that many vertices."""
        ceiling = 1e3 * np.abs(self.vertices).max()
        while self._pending:
            # The exact proof takes time too, in proportion to the weights.
            proof_seconds = len(self.weights) * len(self._rows) * 1e-5
            if (
                len(self.origins) > most
                or effort.exhausted()
                or effort.seconds_left() < proof_seconds
            ):
                return False
            _, parent, letter = heapq.heappop(self._pending)
            if (parent, letter) in self.weights:
                continue
            image = self._store[parent] @ self._floats[letter]
            if not np.abs(image).max() < ceiling:
                return False  # some product grows faster than the candidate
            norm, weights = self._express(image, effort)
            if norm <= 1 + self._allowance:
                self.weights[parent, letter] = weights
            elif self._add(image, (parent, letter), norm) % 64 == 0:
                effort.report(f"polytope with {len(self.origins)} vertices")
        return True

    def recent_paths(self) -> list[Word]:
        """The words that lead to the newest and to the largest vertices."""
        newest = range(len(self.origins))[-4:]
        paths = []
        for vertex in [*newest, *np.argsort(np.linalg.norm(self.vertices, axis=1))[-4:]]:
            letters = []
            while isinstance(origin := self.origins[vertex], tuple):
                vertex, letter = origin
                letters.append(letter)
            paths.append(tuple(reversed(letters)))
        return paths

    def _add(self, vector: Floats, origin: tuple[int, int] | Root | None, priority: float) -> int:
        index = len(self.origins)
        if index == len(self._store):
            self._store = np.concatenate([self._store, self._store])
        self._store[index] = vector
        self.origins.append(origin)
        if isinstance(origin, tuple):
            self.weights[origin] = [(index, 1.0)]
        for sign in (1, -1):
            self._solver.addCol(1, 0, highspy.kHighsInf, len(vector), self._rows, sign * vector)
        for letter in range(len(self._floats)):
            heapq.heappush(self._pending, (-priority, index, letter))
        return index

    def _express(self, image: Floats, effort: Effort) -> tuple[float, FloatWeights]:
        """The norm of `image` and its weights. What they leave over goes to the unit vectors."""
        if (plain := float(np.abs(image).sum())) < 0.999:
            return plain, []
        vertices = self.vertices
        for sign in (1.0, -1.0):
            distances = np.abs(vertices - sign * image).sum(axis=1)
            nearest = int(np.argmin(distances))
            if distances[nearest] <= min(self._allowance, 1e-9):
                return 1 + float(distances[nearest]), [(nearest, sign)]
        self._solver.changeRowsBounds(len(image), self._rows, image, image)
        self._solver.run()
        info = self._solver.getInfo()
        effort.work -= (
            (max(info.simplex_iteration_count, 0) + 10) * (len(image) / 2 + 12) * len(vertices)
        )
        if self._solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            self._solver.clearSolver()
            return 2.0, []
        if info.objective_function_value > 1 + self._allowance:
            return info.objective_function_value, []
        columns = np.asarray(self._solver.getSolution().col_value)
        signed = columns[::2] - columns[1::2]
        used = np.flatnonzero(np.abs(signed) > 1e-13)
        norm = np.abs(signed[used]).sum() + np.abs(image - signed[used] @ vertices[used]).sum()
        return float(norm), [(int(i), float(signed[i])) for i in used]


def _solver(size: int) -> Any:
    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]  # its stubs are incomplete
    options: dict[str, bool | int | float | str] = {
        "output_flag": False,
        "presolve": "off",
        "simplex_scale_strategy": 0,
        "simplex_iteration_limit": 200 * size + 1000,
        "small_matrix_value": 1e-12,
        "primal_feasibility_tolerance": 1e-10,
        "dual_feasibility_tolerance": 1e-9,
    }
    for name, value in options.items():
        solver.setOptionValue(name, value)
    zeros, none = np.zeros(size), np.zeros(0, dtype=np.int32)
    solver.addRows(size, zeros, zeros, 0, np.zeros(size, dtype=np.int32), none, np.zeros(0))
    return solver
