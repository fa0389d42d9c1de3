"""Which samples each boundary rule keeps."""

from __future__ import annotations

import re

from flintsub.algebra import polynomials
from flintsub.algebra import symbol as symbols
from flintsub.algebra.symbol import Symbol
from flintsub.errors import InputError


def reach(support: tuple[int, int], arity: int, levels: int) -> tuple[int, int]:
    """Bounds on the support of the mask iterated that often."""
    total = (arity**levels - 1) // (arity - 1)
    return support[0] * total, support[1] * total


def touched(indices: range, support: tuple[int, int], scale: int) -> range:
    """The samples that the data can reach."""
    return range(indices.start * scale + support[0], (indices.stop - 1) * scale + support[1] + 1)


def sources(samples: range, support: tuple[int, int], scale: int) -> range:
    """The data that can reach the samples, and one more at each end so that it spans them."""
    return range(
        (samples.start - support[1]) // scale, (samples.stop - 1 - support[0]) // scale + 2
    )


def determined(indices: range, influence: Symbol, scale: int) -> tuple[range, ...]:
    """The samples i that depend on no data outside `indices`.

    Datum j enters sample i through the coefficient i − scale·j of `influence`. An interpolatory
    scheme determines isolated samples beyond the unbroken stretch, so there can be several runs.
    """
    support = influence.support
    # One byte per coefficient, so that big integers do the shifting and a regex finds the runs.
    pattern = 0
    for row in symbols.grid_and_start(influence)[0]:
        for p in row:
            pattern |= int.from_bytes(bytes(map(bool, polynomials.numerators(p))), "little")
    # Longer data only stretches the middle.
    margin = symbols.length(influence) // scale + 1
    count = min(len(indices), 2 * margin + 1)
    outside = 0
    for j in [*range(margin), *range(margin + count, 2 * margin + count)]:
        outside |= pattern << 8 * scale * j
    size = scale * (count + 2 * margin) + symbols.length(influence)
    lowest, highest = scale * margin, scale * (margin + count - 1) + symbols.length(influence)
    middle, stretch = scale * (2 * margin) + scale // 2, scale * (len(indices) - count)
    origin = support[0] + scale * (indices.start - margin)

    def index(position: int) -> int:
        return origin + position + stretch * (position > middle)

    found = re.compile(b"\0+").finditer(outside.to_bytes(size, "little"), lowest, highest)
    runs = tuple(range(index(run.start()), index(run.end())) for run in found)
    if not runs:
        raise InputError(
            f"{len(indices)} data points determine no sample with an open boundary; "
            "give more points, or use the boundary reflect, zero or periodic"
        )
    return runs
