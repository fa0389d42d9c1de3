"""A region in words, for the terminal or for a paper. Every number is rounded to the safe side."""

from __future__ import annotations

import math
import re
from typing import Any

from gmpy2 import mpq

from flintsub.algebra import decimals
from flintsub.algebra.fields.printing import LATEX, Printer
from flintsub.algebra.fields.ratio import field_of
from flintsub.algebra.names import latex_name, unicode_name
from flintsub.algebra.rationals import log2, rational
from flintsub.formats.writing import latex
from flintsub.mask import class_name
from flintsub.regions.result import Box, Region

_SHORT_DENOMINATOR = 128
_FEWEST_PLACES = 3
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def _places(region: Region) -> int:
    """Enough that rounding loses a tenth of the narrowest box, at most."""
    boxes = (*region.proved, *region.disproved, *region.undecided)
    narrowest = min(high - low for box in boxes for low, high in box.values())
    return max(math.ceil(-log2(rational(narrowest)) * math.log10(2)) + 1, _FEWEST_PLACES)


def _end(value: mpq, places: int, *, up: bool, as_latex: bool = False) -> str:
    if value.denominator > _SHORT_DENOMINATOR:
        return decimals.directed(value, places, up=up)
    return Printer(field_of([]), LATEX).number(rational(value)) if as_latex else str(value)


def _bounds(
    name: str, side: tuple[mpq, mpq], places: int, *, as_latex: bool = False, inward: bool = True
) -> str:
    low, high = (
        _end(end, places, up=up == inward, as_latex=as_latex)
        for end, up in zip(side, (True, False), strict=True)
    )
    return (
        f"${low} \\le {latex_name(name)} \\le {high}$"
        if as_latex
        else f"{low} ≤ {unicode_name(name)} ≤ {high}"
    )


def _box(box: Box, *, as_latex: bool = False) -> str:
    """Exactly, because a box may be narrower than any fixed rounding."""
    printer = Printer(field_of([]), LATEX)
    if as_latex:
        return ", ".join(
            f"${printer.number(rational(a))} \\le {latex_name(n)} \\le "
            f"{printer.number(rational(b))}$"
            for n, (a, b) in box.items()
        )
    return ", ".join(f"{low} ≤ {unicode_name(name)} ≤ {high}" for name, (low, high) in box.items())


def _percent(share: mpq, *, up: bool) -> str:
    return decimals.directed(100 * share, 2, up=up)


def _count(boxes: tuple[Box, ...]) -> str:
    return f"{len(boxes)} {'box' if len(boxes) == 1 else 'boxes'}"


def _largest(boxes: tuple[Box, ...]) -> Box:
    return max(boxes, key=lambda box: math.prod(high - low for low, high in box.values()))


def _zero(end: dict[str, Any], places: int) -> tuple[str, bool, str]:
    """The zero as text, whether that is exact, and how far from it the gap reaches."""
    (low, high), gap = map(mpq, end["zero"]), [mpq(x) for x in end["between"]]
    reach = max(high - gap[0], gap[1] - low)
    distance = decimals.directed(
        reach, math.ceil(-log2(rational(reach)) * math.log10(2)) + 1, up=True
    )
    shown = str(low) if low == high else decimals.directed(abs(low), places + 2, up=False)
    return (
        "-" * (low < 0 and low != high) + shown,
        low == high,
        decimals.significant(mpq(distance), 3),
    )


def _disproof_meaning(region: Region) -> str:
    if not region.smoothness:
        return "the Hölder exponent is at most 0, or there is no sum rule, so the scheme diverges"
    return (
        f"the scheme's Hölder exponent is at most {region.smoothness}, so analyze gives a "
        "smoothness "
        f"below {region.smoothness}. Limit functions can still be smoother than their scheme"
    )


def _class_text(region: Region) -> str:
    name, places, lines = (
        class_name(region.mask.kind, region.smoothness),
        _places(region),
        list[str](),
    )
    for verdict in ("proved", "disproved", "undecided"):
        boxes = getattr(region, verdict)
        if len(region.range) == 1:
            (parameter,) = region.range
            found = [
                _bounds(parameter, side, places, inward=verdict != "undecided")
                for side in region.intervals(verdict)
            ]
        else:
            found = [
                f"{_percent(region.share(verdict), up=verdict == 'undecided')}% of the range, in "
                f"{_count(boxes)}"
            ] * bool(boxes)
            found += (
                [f"the largest is {_box(_largest(boxes))}"] if boxes and verdict == "proved" else []
            )
        label = f"{name} {verdict}"
        lines += [f"{label * (not i):<16} {text}" for i, text in enumerate(found or ["nowhere"])]
    for end in region.ends:
        (parameter,), (zero, is_exact, distance) = region.range, _zero(end, places)
        polynomial = re.sub(
            r"\^([0-9]+)",
            lambda power: power[1].translate(_RAISED),
            end["polynomial"].replace("*", ""),
        )
        where = (
            f"= {zero}"
            if is_exact
            else f"= {zero}…, the zero of {polynomial.replace(parameter, unicode_name(parameter))}"
        )
        lines.append(f"One gap lies within {distance} of {unicode_name(parameter)} {where}.")
    return "\n".join([*lines, *region.remarks])


def proved_text(region: Region) -> str:
    """The class and where it is proved, to end a sentence."""
    name = class_name(region.mask.kind, region.smoothness)
    if len(region.range) == 1:
        return f"{name} for " + " and ".join(
            _bounds(next(iter(region.range)), side, _places(region)) for side in region.intervals()
        )
    share = _percent(region.share("proved"), up=False)
    return (
        f"{name} on {_count(region.proved)}, {share}% of the range; the largest is "
        f"{_box(_largest(region.proved))}"
    )


def as_text(region: Region) -> str:
    classes = [*region.lower_classes, region]
    meanings = [
        f"Disproved for {class_name(r.mask.kind, r.smoothness)} means: {_disproof_meaning(r)}."
        for r in classes
        if r.disproved
    ]
    return "\n\n".join([*map(_class_text, classes), *["\n".join(meanings)] * bool(meanings)])


def _class_latex(region: Region) -> list[str]:
    name, places = f"${class_name(region.mask.kind, f'{{{region.smoothness}}}')}$", _places(region)
    low = (
        f'has a H\\"older exponent of at most ${region.smoothness}$'
        if region.smoothness
        else "diverges"
    )
    sentences = []
    for verdict, claim in (("proved", f"the scheme is {name}"), ("disproved", f"the scheme {low}")):
        if not (boxes := getattr(region, verdict)):
            continue
        if len(region.range) == 1:
            where = " or ".join(
                _bounds(next(iter(region.range)), side, places, as_latex=True)
                for side in region.intervals(verdict)
            )
            sentences.append(f"If {where}, then {claim}.")
        else:
            share = _percent(region.share(verdict), up=False)
            sentences.append(
                f"On {_count(boxes)}, or at least ${share}\\%$ of "
                f"{_box(region.range, as_latex=True)}, {claim}; "
                f"the largest is {_box(_largest(boxes), as_latex=True)}."
            )
    for end in region.ends:
        (parameter,), (zero, is_exact, distance) = region.range, _zero(end, places)
        if not is_exact:
            polynomial = re.sub(
                r"\^([0-9]+)", r"^{\1}", end["polynomial"].replace("*", "")
            ).replace(parameter, latex_name(parameter))
            size = re.sub(r"e\+?(-?[0-9]+)", r" \\cdot 10^{\1}", distance)
            sentences.append(
                f"The values left open near the zero ${zero}\\ldots$ of ${polynomial}$ lie "
                f"within ${size}$ of it."
            )
    return sentences


def as_latex(region: Region) -> str:
    mask = [line for line in latex.coefficients(region.mask) if not line.startswith("%")]
    sentences = [
        sentence for part in (*region.lower_classes, region) for sentence in _class_latex(part)
    ]
    kind = {"hermite": "Hermite"}.get(region.mask.kind, region.mask.kind)
    return "\n".join(
        [
            "% It needs amsmath, and \\newtheorem{proposition}{Proposition} in the preamble.",
            "\\begin{proposition}",
            f"Consider the {kind} subdivision scheme of arity ${region.mask.arity}$ with the mask",
            *mask,
            *(sentences or ["Nothing is proved on this range."]),
            "\\end{proposition}",
            "",
        ]
    )
