"""The full analysis of one mask."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

from gmpy2 import mpq

from flintsub.algebra.decimals import require_digits
from flintsub.algebra.interval import Interval, places_for
from flintsub.algebra.logarithm import log_bound
from flintsub.algebra.rationals import log2, rational
from flintsub.algebra.ring import Rational
from flintsub.conditions import structure, sum_rules
from flintsub.conditions.eigenspace import require_eigenspace
from flintsub.errors import ConditionError
from flintsub.jsr.effort import Effort, Progress, require_tolerance
from flintsub.jsr.evidence import strings
from flintsub.jsr.radius import Bounds, bound_radius
from flintsub.jsr.splitting import split
from flintsub.mask import Mask, require_mask
from flintsub.regularity.difference_scheme import difference_scheme
from flintsub.regularity.sobolev import sobolev_exponent
from flintsub.regularity.verdict import Verdict, decide

CERTIFICATE_FORMAT = 1
DEFAULT_DIGITS = 6


@dataclass(frozen=True)
class Regularity:
    """What is proved about a scheme. `convergent` is None when it is undecided.

    The exponents and `smoothness` are those of the scheme. Its limit functions are at least that
    smooth, and can be smoother only if their shifts are unstable. Without any sum rule the
    exponents are None.
    """

    mask: Mask = field(repr=False)
    convergent: bool | None
    smoothness: int | None
    reason: str
    holder: Interval | None
    sobolev: Interval | None
    sum_rule_order: int
    reproduction_degree: int | None
    spectral_order: int | None
    symmetric: bool
    interpolatory: bool
    _evidence: str = field(repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The report as `flintsub analyze --json` prints it."""
        return {
            "convergent": self.convergent,
            "smoothness": self.smoothness,
            "reason": self.reason,
            "holder": self.holder and self.holder.to_dict(),
            "sobolev": self.sobolev and self.sobolev.to_dict(),
            "sum_rule_order": self.sum_rule_order,
            "reproduction_degree": self.reproduction_degree,
            "spectral_order": self.spectral_order,
            "symmetric": self.symmetric,
            "interpolatory": self.interpolatory,
        }

    def certificate(self) -> dict[str, Any]:
        """The proof of `holder`, for `flintsub.verify` or `flintsub.save`."""
        return {
            "format": CERTIFICATE_FORMAT,
            "mask": self.mask.to_dict(),
            "holder": self.holder and self.holder.to_dict(),
            "evidence": json.loads(self._evidence),
        }


def _holder_interval(bounds: Bounds, arity: int, tolerance: Rational) -> Interval:
    if not bounds.lower:
        raise ArithmeticError("no product of the transition matrices has a non-zero eigenvalue")
    bits = max(64, 32 - int(log2(tolerance)))
    return Interval(
        -log_bound(bounds.upper, arity, bits, up=True),
        -log_bound(bounds.lower, arity, bits, up=False),
        places_for(tolerance),
    )


def _slack(tolerance: Rational, arity: int) -> Rational:
    """The ratio of the bounds on ρ that keeps the printed exponent within the tolerance."""
    return min(tolerance, Rational(1)) * Rational(int(670 * log2(Rational(arity))), 1000)


def _unsmoothable(mask: Mask) -> Verdict:
    try:
        require_eigenspace(mask)
    except ConditionError as error:
        return False, None, str(error).rstrip(".")
    raise ArithmeticError("a mask without sum rules must have no eigenspace")


def regularity(
    mask: Mask,
    *,
    tolerance: object = "1e-6",
    digits: int = DEFAULT_DIGITS,
    timeout: float | None = None,
    progress: Progress | None = None,
) -> Regularity:
    """Prove convergence, the smoothness class, and intervals for the two exponents.

    The Hölder interval aims at the width `tolerance`, the Sobolev interval at 10^−digits. After
    `timeout` seconds, or a fixed amount of work without one, they stay as wide as they are.

    >>> report = regularity(Mask(["-1/16", 0, "9/16", 1, "9/16", 0, "-1/16"], start=-3))
    >>> print(report.smoothness, report.holder, report.sobolev)
    1 2 exactly [2.4407654, 2.4407655]
    """
    effort = Effort(timeout, progress)
    return analyse(require_mask(mask), require_tolerance(tolerance), require_digits(digits), effort)


def analyse(mask: Mask, width: Rational, digits: int, effort: Effort) -> Regularity:
    rules = sum_rules.sum_rules(mask)
    holder = sobolev = None
    evidence: dict[str, Any] = {"jets": [strings(jet) for jet in rules.jets]}
    if rules.order:
        scheme = difference_scheme(mask, rules.jets)
        effort.report("invariant subspaces")
        blocks = split(scheme.matrices, effort)
        sobolev = sobolev_exponent(scheme.symbol, blocks, mask.arity, digits, effort)
        bounds = bound_radius(blocks, _slack(width, mask.arity), effort)
        holder = _holder_interval(bounds, mask.arity, width)
        sobolev = sobolev or Interval(holder.lower, holder.upper + mpq(1, 2), digits + 1)
        evidence |= {"width": scheme.width, **bounds.to_dict(scheme.basis)}
        verdict = decide(mask, rules, holder, effort)
    else:
        verdict = _unsmoothable(mask)
    return Regularity(
        mask,
        *verdict,
        holder,
        sobolev,
        rules.order,
        sum_rules.reproduction_degree(mask, rules),
        sum_rules.spectral_order(mask, rules) if mask.kind == "hermite" else None,
        structure.is_symmetric(mask),
        structure.is_interpolatory(mask),
        json.dumps(evidence),
    )


def prove_class(mask: Mask, effort: Effort) -> tuple[Verdict, Interval | None]:
    """The verdict alone, searching no further than it takes to pin down the class."""
    rules = sum_rules.sum_rules(mask)
    if not rules.order:
        return Verdict(*_unsmoothable(mask)), None
    blocks = split(difference_scheme(mask, rules.jets).matrices, effort)
    found = []
    for tolerance in map(rational, ("0.1", "1e-3", "1e-7")):
        bounds = bound_radius(blocks, _slack(tolerance, mask.arity), effort)
        found.append(holder := _holder_interval(bounds, mask.arity, tolerance))
        if -holder.lower // 1 == -holder.upper // 1 or effort.exhausted():
            break
    holder = min(found, key=lambda interval: interval.width)
    return Verdict(*decide(mask, rules, holder, effort)), holder
