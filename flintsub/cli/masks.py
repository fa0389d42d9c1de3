"""The commands that print a mask."""

from contextlib import nullcontext
from typing import Annotated, Any

import typer

from flintsub.algebra import symbol as symbols
from flintsub.catalog.entries import ENTRIES
from flintsub.cli import display
from flintsub.cli import options as o
from flintsub.errors import ConditionError
from flintsub.formats.conventions import Conventions
from flintsub.jsr.effort import Effort
from flintsub.mask import Mask, class_name
from flintsub.smoothing import procedure

_ROUNDS_WORTH_A_BAR = 20


def _certify(mask: Mask, timeout: float | None) -> tuple[int | None, str]:
    """The input's proved class, and the sentence that reports it."""
    from flintsub.regularity.verdict import prove_class

    with display.progress() as news:
        (convergent, smoothness, reason), holder = prove_class(mask, Effort(timeout, news))
    if convergent is False:
        raise ConditionError("the input scheme diverges", f"that {reason}", "a convergent scheme")
    if smoothness is None:
        return None, f"Undecided: the input is not proved to converge, because {reason}."
    return (
        smoothness,
        f"Proved: the input is {class_name(mask.kind, smoothness)}, with Hölder exponent {holder}.",
    )


def _assumption(mask: Mask, rounds: int, compact: bool) -> str:
    assumed = f"the input is {class_name(mask.kind, 'ℓ')}"
    if mask.kind == "hermite":
        assumed += (
            f", with Hölder exponent above ℓ ≥ {mask.dimension - 1}"
            if compact
            else ", with a C^(ℓ−1) Taylor scheme"
        )
    return f"Assumed: {assumed}. Then the result is {class_name(mask.kind, f'(ℓ+{rounds})')}."


@o.shared_options
def smooth(
    mask: o.MaskArgument,
    conventions: Conventions,
    rounds: o.Rounds = 1,
    compact: o.Compact = False,
    certify: Annotated[
        bool, typer.Option("--certify", help="Prove the input's class, and so each round's.")
    ] = False,
    timeout: o.Timeout = None,
    out: o.MaskOut = None,
    format: o.Format = None,
    digits: o.Digits = None,
    as_json: o.Json = False,
) -> None:
    """Raise a scheme's smoothness by one per round."""
    output, rounds = (
        display.MaskOutput(out, as_json, format, digits),
        procedure.require_rounds(rounds),
    )
    with o.MaskInput(mask, conventions).hinted() as given:
        state = procedure.begin(given, compact)
    smoothness, remark = (
        _certify(given, timeout) if certify else (None, _assumption(given, rounds, compact))
    )
    result, steps = given, list[dict[str, Any]]()
    with display.progress(rounds) if rounds >= _ROUNDS_WORTH_A_BAR else nullcontext(len) as tick:
        for number, step in enumerate(procedure.iterate_steps(state, rounds), 1):
            result = step.mask
            values = {"phi": step.phi, "zeta": step.zeta}
            steps.append(
                {"support": result.support}
                | {k: str(v) for k, v in values.items() if v is not None}
            )
            if certify:
                steps[-1]["smoothness"] = None if smoothness is None else smoothness + number
            tick("rounds")

    def preface() -> str:
        shown = {"phi": "φ", "zeta": "ζ"}
        keys = [key for key in shown if steps and key in steps[0]]
        rows = [["round", "support", *["class"] * (smoothness is not None), *map(shown.get, keys)]]
        for number, step in enumerate(steps, 1):
            proved = [] if smoothness is None else [class_name(given.kind, step["smoothness"])]
            rows.append(
                [str(number), display.support_text(step["support"]), *proved, *map(step.get, keys)]
            )
        advice = "" if certify else "\nAdd --certify to prove the assumption."
        return f"{display.table(rows)}\n\n" * bool(steps) + f"{remark}{advice}\n\n"

    output.emit(result, lambda: {"steps": steps, "assumption": remark}, preface)


@o.shared_options
def shorten(
    mask: o.MaskArgument,
    conventions: Conventions,
    out: o.MaskOut = None,
    format: o.Format = None,
    digits: o.Digits = None,
    as_json: o.Json = False,
) -> None:
    """Find a shorter mask with the same limit functions."""
    from flintsub import shortening

    output, given = (
        display.MaskOutput(out, as_json, format, digits),
        o.MaskInput(mask, conventions).mask,
    )
    result = shortening.shorten(given)
    change = result.transform

    def transform() -> dict[str, Any]:
        coefficients = symbols.coefficient_strings(change, plain=given.kind == "scalar")
        return {"transform": {"start": change.support[0], "coefficients": coefficients}}

    def preface() -> str:
        return (
            f"Length {len(given)} → {len(result.mask)}. "
            f"The new symbol is U(z)⁻¹ A(z) U(z^{given.arity}).\n"
            "With it, the data U(z)⁻¹ c(z) draws the curve that c drew.\n"
            f"{display.coefficient_lines('U', change)}\n\n"
        )

    output.emit(result.mask, transform, preface)


@o.shared_options
def show(
    mask: o.MaskArgument,
    conventions: Conventions,
    out: o.MaskOut = None,
    format: o.Format = None,
    digits: o.Digits = None,
    as_json: o.Json = False,
) -> None:
    """Print a mask as it was read, or convert it."""
    output = display.MaskOutput(out, as_json, format, digits)
    output.emit(o.MaskInput(mask, conventions).mask, dict, str)


def catalog(as_json: o.Json = False) -> None:
    """List the named schemes."""
    listed = ENTRIES.values()
    if as_json:
        display.print_json(
            [
                {"name": e.name, "parameters": list(e.parameters), "description": e.description}
                for e in listed
            ]
        )
    else:
        print(display.table([(entry.usage, entry.description) for entry in listed]))
        print("\nUse one as a MASK, in quotes if it has arguments: 'merrien(-1/8,-1/2)'")
