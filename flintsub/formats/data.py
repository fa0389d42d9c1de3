"""Data points from a table, and samples to CSV."""

from __future__ import annotations

import csv
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import IO, Any

from gmpy2 import mpq

from flintsub.algebra.rationals import exact, rational
from flintsub.errors import InputError, printable
from flintsub.evaluation.samples import Samples
from flintsub.formats import files, screening, tables
from flintsub.mask import Mask, require_mask


@dataclass(frozen=True)
class DataTable:
    points: Samples
    names: list[str]  # one per column of values


def _default_names(mask: Mask, width: int) -> list[str]:
    base = (
        ["f"]
        if width == 1
        else list("xyz"[:width])
        if width <= 3
        else [f"x{i + 1}" for i in range(width)]
    )
    if mask.kind == "hermite":
        return [name + "'" * order for order in range(mask.dimension) for name in base]
    if mask.dimension == 1:
        return base
    return [f"{name}_{i + 1}" for i in range(mask.dimension) for name in base]


def _require_values_first(names: list[str], width: int) -> None:
    """Columns go by position, so refuse a header that shows them in another order."""
    lowered = [name.lower() for name in names]
    for name in lowered[:width]:
        if name.endswith("'") or (name.startswith("d") and name[1:] in lowered):
            raise InputError(
                f"the column '{printable(name)}' looks like a derivative; put all the values "
                "first, then their derivatives in the same order, as in x, y, x', y'"
            )


def parse_data(mask: Mask, text: str) -> DataTable:
    table = tables.read_table(text, "any" if require_mask(mask).dimension == 1 else "many")
    tables.require_rectangle(table)
    screening.screen_literals(cell for row in table.rows for cell in row)
    rows, names, start, size = table.rows, table.header, 0, mask.dimension
    if len(names) != len(rows[0]):
        names = []
    if names and names[0].lower() in ("t", "i", "index") and len(names) > 1:
        start, names, rows = tables.consecutive_start(table), names[1:], [row[1:] for row in rows]
    width, rest = divmod(len(rows[0]), size)
    if rest:
        raise InputError(
            f"this mask takes {size} components per data point, so the number of columns must "
            f"be a multiple of {size}, not {len(rows[0])}"
        )
    if mask.kind == "hermite":
        _require_values_first(names, width)
    points: list[Any] = []
    for row, line in zip(rows, table.lines, strict=True):
        try:
            numbers = [exact(rational(cell)) for cell in row]
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None
        parts = (
            [tuple(numbers[i : i + width]) for i in range(0, len(row), width)]
            if width > 1
            else numbers
        )
        points.append(tuple(parts) if size > 1 else parts[0])
    samples = Samples(points, (range(start, start + len(points)),), mpq(0), 1)
    return DataTable(samples, names or _default_names(mask, width))


def load_data(mask: Mask, path: files.PathLike) -> Samples:
    """The rows of a CSV file as exact data for this mask, ready for `refine` or `limit`.

    The columns hold all coordinates of the first component, then those of the next: x, y, x′, y′.
    """
    return parse_data(mask, files.read_text(path)).points


def as_text_cell(text: str) -> str:
    """Keep a spreadsheet from running a user's text as a formula."""
    return "'" * text.lstrip().startswith(("=", "+", "-", "@")) + printable(text)


def _flat(value: Any) -> Iterator[Any]:
    if isinstance(value, (tuple, list)):
        for item in value:
            yield from _flat(item)
    else:
        yield value


def write_samples(
    stream: IO[str], samples: Samples, names: list[str], number: Callable[[Any], str]
) -> None:
    csv.writer(stream, lineterminator="\n").writerow(["t", *map(as_text_cell, names)])
    rows: Iterable[Any]
    if samples.is_exact:  # streamed, because the whole list may not fit in memory
        parameters = ((i + samples.shift) / samples.scale for i in chain(*samples.runs))
        rows = zip(parameters, samples, strict=True)
    else:
        rows = zip(map(float, samples.parameters), (v.tolist() for v in samples), strict=True)
    stream.writelines(",".join(map(number, _flat(row))) + "\n" for row in rows)
