"""The commands that prove, and check proofs."""

from pathlib import Path
from typing import Annotated

import typer

from flintsub.algebra.rationals import exact
from flintsub.checker.certificate import check
from flintsub.cli import display
from flintsub.cli import options as o
from flintsub.errors import VerificationError, printable
from flintsub.formats import files, writing
from flintsub.formats.conventions import Conventions
from flintsub.formats.documents import parse_json
from flintsub.jsr.effort import require_tolerance
from flintsub.mask import class_name
from flintsub.regularity.analysis import DEFAULT_DIGITS, regularity
from flintsub.regularity.report import Regularity


def _class_text(report: Regularity) -> str:
    if report.smoothness is None or report.holder is None:
        return "none proved"
    proved, above = (class_name(report.mask.kind, report.smoothness + step) for step in (0, 1))
    sharp = report.holder.upper <= report.smoothness + 1
    return f"{proved}, and not {above}" if sharp else f"{proved}; {above} is undecided"


def _report_text(report: Regularity) -> str:
    verdict = {True: "proved", False: "disproved", None: "undecided"}[report.convergent]
    rows = {
        "convergence": f"{verdict}: {report.reason}",
        "class": _class_text(report),
        "Hölder exponent": report.holder,
        "Sobolev exponent": report.sobolev,
        "sum-rule order": report.sum_rule_order,
        "reproduces degree": report.reproduction_degree,
        "spectral order": report.spectral_order,
        "symmetric": "yes" if report.symmetric else "no",
        "interpolatory": "yes" if report.interpolatory else "no",
    }
    text = display.table([row for row in rows.items() if row[1] is not None])
    if report.holder is not None:
        text += "\n\nAll bounds are proved. They are the scheme's: its limit functions are at least"
        text += "\nthis smooth, and can be smoother only if their shifts are unstable."
    return f"{display.describe(report.mask)}\n\n{text}"


@o.shared_options
def analyze(
    mask: o.MaskArgument,
    conventions: Conventions,
    tolerance: o.Tolerance = "1e-6",
    digits: Annotated[
        int, typer.Option("--digits", metavar="N", help="Decimals of the Sobolev exponent.")
    ] = DEFAULT_DIGITS,
    timeout: o.Timeout = None,
    certificate: Annotated[
        Path | None, typer.Option("--certificate", metavar="FILE", help="Write the proof there.")
    ] = None,
    as_json: o.Json = False,
) -> None:
    """Prove convergence, the class and the exponents."""
    if certificate is not None:
        files.require_writable(certificate)
    given = o.MaskInput(mask, conventions)
    with display.progress() as news:
        report = regularity(
            given.mask, tolerance=tolerance, digits=digits, timeout=timeout, progress=news
        )
    if certificate is not None:
        writing.save(report, certificate)
    hint = given.hint() if report.convergent is False else ""
    if as_json:
        display.print_json(report.to_dict() | ({"hint": hint} if hint else {}))
        return
    print(_report_text(report))
    if report.holder is not None and report.holder.width > exact(require_tolerance(tolerance)):
        print("The search ended before it reached the tolerance; a longer --timeout may narrow it.")
    if report.sobolev is not None and report.sobolev.width * 10**digits > 1:
        print("The Sobolev exponent did not reach its digits: that would have taken too long.")
    if hint:
        print(f"\n{hint}")
    if certificate is not None:
        print(f"Wrote {printable(str(certificate))}")


@o.shared_options
def verify(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A certificate, or -.")],
    as_json: o.Json = False,
) -> None:
    """Check a certificate, with code independent of the search."""
    certificate = parse_json(o.read_argument(file))
    try:
        result = check(certificate)
    except VerificationError as error:
        if as_json:
            display.print_json({"verified": False, "reason": str(error)})
        raise VerificationError(f"the certificate is rejected: {error}") from None
    claim = certificate["holder"] and {
        end: certificate["holder"][end] for end in ("lower", "upper")
    }
    if as_json:
        display.print_json({"verified": True, "holder": claim, "smoothness": result.smoothness})
    elif claim is None:
        print("Verified: the mask has no sum rule, so its scheme diverges.")
    else:
        print(f"Verified: the Hölder exponent lies in [{claim['lower']}, {claim['upper']}].")
        if result.smoothness is not None:
            print(f"So the scheme is {class_name(certificate['mask']['kind'], result.smoothness)}.")
