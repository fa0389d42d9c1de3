"""The command that checks a certificate, and says what it is about."""

from typing import Annotated, Any

import typer

from flintsub.checker.certificate import Verification, check
from flintsub.cli import display
from flintsub.cli import options as o
from flintsub.cli.inputs import read_argument
from flintsub.errors import VerificationError, excerpt
from flintsub.formats.documents import parse_json
from flintsub.mask import class_name

_EXPONENTS = {
    "holder": "the Hölder exponent",
    "limit_holder": "that of the limit functions",
    "sobolev": "the Sobolev exponent",
}
_SHOWN = 400  # characters of the coefficients


def _ends(claim: Any) -> Any:
    return claim and {end: claim[end] for end in ("lower", "upper")}


def _listed(items: Any) -> str:
    return excerpt(str(items).replace("'", ""), _SHOWN)


def _roots(subject: dict[str, Any]) -> str:
    roots = (subject.get("roots") or {}).items()
    return "".join(
        f", where {_listed(name)} is the zero of {_listed(r['polynomial'])} in "
        f"{_listed(r['interval'])}"
        for name, r in roots
    )


def _subject(claims: dict[str, Any]) -> str:
    if "matrices" in claims:
        return f"The matrices are {_listed(claims['matrices'])}{_roots(claims)}."
    mask = claims["mask"]
    roots = _roots(mask) if mask["format"] == 2 else ""
    return (
        f"The mask is {mask['kind']}, of arity {mask['arity']}, and from index {mask['start']} "
        "on it is "
        f"{_listed(mask['coefficients'])}{roots}."
    )


def _region_statement(claim: dict[str, Any], kind: str) -> str:
    proved, disproved, undecided = (len(claim[key]) for key in ("proved", "disproved", "undecided"))
    ends = ", ".join(
        f"{low} ≤ {_listed(name)} ≤ {high}" for name, (low, high) in claim["range"].items()
    )
    return (
        f"Verified: the scheme is {class_name(kind, claim['class'])} on {proved} boxes, and its "
        "Hölder exponent is at most "
        f"{claim['class']} on {disproved}.\nWith {undecided} undecided boxes they cover {ends}."
    )


def _statements(result: Verification) -> list[str]:
    claims = result.claims
    if "radius" in claims:
        return [
            "Verified: the joint spectral radius lies in [{lower}, {upper}].".format(
                **claims["radius"]
            )
        ]
    if "class" in claims:
        return [
            _region_statement(part, claims["mask"]["kind"])
            for part in [*claims.get("lower_classes", ()), claims]
        ]
    if claims["holder"] is None:
        return ["Verified: the mask has no sum rule, so its scheme diverges."]
    lines = [
        f"Verified: {name} lies in [{claims[key]['lower']}, {claims[key]['upper']}]."
        for key, name in _EXPONENTS.items()
        if claims.get(key)
    ]
    if result.smoothness is not None:
        best = max(result.smoothness, result.limit_smoothness or 0)
        lines.append(f"So the scheme is {class_name(claims['mask']['kind'], best)}.")
    return lines


@o.shared_options
def verify(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A certificate, or -.")],
    as_json: o.Json = False,
) -> None:
    """Check a certificate, with code independent of the search."""
    try:
        result = check(parse_json(read_argument(file)))
    except VerificationError as error:
        if as_json:
            display.print_json({"verified": False, "reason": str(error)})
        raise VerificationError(f"the certificate is rejected: {error}") from None
    if not as_json:
        print("\n".join([*_statements(result), _subject(result.claims)]))
        return
    claims = {
        key: _ends(value) if key in (*_EXPONENTS, "radius") else value
        for key, value in result.claims.items()
    }
    if "holder" in claims:
        claims |= {"smoothness": result.smoothness, "limit_smoothness": result.limit_smoothness}
    display.print_json({"verified": True, **claims})
