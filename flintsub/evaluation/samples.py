"""Data on its way in, and samples on their way out."""

from __future__ import annotations

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import Any, Literal

from gmpy2 import mpq

from flintsub import limits
from flintsub.algebra import linear
from flintsub.algebra import symbol as symbols
from flintsub.algebra.numbers import rational
from flintsub.algebra.ring import Polynomial, Rational
from flintsub.algebra.symbol import Symbol
from flintsub.errors import InputError, excerpt
from flintsub.mask import Mask

Boundary = Literal["open", "periodic", "zero"]
BOUNDARIES: tuple[Boundary, ...] = ("open", "periodic", "zero")
Shape = tuple[int, ...]  # of one sample: (), (d,), (p,) or (p, d)


@dataclass(frozen=True, eq=False)
class Samples(Sequence[Any]):
    """A sequence of `values`, exact or in a float array, and the `parameters` t they belong at.

    Sample i lies at t = (i + shift)/scale. `runs` lists the indices i as ranges; an open
    boundary can leave gaps between them.
    """

    values: Any = field(repr=False)
    runs: tuple[range, ...]
    shift: mpq
    scale: int

    @property
    def start(self) -> int:
        """The index of the first sample."""
        return self.runs[0].start

    @property
    def parameters(self) -> Any:
        """The t of every sample: exact numbers, or a float array beside float values."""
        if isinstance(self.values, list):
            return [(i + self.shift) / self.scale for i in chain(*self.runs)]
        import numpy as np

        indices = np.concatenate([np.arange(run.start, run.stop) for run in self.runs])
        return (indices + float(self.shift)) / self.scale

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: Any) -> Any:
        return self.values[index]

    def __iter__(self) -> Iterator[Any]:
        yield from self.values

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy as np

        return np.array(self.values, dtype=dtype or float)


@dataclass(frozen=True)
class ExactData:
    symbol: Symbol  # Σ c_j z^j, with a row per component and a column per coordinate
    indices: range
    shape: Shape


def require_boundary(boundary: object) -> Boundary:
    if boundary not in BOUNDARIES:
        raise InputError(f"the boundary must be open, periodic or zero, not '{excerpt(boundary)}'")
    return BOUNDARIES[BOUNDARIES.index(boundary)]


def unwrap(data: object, start: int | None) -> tuple[Any, int]:
    """The values and the first index, which `Samples` bring with them."""
    if isinstance(data, Samples):
        if len(data.runs) > 1:
            raise InputError("these samples have gaps; pass a slice of them and its start")
        data, start = data.values, data.start if start is None else start
    first = 0 if start is None else limits.require_integer("start", start)
    return data, first


def require_shape(mask: Mask, shape: Shape) -> int:
    """The number of coordinates in samples of that shape, which must suit the mask."""
    size = mask.dimension
    if size == 1 and len(shape) < 2:
        return shape[0] if shape else 1
    if not 1 <= len(shape) <= 2 or shape[0] != size:
        wanted = "a number or a point" if size == 1 else f"{size} numbers or {size} points"
        raise InputError(f"each sample must be {wanted} for this mask, not of shape {shape}")
    return shape[1] if len(shape) == 2 else 1


def _flatten(sample: object, depth: int = 0) -> tuple[Shape, list[Rational]]:
    if depth == 2 or not linear.is_nested(sample):
        return (), [rational(sample)]
    parts = [_flatten(part, depth + 1) for part in linear.items(sample, "a sample")]
    if len({shape for shape, _ in parts}) != 1:
        raise InputError(f"the sample {excerpt(sample)} is empty or has parts of unequal size")
    return (len(parts), *parts[0][0]), [x for _, numbers in parts for x in numbers]


def exact_data(mask: Mask, data: object, start: int | None) -> ExactData:
    values, first = unwrap(data, start)
    samples = [_flatten(sample) for sample in linear.items(values, "the data")]
    if not samples:
        raise InputError("the data is empty")
    shape = samples[0][0]
    for index, (other, _) in enumerate(samples):
        if other != shape:
            raise InputError(f"sample {index} has shape {other}, but sample 0 has shape {shape}")
    width = require_shape(mask, shape)
    columns = [Polynomial(list(c)) for c in zip(*(numbers for _, numbers in samples), strict=True)]
    grid = [columns[i : i + width] for i in range(0, len(columns), width)]
    return ExactData(symbols.from_grid(grid, first), range(first, first + len(samples)), shape)


def repeat_over(data: ExactData, needed: range) -> Symbol:
    """The periodic continuation of the data, on the indices `needed`."""
    grid, period = symbols.grid_from(data.symbol, data.indices.start), len(data.indices)

    def continued(p: Polynomial) -> Polynomial:
        top = p.numer()
        return Polynomial([top[(i - data.indices.start) % period] for i in needed], p.denom())

    return symbols.from_grid([[continued(p) for p in row] for row in grid], needed.start)


def exact_values(symbol: Symbol, runs: Sequence[range], shape: Shape) -> list[Any]:
    """The coefficients at those indices as `mpq`, nested in tuples of that shape."""
    first = min(symbol.support[0], runs[0].start)

    def numbers(p: Polynomial) -> list[mpq]:
        tops = [*map(int, p.numer().coeffs()), *repeat(0, runs[-1].stop - first - p.length())]
        chosen = chain.from_iterable(tops[run.start - first : run.stop - first] for run in runs)
        return list(map(mpq(1, int(p.denom())).__mul__, chosen))

    with _collector_paused():
        columns: list[Any] = [numbers(p) for row in symbols.grid_from(symbol, first) for p in row]
        for size in reversed(shape):
            groups = range(0, len(columns), size)
            columns = [zip(*columns[i : i + size], strict=True) for i in groups]
        return list(columns[0])


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Millions of new tuples set off full garbage collections, which would double the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
