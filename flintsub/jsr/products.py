"""Look, in floats, for products with a large spectral radius per factor."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from flintsub.jsr.conditioning import Floats
from flintsub.jsr.effort import Effort
from flintsub.jsr.evidence import Word

Radii = dict[Word, float]
_LONGEST_HARVEST = 200


def cycle_of(word: Word) -> Word:
    """The least rotation of the shortest word of which `word` is a power."""
    size = len(word)
    period = next(p for p in range(1, size + 1) if size % p == 0 and word[p:] == word[:-p])
    return min(word[i:period] + word[:i] for i in range(period))


def multiply(floats: Floats, word: Word) -> Floats:
    result = np.eye(floats.shape[1])
    for letter in word:
        result = result @ floats[letter]
    return result


def _radius(product: Floats, log_scale: float, length: int) -> float:
    modulus = float(np.abs(np.linalg.eigvals(product)).max())
    return math.exp((log_scale + math.log(modulus)) / length) if modulus else 0.0


def beam_search(floats: Floats, beam: int, depth: int, effort: Effort) -> Radii:
    """Extend the products of largest norm; traces pick those worth an eigenvalue computation."""
    count, size, _ = floats.shape
    beam = max(1, min(beam, 2**24 // (count * size * size)))
    products: Floats = np.eye(size)[None]
    words: list[Word] = [()]
    radii: Radii = {}
    log_scale = 0.0
    for length in range(1, depth + 1):
        products = (products[:, None] @ floats[None]).reshape(-1, size, size)
        words = [(*word, letter) for word in words for letter in range(count)]
        norms = np.linalg.norm(products, axis=(1, 2))
        if not norms.max():
            break
        products /= norms.max()
        log_scale += math.log(norms.max())
        traces = np.abs(np.einsum("nij,nji->n", products, products))
        shortlist = [*np.argsort(-traces, kind="stable")[:4], np.argmax(norms)]
        for i in range(len(words)) if len(words) <= max(8, count) else shortlist:
            if (cycle := cycle_of(words[i])) not in radii:
                radii[cycle] = _radius(products[i], log_scale, length)
        if effort.exhausted() and any(radii.values()):
            break
        kept = np.argsort(-norms, kind="stable")[:beam]
        products, words = products[kept], [words[i] for i in kept]
    return radii


def harvest(floats: Floats, paths: Iterable[Word], effort: Effort) -> Radii:
    """The radii of the ends of paths along which a polytope kept growing."""
    radii: Radii = {}
    for path in paths:
        product, log_scale = np.eye(floats.shape[1]), 0.0
        for length in range(1, min(len(path), _LONGEST_HARVEST) + 1):
            product = floats[path[-length]] @ product
            norm = float(np.linalg.norm(product))
            if not norm or effort.exhausted():
                break
            product /= norm
            log_scale += math.log(norm)
            if (cycle := cycle_of(path[-length:])) not in radii:
                radii[cycle] = _radius(product, log_scale, length)
    return radii


def leaders(radii: Radii) -> list[Word]:
    """The words that tie for the largest radius, shortest first."""
    best = max(radii.values(), default=0.0)
    tied = [word for word, radius in radii.items() if radius >= best * (1 - 1e-11)]
    return sorted(tied, key=lambda word: (len(word), word))[:6] or [(0,)]
