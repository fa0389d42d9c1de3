"""The options that several commands share, and the reading of a MASK argument."""

import functools
import inspect
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from flintsub import limits
from flintsub.catalog import entries
from flintsub.errors import ConditionError, InputError, excerpt
from flintsub.formats import files
from flintsub.formats.conventions import Conventions
from flintsub.formats.writing import FORMATS
from flintsub.mask import Mask

Command = Callable[..., None]


def option(kind: Any, flag: str, text: str, metavar: str | None = None) -> Any:
    return Annotated[kind, typer.Option(flag, help=text, metavar=metavar)]


MaskArgument = Annotated[
    str, typer.Argument(metavar="MASK", help="A file, -, a catalog entry or a typed mask.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
Rounds = Annotated[int, typer.Option("--rounds", metavar="N", help="Rounds of smoothing.")]
Compact = Annotated[
    bool, typer.Option("--compact", help="Smooth to short masks; for Hermite schemes of any order.")
]
Timeout = Annotated[
    float | None,
    typer.Option("--timeout", metavar="SECONDS", help="Stop proving then, and use what is proved."),
]
Tolerance = Annotated[
    str,
    typer.Option("--tolerance", metavar="WIDTH", help="Width of the Hölder interval to aim at."),
]
MaskOut = Annotated[
    Path | None, typer.Option("--out", metavar="FILE", help="Write the mask there.")
]
Format = Annotated[
    str | None,
    typer.Option("--format", metavar="NAME", help=f"Give the mask as {', '.join(FORMATS)}."),
]
Digits = Annotated[
    int | None, typer.Option("--digits", metavar="N", help="Round to N significant digits.")
]
Boundary = Annotated[
    str, typer.Option("--boundary", metavar="RULE", help="Beyond the data: open, periodic or zero.")
]
Data = Annotated[
    str | None, typer.Option("--data", metavar="FILE", help="Use the limit of this CSV data.")
]

_CONVENTIONS = {
    "kind": option(str | None, "--kind", "What a matrix mask is: vector or hermite.", "KIND"),
    "start": option(int | None, "--start", "The index of the first coefficient.", "I"),
    "arity": option(int | None, "--arity", "The arity, if not 2.", "M"),
    "normalize": option(bool, "--normalize", "Rescale a mask of sum 1, sum √2 or bare integers."),
    "transpose": option(bool, "--transpose", "Transpose every matrix."),
    "reverse": option(bool, "--reverse", "Reverse the order of the coefficients."),
    "rationalize": option(
        bool, "--rationalize", "Read rounded decimals as the simplest fractions."
    ),
}
_LIMIT = option(list[str] | None, "--limit", "Change a size limit; may be repeated.", "NAME=N")


def assignments(flag: str, items: list[str] | None) -> dict[str, str]:
    result = {}
    for item in items or ():
        name, equals, value = (part.strip() for part in item.partition("="))
        if not equals or name in result:
            raise InputError(f"{flag} takes NAME=VALUE, each name once, not '{excerpt(item)}'")
        result[name] = value
    return result


def _limit_values(items: list[str] | None) -> dict[str, int]:
    values = assignments("--limit", items)
    for name, value in values.items():
        if not (value.isascii() and value.isdigit() and len(value) < 30):
            raise InputError(
                f"--limit {excerpt(name)} takes a whole number, not '{excerpt(value)}'"
            )
    return {name: int(value) for name, value in values.items()}


def shared_options(command: Command) -> Command:
    """Add --limit, and the convention flags if the command has a parameter `conventions`."""
    own = dict(inspect.signature(command).parameters)
    flags = _CONVENTIONS if own.pop("conventions", None) else {}
    defaults = Conventions()
    added = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=getattr(defaults, name, None),
            annotation=kind,
        )
        for name, kind in {**flags, "limit": _LIMIT}.items()
    ]

    @functools.wraps(command)
    def run(limit: list[str] | None, **values: Any) -> None:
        if flags:
            values["conventions"] = Conventions(**{name: values.pop(name) for name in flags})
        with limits.override(**_limit_values(limit)):
            command(**values)

    parameters = [*own.values(), *added]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def read_argument(path: str, *, notation: bool = False) -> str:
    """The text of a file, or of standard input for `-`."""
    if path == "-":
        return files.read_stream(sys.stdin.buffer, notation=notation)
    return files.read_text(path, notation=notation)


class MaskInput:
    def __init__(self, argument: str, conventions: Conventions) -> None:
        self._source: object = argument
        is_entry = not os.path.isfile(argument) and entries.find(argument) is not None
        if is_entry:
            self._source = entries.get(argument)
        elif argument == "-" or os.path.exists(argument):
            self._source = read_argument(argument, notation=True)
        else:
            entries.refuse_mistyped_name(argument)
        self._conventions = conventions
        if isinstance(self._source, Mask) and conventions == Conventions():
            self.mask = self._source  # without loading the readers
        else:
            from flintsub.formats.reading import Template

            self.mask = Template(self._source, conventions).mask()

    def hint(self) -> str:
        from flintsub.formats.reading import Template

        return Template(self._source, self._conventions).hint()

    @contextmanager
    def hinted(self) -> Iterator[Mask]:
        """The mask, in a block whose refusals name the flags that would mend it."""
        try:
            yield self.mask
        except ConditionError as error:
            error.hint = error.hint or self.hint()
            raise
