"""Prove quickly that a radius is below a threshold, or give up: many such proofs make a region."""

from __future__ import annotations

import math

import numpy as np

from flintsub.algebra import linear
from flintsub.algebra.ring import Matrix, Rational
from flintsub.jsr import conditioning, products, tuning
from flintsub.jsr.effort import Effort
from flintsub.jsr.evidence import Norm, row_sum_norm
from flintsub.jsr.polytope import Polytope
from flintsub.jsr.proof import prove_rounded
from flintsub.jsr.seeds import seeds_of


def norm_below(
    matrices: list[Matrix], threshold: Rational, most: int, effort: Effort
) -> Norm | None:
    """A norm in which every matrix is below the threshold, with at most that many vertices."""
    size = matrices[0].nrows()
    plain = row_sum_norm(matrices, linear.identity(size), tuning.LEAST_BITS)
    if plain.bound < threshold or size == 1:
        return plain if plain.bound < threshold else None
    family = conditioning.condition(matrices, Effort(), tuning.QUICK_CONDITIONING)
    floats = family.scaled(threshold)
    radii = products.beam_search(floats, *tuning.THRESHOLD_BEAM, Effort())
    while (gap := 1 - max(radii.values(), default=0)) > tuning.FINEST_ALLOWANCE * 10:
        # Most of the gap is room for the polytope, and the rest for rounding it coarsely.
        room, seeds = gap * tuning.USED_GAP, []
        if gap < tuning.SEEDED_GAP:
            seeds = seeds_of(floats / (1 - gap), products.leaders(radii)[:2])
        polytope = Polytope(floats, seeds, 0)
        polytope.aim(1 - gap + room / 2, room / 2)
        if polytope.grow(most + len(polytope.origins), effort):
            largest = max(1, np.abs(polytope.vertices).max()) * size
            bits = min(
                math.ceil(math.log2(largest / (gap - room))) + tuning.COARSE_GUARD_BITS,
                tuning.GRID_BITS,
            )
            norm = prove_rounded(family, polytope, polytope.combinations, threshold, bits)
            return norm if norm.bound < threshold else None
        found = products.harvest(floats, polytope.recent_paths(), effort)
        if (
            max(found.values(), default=0) <= 1 - gap * (1 - tuning.USED_GAP / 2)
            or effort.exhausted()
        ):
            break
        radii |= found
    return None
