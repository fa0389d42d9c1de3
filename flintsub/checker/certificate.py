"""Tell the kinds of certificate apart, and check each claim from its subject on."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from gmpy2 import mpq

from flintsub import limits
from flintsub.checker import arithmetic as exact
from flintsub.checker.documents import ends, integer, require, require_plain_keys, sequence
from flintsub.checker.expressions import Reader
from flintsub.checker.holder import check_holder, proved_class
from flintsub.checker.limit import check_limit
from flintsub.checker.mask import CheckedMask
from flintsub.checker.radius import check_norms, check_product, diagonal_blocks, frame_sizes
from flintsub.checker.sobolev import check_sobolev
from flintsub.errors import InputError, VerificationError, excerpt

FORMAT = 2
_SUBJECTS = {
    "holder": {"mask", "holder", "sobolev", "limit_holder"},
    "radius": {"matrices", "roots", "radius"},
    "class": {"mask", "class", "range", "proved", "disproved", "undecided", "lower_classes"},
}


@dataclass(frozen=True)
class Verification:
    """What a certificate proves.

    For a mask, `lower` and `upper` bound its Hölder exponent, and `smoothness` is the class that
    they imply, if any. The bounds are None for a mask without sum rules, which diverges. For a set
    of matrices they bound the joint spectral radius. For a region, `smoothness` is its class.

    `claims` has all that was checked, under the certificate's own keys, the mask among them.
    """

    lower: mpq | None
    upper: mpq | None
    smoothness: int | None
    limit_smoothness: int | None = field(default=None, compare=False)
    claims: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)


def check(certificate: object) -> Verification:
    """Raise `VerificationError` unless the evidence proves every claim."""
    if not isinstance(certificate, dict) or not any(
        key in certificate for key in ("holder", "evidence")
    ):
        raise InputError("this is not a certificate; write one with analyze --certificate")
    if certificate.get("format", FORMAT) not in (1, FORMAT):
        raise InputError(
            f"the certificate has format {excerpt(repr(certificate['format']))}, and this "
            f"flintsub reads formats 1 and {FORMAT}; a newer format needs a newer flintsub"
        )
    subject = next((key for key in _SUBJECTS if key in certificate), "holder")
    own, others = _SUBJECTS[subject], set().union(*_SUBJECTS.values())
    require_plain_keys(certificate, own, (others - own) | {"coefficients"}, "the certificate")
    claims = {key: value for key, value in certificate.items() if key in own}
    try:
        require(certificate["format"], "the certificate has no format")
        if subject == "class":
            from flintsub.checker.region import check_region

            smoothness = check_region(certificate)
            if "lower_classes" in claims:
                claims["lower_classes"] = [
                    {k: v for k, v in part.items() if k in own - {"mask", "lower_classes"}}
                    for part in claims["lower_classes"]
                ]
            return Verification(None, None, smoothness, claims=claims)
        reader = Reader(certificate["evidence"].get("field"))
        return (_of_mask if subject == "holder" else _of_matrices)(
            claims, certificate["evidence"], reader
        )
    except (KeyError, IndexError, TypeError, AttributeError) as error:
        detail = (
            f"{excerpt(error)} is missing" if isinstance(error, KeyError) else "wrong structure"
        )
        raise VerificationError(f"the certificate is incomplete: {detail}") from error


def _of_mask(claims: dict[str, Any], evidence: dict[str, Any], reader: Reader) -> Verification:
    require(not claims["mask"].get("parameters"), "the mask has free parameters")
    holder, limit, sobolev = claims["holder"], claims.get("limit_holder"), claims.get("sobolev")
    scheme = check_holder(CheckedMask(claims["mask"], reader), holder, evidence, reader)
    if scheme is None:
        require(limit is None and sobolev is None, "a mask without sum rules has no exponents")
        return Verification(None, None, None, claims=claims)
    lower, upper = ends(holder)
    smoothness, limit_smoothness = proved_class(scheme, lower), None
    if sobolev is not None:
        check_sobolev(scheme, sobolev, holder, evidence.get("sobolev"), reader)
    if limit is not None:
        check_limit(scheme, limit, evidence.get("limit", {}), reader)
        limit_smoothness = (
            None if smoothness is None else max(smoothness, -int(-ends(limit)[0] // 1) - 1)
        )
    return Verification(lower, upper, smoothness, limit_smoothness, claims)


def _of_matrices(claims: dict[str, Any], evidence: dict[str, Any], reader: Reader) -> Verification:
    given, (lower, upper) = (
        sequence(claims["matrices"], None, "the matrices"),
        ends(claims["radius"]),
    )
    size = integer(len(given[0]), 1, 2**31, "the size of the matrices")
    limits.check("transition_size", size)
    own = reader.with_roots(claims.get("roots", {}))
    matrices = [own.table(t, size, size, "a matrix") for t in given]
    basis = reader.table(evidence["basis"], size, size, "the basis")
    blocks = diagonal_blocks(
        exact.in_basis(basis, matrices, "the basis is singular"), frame_sizes(evidence["blocks"])
    )
    require(
        check_norms(blocks, evidence["blocks"], reader) <= upper,
        "a block's bound is too large for the claim",
    )
    check_product(blocks, evidence["product"], max(lower, mpq(0)), reader)
    return Verification(lower, upper, None, claims=claims)
