"""Seeded random masks: a spline's mask, plus a change that keeps its first sum rules.

Only the first release's interface is used, so that it can run the same sweep.
"""

import random
import time
from collections.abc import Iterator
from fractions import Fraction
from itertools import count

import flintsub as fs

KINDS = [("scalar", 1), ("vector", 2), ("vector", 3), ("hermite", 2), ("hermite", 3)]
Z = fs.Symbol([1], start=1)


def _candidate(seed: int) -> fs.Mask:
    generator, (kind, size) = random.Random(seed), KINDS[seed % len(KINDS)]
    length, scale = (
        generator.randint(2, 6 if size == 1 else 3),
        {"scalar": 16, "vector": 48, "hermite": 96 * 8 ** (size - 2)}[kind],
    )
    change = fs.Symbol(
        [
            [[Fraction(generator.randint(-4, 4), scale) for _ in range(size)] for _ in range(size)]
            for _ in range(length)
        ],
        start=-length // 2 - 1,
    )
    if kind == "hermite":
        base, order = fs.catalog.hermite_spline(size), size
    else:
        base, order = fs.catalog.multiple_knot_spline(size + 1, size), generator.randint(1, 2)
    return fs.Mask(base.symbol + change * (1 - Z**2) ** order / 2 ** (order - 1), kind=kind)


def convergent_seeds(wanted: int) -> Iterator[int]:
    """As many of each kind."""
    for kind in range(len(KINDS)):
        seeds = (
            s
            for s in count(kind, len(KINDS))
            if fs.regularity(_candidate(s), tolerance="1/20").convergent
        )
        for _ in range(wanted // len(KINDS)):
            yield next(seeds)


def sweep(seeds: list[int], timeout: float) -> list[tuple[float, float]]:
    """For each mask, the seconds of the proof and its check, and the width of the exponent."""
    results = []
    for seed in seeds:
        mask, began = _candidate(seed), time.perf_counter()
        proved = fs.verify(fs.regularity(mask, timeout=timeout).certificate())
        results.append((time.perf_counter() - began, float(proved.upper - proved.lower)))
    return results
