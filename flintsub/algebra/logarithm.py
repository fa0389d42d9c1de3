"""Proved bounds on logarithms, from MPFR's directed rounding in private contexts."""

from __future__ import annotations

import gmpy2
from gmpy2 import mpfr, mpq

from flintsub.algebra.rationals import exact, log2
from flintsub.algebra.ring import Rational


def rational_log(value: Rational, base: int) -> mpq | None:
    """log_base(value) if it is rational.

    >>> rational_log(Rational(1, 8), 4), rational_log(Rational(3), 2)
    (mpq(-3,2), None)
    """
    degree = max(d for d in range(1, base.bit_length()) if gmpy2.iroot(base, d)[1])
    root = Rational(int(gmpy2.iroot(base, degree)[0]))
    power = round(log2(value) / log2(root))
    return mpq(power, degree) if root**power == value else None


def log_bound(value: Rational, base: int, bits: int, *, up: bool) -> mpq:
    """An upper or lower bound on log_base(value), equal to it whenever it is rational."""
    known = rational_log(value, base)
    if known is not None:
        return known
    if value < 1:
        return -log_bound(1 / value, base, bits, up=not up)
    outward, inward = (
        gmpy2.context(precision=bits, round=gmpy2.RoundUp if upward else gmpy2.RoundDown)
        for upward in (up, not up)
    )
    top = outward.log(mpfr(exact(value), bits, outward))
    return mpq(top) / mpq(inward.log(mpfr(base, bits, inward)))
