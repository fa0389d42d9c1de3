"""The commands by name, and the one place where errors become messages and exit statuses."""

from __future__ import annotations

import importlib
import os
import re
import sys
from typing import Annotated

import typer

from flintsub._version import __version__
from flintsub.errors import ConditionError, FlintsubError, VerificationError, excerpt, printable

# command: (module, function). Only the module of the command that runs is loaded.
_COMMANDS = {
    "smooth": ("masks", "smooth"),
    "shorten": ("masks", "shorten"),
    "show": ("masks", "show"),
    "catalog": ("masks", "catalog"),
    "analyze": ("proving", "analyze"),
    "verify": ("proving", "verify"),
    "refine": ("evaluating", "refine"),
    "eval": ("evaluating", "evaluate"),
    "plot": ("studies", "plot"),
    "family": ("studies", "family"),
}


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"flintsub {__version__}")
        raise typer.Exit


def _overview(
    version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    """Smooth, prove and evaluate subdivision schemes in exact rational arithmetic.

    A MASK is a file, - for standard input, a catalog entry such as cubic-hermite, or a mask typed
    inline such as '(1+z)^3/4'.
    """


def build_app(only: str | None = None) -> typer.Typer:
    """All the commands, or `only` that one if it is a command."""
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_overview)
    for name, (module, function) in _COMMANDS.items():
        if only not in _COMMANDS or only == name:
            app.command(name)(getattr(importlib.import_module(f"flintsub.cli.{module}"), function))
    return app


def _fail(message: object, status: int) -> int:
    print("flintsub:", "\n".join(map(printable, str(message).split("\n"))), file=sys.stderr)
    return status


def main(arguments: list[str] | None = None) -> int:
    """Exit status: 0 done; 1 a mathematical refusal or a failed verification; 2 any other error."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    given = sys.argv[1:] if arguments is None else arguments
    # A typed mask may begin with a minus sign; a space before it says that it is no option.
    given = [f" {a}" if re.match(r"-(?:[0-9.(\[{\\]|[a-zA-Z][-+*/^ ⁻²³])", a) else a for a in given]
    try:
        try:
            build_app(given[0] if given else None)(given, prog_name="flintsub")
        finally:
            sys.stdout.flush()
    except SystemExit as stop:
        return int(stop.code or 0)
    except (ConditionError, VerificationError) as error:
        return _fail(error, 1)
    except FlintsubError as error:
        return _fail(error, 2)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python fails again, flushing at exit
        return 0 if isinstance(error, BrokenPipeError) else _fail(error.strerror or error, 2)
    except MemoryError:
        return _fail("out of memory", 2)
    except Exception as error:
        return _fail(
            f"internal error, please report it: {type(error).__name__}: {excerpt(error, 300)}", 2
        )
    return 0
