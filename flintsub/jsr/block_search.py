"""Bring the two bounds of one block together."""

from __future__ import annotations

import math

import numpy as np

from flintsub.algebra.rationals import from_float
from flintsub.algebra.ring import Matrix, Rational, RationalPolynomial
from flintsub.jsr import conditioning, products, proof
from flintsub.jsr.conditioning import to_float
from flintsub.jsr.effort import Effort
from flintsub.jsr.evidence import Norm, Product, prove_product, row_sum_norm
from flintsub.jsr.polytope import Polytope, roots_of

_FINEST_FLOAT_SLACK = 1e-10
_LARGEST_EXACT_REPLAY = 400


class BlockSearch:
    """`product` and `norm` always hold proved bounds; `tighten` improves them."""

    def __init__(self, matrices: list[Matrix], bits: int, effort: Effort) -> None:
        self._matrices, self._bits, self._effort = matrices, bits, effort
        self._family = conditioning.condition(matrices, effort)
        self.norm = row_sum_norm(self._family.matrices, self._family.frame)
        self._radii = products.beam_search(self._family.floats, 64, 24, effort)
        self.product = self._prove_leader()
        if not self.product.bound:  # short products can all be nilpotent, and 0 bounds nothing
            self._learn(products.beam_search(self._family.floats, 64, 24, Effort()))

    def tighten(self, floor: Rational, slack: Rational) -> None:
        """Push the norm down to (1 + slack) times the radius, or below another block's `floor`."""
        while not self._effort.exhausted() and self._close_quickly(floor, slack):
            pass
        if self._may_improve(floor, slack):
            self._offer(conditioning.euclidean_norm(self._family, to_float(slack)))
        if self._may_improve(floor, slack):
            with self._effort.share(0.1):
                self._learn(products.beam_search(self._family.floats, 512, 64, self._effort))
        self._descend(floor, slack)

    def _may_improve(self, floor: Rational, slack: Rational) -> bool:
        wanted = max(floor, self.product.bound) * (1 + slack)
        return self.norm.bound > wanted and not self._effort.exhausted()

    def _close_quickly(self, floor: Rational, slack: Rational) -> bool:
        """Try a small polytope at the candidate radius. True if a better product turned up."""
        own = self.product.bound
        if self.norm.bound <= max(floor, own) or not max(floor, own):
            return False
        most = 200 + 5 * self._family.frame.nrows()
        if own * Rational(1_000_001, 10**6) < floor:
            # This block does not decide the radius; it only has to stay strictly below.
            margin = min(to_float(1 - own / floor) / 4, 0.01)
            polytope, closed = self._grow(floor * from_float(1 - margin), margin / 2, most)
        else:
            allowance = min(max(to_float(slack) / 2, _FINEST_FLOAT_SLACK), 1e-7)
            polytope, closed = self._grow(own, allowance, most)
            if closed:
                self._replay(polytope, slack)
        return not closed and self._harvest(polytope)

    def _replay(self, polytope: Polytope, slack: Rational) -> None:
        own, witness = self.product.bound, self.product.witness
        if (
            isinstance(witness, RationalPolynomial)
            and len(polytope.origins) <= _LARGEST_EXACT_REPLAY
        ):
            is_rational = own ** (witness.degree() * len(self.product.word)) == abs(witness[0])
            if is_rational and not self._effort.exhausted():
                self._offer(proof.prove_replayed(self._family, polytope, own, None))
        if self.norm.bound > own * (1 + slack) and not self._effort.exhausted():
            self._offer(proof.prove_replayed(self._family, polytope, own, self._bits))

    def _descend(self, floor: Rational, slack: Rational) -> None:
        """Close polytopes with ever less room, so that stopping at any time leaves a good bound."""
        finest = max(to_float(slack) * 0.95, _FINEST_FLOAT_SLACK)
        room = 0.5
        while self._may_improve(floor, slack):
            radius = max(floor, self.product.bound)
            if not radius:
                return
            room = max(min(room, to_float(self.norm.bound / radius - 1) / 6), finest)
            scale = radius * from_float(1 + room / 2)
            polytope, closed = self._grow(scale, room / 2.01, math.inf)
            if self._harvest(polytope):
                continue
            if not closed or room == finest:
                return
            room /= 6

    def _grow(self, scale: Rational, allowance: float, most: float) -> tuple[Polytope, bool]:
        own, roots = self.product.bound, []
        if own * 2 > scale:
            roots = roots_of(self._family.scaled(own), products.leaders(self._radii))
        polytope = Polytope(self._family.scaled(scale), roots, allowance)
        # An attempt with a cap is a gamble, so it must leave the effort for a safer one.
        with self._effort.share(1 if most == math.inf else 0.3):
            closed = polytope.grow(most, self._effort)
        if closed:
            self._offer(proof.prove_rounded(self._family, polytope, scale))
        return polytope, closed

    def _offer(self, norm: Norm | None) -> None:
        if norm is not None and norm.bound < self.norm.bound:
            self.norm = norm

    def _harvest(self, polytope: Polytope) -> bool:
        paths = polytope.recent_paths()
        return self._learn(products.harvest(self._family.floats, paths, self._effort))

    def _learn(self, radii: products.Radii) -> bool:
        """Take in more products. True if they raise the proved lower bound."""
        leader = products.leaders(self._radii)[0]
        self._radii = {**radii, **self._radii}
        if products.leaders(self._radii)[0] == leader:
            return False
        product = self._prove_leader()
        if product.bound <= self.product.bound:
            return False
        self.product = product
        return True

    def _prove_leader(self) -> Product:
        word = products.leaders(self._radii)[0]
        radius = self._radii.get(word) or 1.0
        spectrum = np.linalg.eigvals(products.multiply(self._family.floats / radius, word))
        leading = complex(spectrum[np.argmax(np.abs(spectrum))])
        size = (self._family.unit * from_float(radius)) ** len(word)
        guess = from_float(leading.real) * size, from_float(leading.imag) * size
        return prove_product(self._matrices, word, guess, self._bits, self._effort)
