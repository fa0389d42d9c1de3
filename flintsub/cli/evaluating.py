"""The commands that refine data and evaluate limits."""

import sys
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from flintsub.algebra import decimals
from flintsub.algebra.rationals import rational
from flintsub.cli import display
from flintsub.cli import options as o
from flintsub.errors import InputError
from flintsub.evaluation import refinement
from flintsub.evaluation.limit import limit
from flintsub.formats import files
from flintsub.formats.conventions import Conventions
from flintsub.formats.data import parse_data, write_samples


@o.shared_options
def refine(
    mask: o.MaskArgument,
    data: Annotated[
        str, typer.Argument(metavar="DATA", help="A CSV file with a row per point, or -.")
    ],
    conventions: Conventions,
    levels: Annotated[int, typer.Option("--levels", metavar="N", help="Steps of refinement.")] = 1,
    boundary: o.Boundary = "open",
    digits: o.Digits = None,
    as_float: Annotated[
        bool, typer.Option("--float", help="Compute in floating point: fast, and not exact.")
    ] = False,
    out: Annotated[
        Path | None, typer.Option("--out", metavar="FILE", help="Write the CSV there.")
    ] = None,
) -> None:
    """Refine data and print it as CSV."""
    if as_float and digits is not None:
        raise InputError("--digits rounds exact values, so it cannot be combined with --float")
    number: Callable[[Any], str] = repr if as_float else str
    if digits is not None:
        number = partial(decimals.significant, digits=decimals.require_digits(digits))
    if out is not None:
        files.require_writable(out)
    given = o.MaskInput(mask, conventions).mask
    table = parse_data(given, o.read_argument(data))
    points = table.points.__array__() if as_float else table.points
    result = refinement.refine(given, points, levels, boundary=boundary, start=table.points.start)
    with nullcontext(sys.stdout) if out is None else files.atomic_writer(out) as stream:
        write_samples(stream, result, table.names, number)
    if as_float:
        print("These values are floating point, not exact.", file=sys.stderr)


def _texts(value: Any) -> Any:
    return [_texts(item) for item in value] if isinstance(value, tuple) else str(value)


@o.shared_options
def evaluate(
    mask: o.MaskArgument,
    at: Annotated[str, typer.Option("--at", metavar="X", help="A rational point, such as 1/3.")],
    conventions: Conventions,
    derivative: Annotated[
        int, typer.Option("--derivative", metavar="K", help="The order of the derivative.")
    ] = 0,
    digits: o.Digits = None,
    data: o.Data = None,
    boundary: o.Boundary = "zero",
    timeout: o.Timeout = None,
    as_json: o.Json = False,
) -> None:
    """Give the exact value of the limit function at a point."""
    point = rational(at)
    with o.MaskInput(mask, conventions).hinted() as given:
        points = None if data is None else parse_data(given, o.read_argument(data)).points
        function = limit(given, points, boundary=boundary, timeout=timeout)
    exact = digits is None
    value = _texts(
        function(point, derivative)
        if digits is None
        else function.decimal(point, derivative, digits=digits)
    )
    if as_json:
        display.print_json(
            {"at": str(point), "derivative": derivative, "exact": exact, "value": value}
        )
        return
    name = "f" if data else "φ" if given.dimension == 1 else "Φ"
    marks = "'" * derivative if derivative < 4 else f"^({derivative})"
    label = f"{name}{marks}({point}) {'=' if exact else '≈'} "
    if isinstance(value, str):
        print(label + value)
    else:
        print(display.matrix_lines(label, value if isinstance(value[0], list) else [value]))
    if given.kind == "hermite" and data is None:
        print("Each column is a basic function; each further row is the next derivative.")
    if not exact:
        print(f"Correctly rounded to {digits} significant digits.")
