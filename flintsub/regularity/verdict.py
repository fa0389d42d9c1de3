"""From the Hölder exponent to convergence: proved, disproved or undecided."""

from __future__ import annotations

from typing import NamedTuple

from flintsub.algebra.interval import Interval
from flintsub.algebra.ring import Rational, RationalMatrix
from flintsub.algebra.subspaces import orbit_span, restrict
from flintsub.conditions.structure import is_interpolatory
from flintsub.conditions.sum_rules import SumRules, hermite_defect
from flintsub.jsr.effort import Effort
from flintsub.jsr.radius import bound_radius
from flintsub.jsr.splitting import split
from flintsub.mask import Mask
from flintsub.regularity.difference_scheme import least_width, transition_matrices


class Verdict(NamedTuple):
    convergent: bool | None
    smoothness: int | None
    reason: str


def least_class(mask: Mask) -> int:
    """The smoothness that mere convergence implies: r − 1 for a Hermite scheme of order r."""
    return mask.dimension - 1 if mask.kind == "hermite" else 0


def decide(mask: Mask, rules: SumRules, holder: Interval, effort: Effort) -> Verdict:
    needed = least_class(mask)
    if mask.kind == "hermite" and (defect := hermite_defect(mask, rules)):
        return False, None, str(defect).rstrip(".")
    if holder.lower > needed and rules.order > needed:
        smoothness = min(-int(-holder.lower // 1), rules.order) - 1
        return True, smoothness, f"the Hölder exponent is above {needed}"
    if holder.upper <= 0:
        return False, None, "the Hölder exponent is at most 0, so differences do not tend to 0"
    if holder.upper > needed:
        return None, None, f"the interval for the Hölder exponent contains {needed}"
    if is_interpolatory(mask):
        # Its data would be exact samples of a smooth function, whose Taylor remainders vanish.
        return False, None, f"the scheme interpolates and its Hölder exponent is at most {needed}"
    if _top_derivative_diverges(mask, effort):
        return False, None, f"the differences of the derivative of order {needed} do not tend to 0"
    return (
        None,
        None,
        (
            f"the Hölder exponent is at most {needed}, but the part of the scheme that causes this "
            "was not shown to reach the derivative components"
        ),
    )


def _top_derivative_diverges(mask: Mask, effort: Effort) -> bool:
    """Whether the differences of the last component, times m^(k(r−1)), fail to tend to 0.

    A low exponent alone does not rule out Hermite convergence, which asks nothing of divided
    differences of the values. These differences, though, must vanish for a continuous limit.
    """
    size, width = mask.dimension, least_width(mask) + 1
    matrices = transition_matrices(mask.symbol.shift(-mask.start), mask.arity, range(1 - width, 1))
    differences = RationalMatrix(width - 1, size * width)
    for i in range(width - 1):
        differences[i, (i + 1) * size - 1], differences[i, (i + 2) * size - 1] = -1, 1
    _, _, restricted = restrict(orbit_span(differences, matrices), matrices)
    blocks = split(restricted, Effort())
    threshold = Rational(1, mask.arity ** (size - 1))
    for slack in (Rational(1), Rational(1, 10**3), Rational(1, 10**7)):
        bounds = bound_radius(blocks, slack, effort)
        if bounds.lower >= threshold or bounds.upper < threshold:
            break
    return bounds.lower >= threshold
