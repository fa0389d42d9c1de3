"""Samples as CSV."""

from __future__ import annotations

import csv
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import IO, Any

from flintsub.errors import printable
from flintsub.evaluation.samples import Samples, exact_columns

_ROWS_AT_A_TIME = 4096


def as_text_cell(text: str) -> str:
    """Keep a spreadsheet from running a user's text as a formula."""
    return "'" * text.lstrip().startswith(("=", "+", "-", "@")) + printable(text)


def write_samples(
    stream: IO[str], samples: Samples, names: list[str], number: Callable[[Any], str]
) -> None:
    """Exact samples are streamed column by column, because the whole list may not fit in memory."""
    csv.writer(stream, lineterminator="\n").writerow(["t", *map(as_text_cell, names)])
    columns: list[Iterable[Any]]
    if samples.is_exact:
        indices: Iterator[Any] = chain(*samples.runs)
        shifted = map(samples.shift.__add__, indices)
        columns = [(i / samples.scale for i in shifted), *exact_columns(samples)]
    else:
        columns = [
            samples.parameters.tolist(),
            *samples.values.reshape(len(samples), -1).T.tolist(),
        ]
    rows = map(",".join, zip(*(map(number, column) for column in columns), strict=True))
    while chunk := list(islice(rows, _ROWS_AT_A_TIME)):
        stream.write("\n".join(chunk) + "\n")
