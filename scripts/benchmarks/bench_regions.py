"""Proofs for whole families. Every time includes the check by `verify`."""

from itertools import product
from typing import Any

from measuring import best, reference, require, seconds_row

import flintsub as fs


def _proved(family: fs.Mask, ranges: dict[str, object], smoothness: int) -> fs.Region:
    found = fs.region(family, ranges, smoothness=smoothness)
    fs.verify(found.certificate())
    return found


def in_dubucs_region(first: Any, second: Any) -> bool:
    """Where Merrien's scheme with these λ and μ is HC^1, by a theorem of Dubuc."""
    return bool(0 < -2 * first < 1 and 0 < 1 - second < min(-1 / (2 * first), 3 / (1 + 2 * first)))


def run() -> None:
    for entry in reference("regions"):
        family = fs.parse(entry["mask"])
        ranges = {family.parameters[0]: entry["range"]}
        seconds, found = best(lambda f=family, r=ranges, e=entry: _proved(f, r, e["class"]), 1)
        ((low, high),) = found.intervals()
        require(
            entry["begins_within"][0] <= low and high <= entry["ends_within"][1], "the ends agree"
        )
        seconds_row(entry["name"], seconds, 10, f"{float(found.share('undecided')):.1g} undecided")
    ranges = {"lambda": "-3/5:1/10", "mu": "-7/2:3/2"}
    seconds, found = best(lambda: _proved(fs.catalog.merrien("lambda", "mu"), ranges, 1), 1)
    for verdict in ("proved", "disproved"):
        corners = (c for box in getattr(found, verdict) for c in product(box["lambda"], box["mu"]))
        require(all(in_dubucs_region(*c) == (verdict == "proved") for c in corners), "Dubuc agrees")
    seconds_row(
        "Merrien's family, class 1", seconds, 30, f"{float(found.share('undecided')):.2g} undecided"
    )
