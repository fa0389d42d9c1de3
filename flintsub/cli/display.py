"""Output for people, and progress on a terminal."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from flintsub.algebra import symbol as symbols
from flintsub.algebra.symbol import Symbol
from flintsub.errors import InputError, printable
from flintsub.formats import files, writing
from flintsub.mask import Mask

_WIDEST_ALIGNED = 60


def print_json(document: object) -> None:
    print(json.dumps(document))


def table(rows: Sequence[Sequence[object]]) -> str:
    """Left-aligned columns. Numbers are never cut short, so a huge one pushes its row out."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [min(max(map(len, column)), _WIDEST_ALIGNED) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def matrix_lines(label: str, rows: Sequence[Sequence[str]], widths: Sequence[int] = ()) -> str:
    widths = widths or [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["[ " + "  ".join(map(str.rjust, row, widths)) + " ]" for row in rows]
    return label + ("\n" + " " * len(label)).join(lines)


def coefficient_lines(name: str, symbol: Symbol) -> str:
    first, last = symbol.support
    labels = [f"{name}[{i}]" for i in range(first, last + 1)]
    longest = max(map(len, labels))
    labels = [label.ljust(longest) + " = " for label in labels]
    blocks: Any = symbols.coefficient_strings(symbol, plain=False)
    columns = zip(*(row for block in blocks for row in block), strict=True)
    widths = [min(max(map(len, column)), _WIDEST_ALIGNED) for column in columns]
    pairs = zip(labels, blocks, strict=True)
    if symbol.shape == (1, 1):
        return "\n".join(label + block[0][0].rjust(widths[0]) for label, block in pairs)
    return "\n".join(matrix_lines(label, block, widths) for label, block in pairs)


def support_text(support: tuple[int, int]) -> str:
    return f"[{support[0]}, {support[1]}]"


def describe(mask: Mask) -> str:
    kind = {
        "scalar": "Scalar mask",
        "vector": f"Vector mask of dimension {mask.dimension}",
        "hermite": f"Hermite mask of order {mask.dimension}",
    }[mask.kind]
    return f"{kind}, arity {mask.arity}, support {support_text(mask.support)}, length {len(mask)}"


class MaskOutput:
    """Where and how a command gives its mask. The options are checked before any work is done."""

    def __init__(
        self, out: Path | None, as_json: bool, format: str | None, digits: int | None
    ) -> None:
        self._out, self._as_json, self._digits = out, as_json, digits
        self._format = format or (None if digits is None else "decimal")
        if self._format is not None:
            chosen = writing.require_output_format(self._format, digits)
            if as_json and out is None and chosen != "json":
                raise InputError("--json and --format both claim standard output; add --out FILE")
        if out is not None:
            files.require_writable(out)

    def emit(
        self, mask: Mask, more: Callable[[], dict[str, Any]], preface: Callable[[], str]
    ) -> None:
        """`more` gives the command's own JSON keys, and `preface` its text for people."""
        if self._out is not None:
            writing.save(mask, self._out, self._format, digits=self._digits)
        if self._as_json:
            print_json(mask.to_dict() | more())
        elif self._out is not None:
            print(f"{preface()}{describe(mask)}\nWrote {printable(str(self._out))}")
        elif self._format is not None:
            print(writing.export(mask, self._format, digits=self._digits), end="")
        else:
            name = "a" if mask.kind == "scalar" else "A"
            print(f"{preface()}{describe(mask)}\n{coefficient_lines(name, mask.symbol)}")


@contextmanager
def progress(total: int | None = None) -> Iterator[Callable[[str], None]]:
    """A function to call with news, or once per item if there is a `total`.

    Nothing is shown, and Rich is not loaded, unless standard error is a terminal.
    """
    if not sys.stderr.isatty():
        yield lambda news: None
        return
    from rich import console
    from rich import progress as bars

    columns: list[Any] = [bars.SpinnerColumn(), bars.TextColumn("{task.description}", markup=False)]
    if total is None:
        columns.append(bars.TimeElapsedColumn())
    else:
        columns += [bars.BarColumn(), bars.MofNCompleteColumn(), bars.TimeRemainingColumn()]
    with bars.Progress(*columns, console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task("", total=total)
        yield lambda news: bar.update(task, description=news, advance=1)
