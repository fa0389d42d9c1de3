"""The algebraic facts of a mask, and the members of a family for which they are better."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from flintsub.algebra import linear
from flintsub.algebra import symbol as symbols
from flintsub.algebra.fields import equations
from flintsub.algebra.fields.element import substitute
from flintsub.algebra.fields.equations import Case
from flintsub.conditions import structure, sum_rules
from flintsub.conditions.eigenspace import eigenspace_equations
from flintsub.conditions.sum_rules import SumRules
from flintsub.errors import InputError
from flintsub.mask import Mask

_MOST_SPECIAL_CASES = 24


class Facts(NamedTuple):
    sum_rule_order: int
    reproduction_degree: int | None
    spectral_order: int | None
    symmetric: bool
    interpolation_offset: int | None


def facts_of(mask: Mask, rules: SumRules) -> Facts:
    series = sum_rules.hermite_series(mask, rules)
    return Facts(
        rules.order,
        sum_rules.reproduction_degree(mask, series),
        len(series) - 1 if series and mask.kind == "hermite" else None,
        structure.is_symmetric(mask),
        structure.interpolation_offset(mask),
    )


def _gains(facts: Facts, known: Facts) -> dict[str, Any]:
    gains: dict[str, Any] = {}
    for name in ("sum_rule_order", "reproduction_degree", "spectral_order", "symmetric"):
        new, old = getattr(facts, name), getattr(known, name)
        if new is not None and (old is None or new > old):
            gains[name] = new
    if known.interpolation_offset is None and facts.interpolation_offset is not None:
        gains["interpolatory"] = True
    return gains


def next_rule_equations(mask: Mask, rules: SumRules) -> list[Any]:
    """They all vanish on the members with one more sum rule."""
    return rules.obstruction if rules.order else eigenspace_equations(mask)


def _wishes(
    mask: Mask, rules: SumRules, facts: Facts
) -> Iterator[tuple[dict[str, Any], list[Any]]]:
    """Each possible gain, with the equations that it needs."""
    yield {"sum_rule_order": rules.order + 1}, next_rule_equations(mask, rules)
    series, degree = sum_rules.hermite_series(mask, rules), facts.reproduction_degree
    if degree and degree + 1 < len(series):
        yield (
            {"reproduction_degree": degree + 1},
            [sum_rules.reproduction_error(series, degree + 1)],
        )
    if not facts.symmetric and (mask.kind != "vector" or mask.dimension == 1):
        yield {"symmetric": True}, linear.stack(structure.asymmetry(mask)).entries()
    if facts.interpolation_offset is None:
        kept = symbols.constant(structure.dilation(mask))
        for e in range(mask.arity):
            part = symbols.polyphase(mask.symbol, mask.arity, e)
            for power in range(part.support[0], part.support[1] + 1):
                errors = symbols.matrices(part - kept.shift(power))
                yield {"interpolatory": True}, linear.stack(errors).entries()


def special_members(mask: Mask, rules: SumRules) -> list[tuple[Case, dict[str, Any]]]:
    """Where the facts are better than in general, and those better facts.

    For a case with unsolved equations, the gain is one that those equations are necessary for.
    """
    found: list[tuple[Case, dict[str, Any]]] = []
    general = facts_of(mask, rules)
    pending = [(Case({}), mask, rules, general)]
    for known, family, own_rules, own in pending:
        for wish, needed in _wishes(family, own_rules, own):
            for step in equations.solve(needed):
                try:
                    earlier = {name: substitute(x, step.values) for name, x in known.values.items()}
                    member = family.at(step.values)
                except InputError:
                    continue  # a pole, or the zero mask
                case = Case(earlier | step.values, step.unsolved)
                if any(case == other for other, _ in found) or len(found) == _MOST_SPECIAL_CASES:
                    continue
                if case.unsolved:
                    found.append((case, wish))
                    continue
                facts = facts_of(member, member_rules := sum_rules.sum_rules(member))
                if _gains(facts, own):
                    found.append((case, _gains(facts, general)))
                    pending += [(case, member, member_rules, facts)] * bool(member.parameters)
    return found
