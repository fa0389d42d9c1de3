"""Strict readers for the JSON values of a certificate."""

from __future__ import annotations

import re
from typing import Any

from gmpy2 import mpq, mpz

from flintsub import limits
from flintsub.errors import VerificationError, excerpt

RATIONAL = re.compile(r"(-?[0-9]+)(?:/([1-9][0-9]*)|\.([0-9]+))?")
_SHORT = 100  # characters; such a number is within any sensible limit


def require(condition: object, failure: str) -> None:
    if not condition:
        raise VerificationError(failure)


def rational(text: Any) -> mpq:
    """A fraction or a plain decimal, given as text."""
    match = RATIONAL.fullmatch(text) if isinstance(text, str) else None
    if match is None:
        raise VerificationError(f"{excerpt(repr(text))} is not an exact number in quotes")
    if len(text) < _SHORT and not match[3]:
        return mpq(text, 10)
    whole, bottom, places = match.groups("")
    limits.check("digits", max(len(whole + places), len(bottom)) - 10)
    return mpq(mpz(whole + places, 10), mpz(bottom or "1", 10) * mpz(10) ** len(places))


def ends(claim: Any) -> tuple[mpq, mpq]:
    return rational(claim["lower"]), rational(claim["upper"])


def integer(value: Any, least: int, most: int, what: str) -> int:
    if type(value) is not int or not least <= value <= most:
        raise VerificationError(f"{what} is out of range")
    return value


def sequence(value: Any, length: int | None, what: str) -> list[Any]:
    if not isinstance(value, list):
        raise VerificationError(f"{what} must be a list")
    if length is not None and length != len(value):
        raise VerificationError(f"{what} must have {length} items")
    return value


def require_plain_keys(document: Any, meant: set[str], barred: set[str], what: str) -> None:
    """Readers of masks ignore the case of a key, so a second spelling could hold a second mask."""
    require(isinstance(document, dict), f"{what} must be a JSON object")
    for key in document:
        folded = str(key).strip().lower()
        if folded in barred or (folded in meant and key != folded):
            raise VerificationError(
                f"{what} has the key '{excerpt(key)}', which could stand for another mask"
            )
