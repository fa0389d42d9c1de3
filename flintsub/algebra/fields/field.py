"""A field as a value: a tower of real roots over Q, and free parameters over that.

Each root has a monic relation that is irreducible over the roots before it. So a polynomial in the
roots has one reduced form, which is 0 only if its value is. A tower, unlike a primitive element,
keeps √3·√5 one term, and gives back the radicals that were typed.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import Any

from flint import fmpq_mpoly_ctx, nmod, nmod_poly

from flintsub import limits
from flintsub.algebra import real_roots
from flintsub.algebra.real_roots import Bracket
from flintsub.algebra.ring import Integer, Rational, RationalPolynomial

Mpoly = Any  # FLINT's fmpq_mpoly in z, the roots from last to first, and the parameters
Terms = tuple[tuple[tuple[int, ...], Rational], ...]  # exponents of the roots, from first to last
PRIME = 2**61 - 1


@dataclass(frozen=True)
class Radical:
    """The positive `index`-th root of a number in the roots before it."""

    relation: Terms
    radicand: Terms
    index: int


@dataclass(frozen=True)
class NamedRoot:
    """The only zero in `interval` of an irreducible polynomial with integer coefficients."""

    relation: Terms
    name: str
    polynomial: tuple[Rational, ...]
    interval: Bracket


Root = Radical | NamedRoot


class Field:
    """Make one with `field`. Parameters are in alphabetical order."""

    def __init__(self, roots: tuple[Root, ...], parameters: tuple[str, ...]) -> None:
        self.roots, self.parameters = roots, parameters
        self.degrees = [max(powers[-1] for powers, _ in root.relation) for root in roots]
        self.degree = math.prod(self.degrees)
        variables = [f"r{i}" for i in reversed(range(len(roots)))] + [f"p{p}" for p in parameters]
        self.context: Any = fmpq_mpoly_ctx.get(("z", *variables), "lex")
        self.one, self.z = self.context.constant(1), self.context.gen(0)
        self.no_powers = (0,) * len(variables)
        self.relations = [self.from_terms(root.relation) for root in roots]
        self._approximations: dict[tuple[tuple[int, ...], int], Rational] = {}

    def __reduce__(self) -> tuple[object, ...]:
        return field, (self.roots, self.parameters)

    def __repr__(self) -> str:
        return f"<field of degree {self.degree} with parameters {self.parameters}>"

    def slot(self, root: int) -> int:
        """The position of a root among the variables."""
        return len(self.roots) - root

    def root_powers(self, exponents: Sequence[Any]) -> tuple[int, ...]:
        return tuple(map(int, exponents[len(self.roots) : 0 : -1]))

    def parameter_powers(self, exponents: Sequence[Any]) -> tuple[int, ...]:
        return tuple(map(int, exponents[len(self.roots) + 1 :]))

    def from_terms(self, terms: Terms) -> Mpoly:
        unused, free = (0,) * (len(self.roots) + 1), (0,) * len(self.parameters)
        return self.context.from_dict(
            {(*unused[len(powers) :], *powers[::-1], *free): c for powers, c in terms}
        )

    def to_terms(self, value: Mpoly) -> Terms:
        return tuple((self.root_powers(exponents), c) for exponents, c in value.terms())

    def basis(self) -> Iterator[tuple[int, ...]]:
        """The powers of the roots whose products are a basis over Q, starting with 1."""
        return product(*map(range, self.degrees))

    def multiply(self, left: Mpoly, right: Mpoly) -> Mpoly:
        if (pairs := len(left) * len(right)) > 100_000:
            sizes = (int(a + b) + 1 for a, b in zip(left.degrees(), right.degrees(), strict=True))
            # Few terms can still take long if very many pairs meet in them.
            limits.check("terms", max(min(pairs, math.prod(sizes)) // 4, pairs // 2000))
        return self.reduce(left * right)

    def reduce(self, value: Mpoly) -> Mpoly:
        if not self.roots:
            return value
        powers = value.degrees()
        for i in reversed(range(len(self.roots))):
            if powers[self.slot(i)] >= self.degrees[i]:
                value %= self.relations[i]
                powers = value.degrees()
        return value

    def rationalize(self, value: Mpoly) -> tuple[Mpoly, Mpoly]:
        """A factor, and its product with `value`, which is free of roots.

        Root by root, the Faddeev–LeVerrier recurrence gives the product of the other conjugates.
        """
        factor = self.one
        for i in reversed(range(len(self.roots))):
            if value.degrees()[self.slot(i)] > 0:
                others = self.one
                for step in range(1, self.degrees[i]):
                    image = self.multiply(value, others)
                    others = self._trace(image, i) / step - image
                factor, value = self.multiply(factor, others), self.multiply(value, others)
        return factor, value

    def _by_powers(self, value: Mpoly, root: int) -> list[Mpoly]:
        generator, parts = self.context.gen(self.slot(root)), []
        while value:
            value, rest = divmod(value, generator)
            parts.append(rest)
        return parts

    def relation_coefficients(self, root: int) -> list[Mpoly]:
        return self._by_powers(self.relations[root], root)

    @cached_property
    def _power_sums(self) -> list[list[Mpoly]]:
        """For each root, the sums of the powers of its conjugates, by Newton's identities."""
        result = []
        for i, degree in enumerate(self.degrees):
            falling, sums = self.relation_coefficients(i)[::-1], [self.one * degree]
            for n in range(1, degree):
                lower = sum((falling[j] * sums[n - j] for j in range(1, n)), falling[n] * n)
                sums.append(self.reduce(-lower))
            result.append(sums)
        return result

    def _trace(self, value: Mpoly, root: int) -> Mpoly:
        pairs = zip(self._by_powers(value, root), self._power_sums[root], strict=False)
        return self.reduce(sum((part * total for part, total in pairs), self.one * 0))

    def enclose(self, terms: Terms, bits: int) -> Bracket:
        """Bounds on a polynomial in the roots, 2^−bits times its coefficients apart."""
        centre = sum((c * self._monomial(powers, bits) for powers, c in terms), Rational(0))
        error = sum((abs(c) for powers, c in terms if any(powers)), Rational(0)) / 2**bits
        return centre - error, centre + error

    def _monomial(self, powers: tuple[int, ...], bits: int) -> Rational:
        """A product of roots, to within 2^−bits."""
        if not any(powers):
            return Rational(1)
        extra = 32
        while (powers, bits) not in self._approximations:
            low = high = Rational(1)
            for i, power in enumerate(powers):
                if power:
                    ends = self.root_bounds(i, bits + extra)
                    corners = [x * end**power for x in (low, high) for end in ends]
                    low, high = min(corners), max(corners)
            if (high - low) * 2**bits <= Rational(1, 2):
                scale = Integer(2) ** (bits + 1)
                self._approximations[powers, bits] = Rational((high * scale).floor(), scale)
            extra *= 2
        return self._approximations[powers, bits]

    def root_bounds(self, index: int, bits: int) -> Bracket:
        """Bounds of one sign on a root, which close in on it as `bits` grows."""
        return _root_bounds(self.roots[: index + 1], bits)

    @cached_property
    def residues(self) -> tuple[int, list[Any]]:
        """A prime, and values of the variables modulo it that satisfy the relations."""
        prime = PRIME + 2
        while True:
            prime -= 2
            if not Integer(prime).is_prime():
                continue
            free = [nmod(3, prime) ** (97 + i) ** 5 for i in range(len(self.parameters))]
            values = [nmod(0, prime)] * (len(self.roots) + 1) + free
            for i in range(len(self.roots)):
                relation = [residue(c, values) for c in self.relation_coefficients(i)]
                if not (zeros := nmod_poly(relation, prime).roots()):
                    break
                values[self.slot(i)] = zeros[0][0]
            else:
                return prime, values


def residue(value: Mpoly, point: list[Any]) -> Any:
    total = point[0] * 0
    for exponents, c in value.terms():
        term = math.prod(x ** int(n) for x, n in zip(point, exponents, strict=True) if n)
        total += (point[0] * 0 + c.p) * term / c.q
    return total


@lru_cache(maxsize=1024)
def _root_bounds(roots: tuple[Root, ...], bits: int) -> Bracket:
    root = roots[-1]
    if isinstance(root, NamedRoot):
        low, high = real_roots.narrow(RationalPolynomial([*root.polynomial]), root.interval, bits)
    else:
        scale = Integer(2) ** bits
        ends = field(roots[:-1]).enclose(root.radicand, bits)
        low, high = (
            Rational(
                max((end * scale**root.index).floor(), Integer(0)).root(root.index) + up, scale
            )
            for up, end in enumerate(ends)
        )
    return (low, high) if low * high > 0 else _root_bounds(roots, 2 * bits)


@lru_cache(maxsize=256)
def _field(roots: tuple[Root, ...], parameters: tuple[str, ...]) -> Field:
    return Field(roots, parameters)


def field(roots: tuple[Root, ...] = (), parameters: Sequence[str] = ()) -> Field:
    return _field(roots, tuple(sorted(set(parameters))))
