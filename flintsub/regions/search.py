"""Find the region of one class, or of every class that occurs."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Callable, Iterator
from itertools import count
from typing import Any

from flintsub import limits
from flintsub.algebra import bernstein
from flintsub.algebra.fields import equations
from flintsub.algebra.fields.element import factors
from flintsub.algebra.fields.expressions import rational_polynomial
from flintsub.algebra.fields.printing import PLAIN, Printer, signed_sum
from flintsub.algebra.fields.ratio import field_of
from flintsub.algebra.rationals import exact, rational
from flintsub.algebra.real_roots import Sturm, narrow
from flintsub.algebra.ring import RationalPolynomial
from flintsub.conditions.sum_rules import sum_rules
from flintsub.errors import FlintsubError, InputError
from flintsub.jsr.effort import Effort, require_tolerance
from flintsub.mask import Mask, class_name
from flintsub.regions.boxes import BoxJob, Decider
from flintsub.regions.cover import Cover, Workers, cover
from flintsub.regions.result import Box, Region
from flintsub.regularity.verdict import least_class

_TOLERANCES = {1: "1e-6", 2: "1e-2", 3: "1e-1"}
_LARGEST_NAMED_DEGREE = 12  # a longer polynomial tells a reader nothing
Publish = Callable[[Region], None]


def _public(box: bernstein.Box, parameters: tuple[str, ...]) -> Box:
    return {
        name: (exact(low), exact(high)) for name, (low, high) in zip(parameters, box, strict=True)
    }


def _ends(region: Region, found: Cover) -> Iterator[dict[str, Any]]:
    """For each gap beside a disproved box, the factor of its test that has a zero in the gap."""
    (name,) = region.range
    for low, high in (map(rational, gap) for gap in region.intervals("undecided")):
        beside = [
            o.boundary
            for (side,), o in found.decided
            if o.verdict == "disproved" and (side[0] == high or side[1] == low)
        ]
        beside += [value for (side,), value in found.pending.items() if low <= side[0] < high]
        for factor in dict.fromkeys(f for value in beside for f in factors(value)):
            try:
                polynomial = RationalPolynomial(rational_polynomial(factor, name).numer())
            except FlintsubError:
                continue
            if (
                polynomial.degree() <= _LARGEST_NAMED_DEGREE
                and Sturm(polynomial).count(low, high) == 1
            ):
                polynomial *= 1 if polynomial.leading_coefficient() > 0 else -1
                zero = (
                    narrow(polynomial, (low, high), 128)
                    if polynomial.degree() > 1
                    else [-polynomial[0] / polynomial[1]] * 2
                )
                text = signed_sum(
                    reversed(Printer(field_of([])).laurent_terms(polynomial.coeffs(), 0, name))
                )
                yield {
                    "between": [str(low), str(high)],
                    "polynomial": text,
                    "zero": [str(end) for end in zero],
                }
                break


def _region(job: BoxJob, decider: Decider, found: Cover) -> Region:
    parameters, reduction = job.mask.parameters, decider.reduction
    proved, disproved = (
        sorted((p for p in found.decided if p[1].verdict == v), key=lambda p: p[0])
        for v in ("proved", "disproved")
    )
    boxes = [
        [box for box, _ in proved],
        [box for box, _ in disproved],
        sorted([*found.pending, *found.given_up]),
    ]
    evidence = (
        json.dumps(reduction.evidence),
        f"[{','.join(outcome.evidence for _, outcome in proved)}]",
        json.dumps([outcome.evidence for _, outcome in disproved]),
    )
    cases, remarks = [], []
    if reduction.order <= job.smoothness:
        cases = equations.solve(reduction.equations)
        where = f"only where {', or '.join(map(str, cases))}" if cases else "for no member"
        remarks.append(
            f"{class_name(job.mask.kind, job.smoothness)} needs sum rules of order "
            f"{job.smoothness + 1}. The family has order {reduction.order}, and can have "
            f"more {where}."
        )
    on_proved, on_disproved, on_undecided = (
        tuple(_public(box, parameters) for box in part) for part in boxes
    )
    region = Region(
        job.mask,
        job.smoothness,
        _public(job.whole, parameters),
        on_proved,
        on_disproved,
        on_undecided,
        equations=tuple(tuple(case.equations(PLAIN)) for case in cases),
        remarks=tuple(remarks),
        _evidence=evidence,
    )
    return (
        dataclasses.replace(region, ends=tuple(_ends(region, found)))
        if len(parameters) == 1
        else region
    )


def find_region(
    family: Mask,
    whole: bernstein.Box,
    smoothness: int | None,
    tolerance: object,
    workers: Workers,
    effort: Effort,
    publish: Publish | None = None,
    avoided: tuple[Any, ...] = (),
) -> Region:
    """Without a class, the result is that of the highest one that is proved anywhere."""
    share = require_tolerance(_TOLERANCES[len(whole)] if tolerance is None else tolerance)
    least = least_class(family)
    if smoothness is not None:
        limits.check("order", limits.require_integer("the class", smoothness, minimum=0))
        if smoothness < least:
            raise InputError(
                f"a Hermite scheme of order {family.dimension} that converges is HC^{least} at "
                f"least, so ask for class {least} or higher"
            )
    occurring: list[Region] = []
    orders = sum_rules(family).order if smoothness is None else 0  # the classes share the time

    def combined(latest: Region) -> Region:
        if latest.proved or not occurring:
            return dataclasses.replace(latest, lower_classes=tuple(occurring))
        name = class_name(family.kind, latest.smoothness)
        nowhere = (
            f"{name} is proved nowhere, and disproved on "
            f"{float(latest.share('disproved')) * 100 // 0.01 / 100:g}% of the range."
        )
        remarks = (*occurring[-1].remarks, *(latest.remarks or [nowhere]))
        return dataclasses.replace(
            occurring[-1], lower_classes=tuple(occurring[:-1]), remarks=remarks
        )

    for level in count(least) if smoothness is None else [smoothness]:
        job = BoxJob(family, level, whole, avoided, limits.changed())
        decider = job.runner()

        def show(found: Cover, job: BoxJob = job, decider: Decider = decider) -> None:
            if publish is not None:
                publish(combined(_region(job, decider, found)))

        # A class that lacks a sum rule occurs on no box, which is all that a survey needs to know.
        is_moot = occurring and decider.reduction.order <= level
        with effort.share(1 / max(orders - level, 1)):
            found = (
                Cover(pending={whole: None})
                if is_moot
                else cover(job, decider, share, workers, effort, show)
            )
        result = combined(latest := _region(job, decider, found))
        if not latest.proved:
            break
        occurring.append(latest)
    return result
