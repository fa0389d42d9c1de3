"""The leading eigenvectors of the best products, from which a polytope grows."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from flintsub.jsr import tuning
from flintsub.jsr.evidence import Word
from flintsub.jsr.gauge import Array
from flintsub.jsr.products import multiply

_SIZING_SWEEPS = 20


@dataclass(frozen=True)
class Seed:
    """An eigenvector of the product `word`. Of two conjugate ones, one stands for both."""

    word: Word
    vector: Array
    eigenvalue: complex


def seeds_of(floats: Array, words: list[Word]) -> list[Seed]:
    """For matrices scaled to radius 1. The vectors are sized so that none overshoots another."""
    values, vectors, duals = [], [], []
    for word in words:
        spectrum, basis = np.linalg.eig(multiply(floats, word).T)
        moduli, inverse = np.abs(spectrum), np.linalg.pinv(basis)
        leading = (moduli >= moduli.max() * (1 - tuning.SAME_VECTOR)) & (spectrum.imag >= 0)
        for i in np.flatnonzero(leading)[:2]:
            values.append((word, complex(spectrum[i])))
            vectors.append(basis[:, i] if spectrum[i].imag else basis[:, i].real)
            duals.append(inverse[i])
    dual = np.array(duals).T
    sizes = np.ones(len(vectors))
    if len(vectors) > 1:
        reach = np.array([_reach(floats, np.array([v, v.conj()]), dual) for v in vectors])
        np.fill_diagonal(reach, 0)
        for i in list(range(len(vectors))) * _SIZING_SWEEPS:
            incoming, outgoing = np.max(reach[:, i] * sizes), np.max(reach[i] / sizes)
            if min(incoming, outgoing) > tuning.SAME_VECTOR:
                sizes[i] = np.sqrt(incoming / outgoing)
    from_units = _reach(floats, np.eye(floats.shape[1]), dual)
    sizes *= min(np.max(np.maximum(tuning.ROOT_SIZE, 2 * from_units) / sizes), tuning.LARGEST_ROOT)
    return [
        Seed(word, vector * size, value)
        for (word, value), vector, size in zip(values, vectors, sizes, strict=True)
    ]


def _reach(floats: Array, start: Array, dual: Array) -> Array:
    """How far short products carry the rows of `start` along each eigenvector."""
    width, depth = tuning.REACH
    reach = np.abs(start @ dual).max(axis=0)
    for _ in range(depth):
        start = (start @ floats).reshape(-1, start.shape[1])
        reach = np.maximum(reach, np.abs(start @ dual).max(axis=0))
        if len(start) > width:
            start = start[np.argsort(-np.linalg.norm(start, axis=1), kind="stable")[:width]]
    return reach
