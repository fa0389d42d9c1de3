"""Check a region: the cover of its range, and the claim on each box."""

from __future__ import annotations

from collections import Counter
from itertools import product
from typing import Any

from gmpy2 import mpq

from flintsub.checker.arithmetic import divided
from flintsub.checker.documents import integer, rational, require, sequence
from flintsub.checker.family import Family
from flintsub.checker.polynomials import Bernstein, Box, has_one_sign
from flintsub.checker.radius import check_norms

_VERDICTS = ("proved", "disproved", "undecided")


def check_region(certificate: dict[str, Any]) -> int:
    """The class, once it and all lower classes that the certificate lists are checked."""
    for part in [
        *sequence(certificate.get("lower_classes", []), None, "the lower classes"),
        certificate,
    ]:
        smoothness = _check_class(certificate["mask"], part)
    return smoothness


def _box(given: Any, names: list[str]) -> Box:
    require(isinstance(given, dict) and set(given) == set(names), "a box must bound each parameter")
    sides = (sequence(given[name], 2, "the side of a box") for name in names)
    box = [(rational(low), rational(high)) for low, high in sides]
    require(all(low < high for low, high in box), "a box is empty")
    return box


def _check_cover(whole: Box, boxes: list[Box]) -> None:
    """A box is a signed sum of the orthants at its corners. So boxes tile if those sums agree."""
    corners = Counter[tuple[mpq, ...]]()
    for box, weight in [(whole, -1), *((box, 1) for box in boxes)]:
        for choice in product((0, 1), repeat=len(box)):
            corners[tuple(side[end] for side, end in zip(box, choice, strict=True))] += weight * (
                -1
            ) ** sum(choice)
    require(not any(corners.values()), "the boxes do not cover the range exactly once")


def _check_class(file: dict[str, Any], claim: dict[str, Any]) -> int:
    names, evidence = sequence(file["parameters"], None, "the parameters"), claim["evidence"]
    require(1 <= len(set(names)) == len(names) <= 3, "a region has one, two or three parameters")
    smoothness = integer(claim["class"], 0, 2**31, "the class")
    proved, disproved, undecided = (
        [_box(box, names) for box in sequence(claim[v], None, "the boxes")] for v in _VERDICTS
    )
    _check_cover(_box(claim["range"], names), proved + disproved + undecided)
    family, threshold = (
        Family(file, names, smoothness, evidence),
        mpq(1, file["arity"] ** smoothness),
    )

    def form(*values: Any) -> Bernstein:
        return Bernstein(list(values), len(names))

    for guard in map(form, family.guards):
        require(
            all(has_one_sign(guard.on(box)[0]) for box in proved + disproved),
            "a box may hold a pole or a special member",
        )

    # On a box, each matrix is a convex combination of its Bernstein coefficients.
    require(family.blocks or not proved, "the family lacks a sum rule for that class")
    blocks = [
        form(family.divisor, *(x for t in block for row in t for x in row))
        for block in family.blocks
    ]
    for box, norms in zip(
        proved, sequence(evidence["proved"], len(proved), "the norms"), strict=True
    ):
        hulls = []
        for block, matrices in zip(blocks, family.blocks, strict=True):
            (divisors, *entries), size = block.on(box), len(matrices[0])
            require(has_one_sign(divisors), "a box may hold a pole or a special member")
            flat = (
                divided(values, divisor)
                for divisor, *values in zip(divisors, *entries, strict=True)
            )
            rows = [values[i : i + size] for values in flat for i in range(0, len(values), size)]
            hulls.append([rows[i : i + size] for i in range(0, len(rows), size)])
        bound = check_norms(hulls, sequence(norms, len(hulls), "the norms of a box"), family.reader)
        require(bound < threshold, "the bound on a box is too large for the class")

    tests = sequence(evidence["tests"], None, "the tests")
    if family.blocks:
        forms = [form(family.test(test, threshold)) for test in tests]
    else:
        forms = [
            form(family.obstructions[integer(test["obstruction"], 0, 2**31, "an obstruction")])
            for test in tests
        ]
    # Where E is larger than in general, the further constants are harmless eigenvectors.
    eigenspace = form(family.eigenspace_guard)
    for box, number in zip(
        disproved, sequence(evidence["disproved"], len(disproved), "the disproofs"), strict=True
    ):
        (coefficients,) = forms[integer(number, 0, len(forms) - 1, "the number of a test")].on(box)
        if family.blocks:
            require(
                has_one_sign(eigenspace.on(box)[0]), "a box may hold a pole or a special member"
            )
        fails = all(c <= 0 for c in coefficients) if family.blocks else has_one_sign(coefficients)
        require(fails, "a test does not disprove the class on its whole box")
    return smoothness
