"""Add a real root to a tower, or find it there.

A zero y of g over the field K generates the algebra K[y]/(g). A generic element γ of that algebra
has a squarefree characteristic polynomial over Q, whose factors are the fields that the algebra
splits into. The factor that vanishes at the real value of γ is the one that is meant.
"""

from __future__ import annotations

import dataclasses
import math
from functools import lru_cache
from itertools import count, product
from typing import Any

from flintsub import limits
from flintsub.algebra import real_roots
from flintsub.algebra.fields.element import Element
from flintsub.algebra.fields.field import Field, Mpoly, NamedRoot, Radical, Root, Terms, field
from flintsub.algebra.fields.ratio import lift
from flintsub.algebra.real_roots import Bracket
from flintsub.algebra.ring import Integer, Rational, RationalMatrix, RationalPolynomial, Scalar
from flintsub.errors import InputError, excerpt

Tower = tuple[Root, ...]
_LONGEST_FACTORED_BITS = 2000


def generator(home: Field, root: int) -> Element:
    return Element(home, home.context.gen(home.slot(root)), home.one)


def radical(value: Scalar, index: int, tower: Tower = ()) -> Any:
    """The real `index`-th root, in a tower that continues the given one if it must grow.

    >>> radical(Rational(6), 2) * radical(Rational(10), 2), radical(3 + radical(Rational(8), 2), 2)
    (2*sqrt(15), 1 + sqrt(2))
    """
    if getattr(value, "parameters", ()):
        raise InputError("a root of a parameter is not supported; make the root the parameter")
    if value < 0:
        if index % 2 == 0:
            raise InputError("this root of a negative number is complex, which is not supported")
        return -radical(-value, index, tower)
    if not value or index == 1:
        return value
    if isinstance(value, Element):
        tower = merge(tower, value.field.roots)[0]
    home = field(tower, getattr(getattr(value, "field", None), "parameters", ()))
    terms = home.to_terms(lift(value, home)[0])
    outside, terms = _without_powers(terms, index)
    if isinstance(value, Rational):
        whole = terms[0][1].p
        for divisor in (d for d in range(min(index, whole.bit_length()), 1, -1) if index % d == 0):
            if (lower := whole.root(divisor)) ** divisor == whole:
                return outside * radical(Rational(lower), index // divisor, tower)
        if whole == 1:
            return outside
    return outside * _radical(tower, terms, index)[1]


def _without_powers(terms: Terms, index: int) -> tuple[Rational, Terms]:
    """A rational factor of the root, and the radicand that it leaves, with integer coefficients."""
    content = Rational(0)
    for _, c in terms:
        content = content.gcd(c)
    outside = Rational(1)
    for whole, direction in ((content.p, 1), (content.q, -1)):
        if (lower := whole.root(index)) ** index == whole:
            parts = [(lower, index)]
        else:
            parts = (
                whole.factor_smooth(15)
                if whole.bit_length() < _LONGEST_FACTORED_BITS
                else [(whole, 1)]
            )
        for part, power in parts:
            outside *= Rational(part) ** (direction * power // index)
    limits.check("digits", outside.height_bits() * index // 4)
    return outside, tuple((powers, c / outside**index) for powers, c in terms)


def _radical(tower: Tower, radicand: Terms, index: int) -> tuple[Tower, Any]:
    home = field(tower)
    value = home.from_terms(radicand)
    for i, root in enumerate(tower):
        if (
            isinstance(root, Radical)
            and root.index == index
            and home.from_terms(root.radicand) == value
        ):
            return tower, generator(home, i)
    relation = (((0,) * len(tower) + (index,), Rational(1)), *(((*k, 0), -c) for k, c in radicand))
    new = Radical(relation, radicand, index)
    if index == 2 and value.is_constant():
        plain = [i for i, root in enumerate(tower) if plain_radicand(root)]
        for chosen in product((False, True), repeat=len(plain)):
            factors = (generator(home, i) for i, used in zip(plain, chosen, strict=True) if used)
            known: Any = math.prod(factors, start=Rational(1))
            square = (known * known * value.leading_coefficient()).p
            if square.is_square():
                return tower, square.isqrt() / known
        if len(plain) == len(tower):  # square roots of rationals have no other relations
            return _grown(tower, new)
    return _adjoin(tower, new)


def plain_radicand(root: Root) -> Integer | None:
    """n, if the root is the square root of the integer n."""
    if isinstance(root, Radical) and root.index == 2 and not any(root.radicand[0][0]):
        return root.radicand[0][1].p
    return None


def named_root(
    name: str, polynomial: RationalPolynomial, interval: Bracket, tower: Tower = ()
) -> Any:
    """The only real zero of the polynomial in the closed interval."""
    if polynomial.degree() < 1:
        raise InputError(f"the polynomial of the root {name} must not be constant")
    limits.check("field_degree", polynomial.degree())
    limits.check("digits", polynomial.degree() ** 2 * polynomial.numer().height_bits() // 3)
    low, high = interval
    zeros = real_roots.Sturm(polynomial).count(low, high) if low <= high else 0
    if zeros != 1:
        raise InputError(
            f"the polynomial of the root {name} has {zeros} real zeros in "
            f"[{excerpt(low)}, {excerpt(high)}], and must have exactly one"
        )
    factor = next(f for f, _ in polynomial.factor()[1] if f(low) * f(high) <= 0)
    if factor.degree() == 1:
        return -factor[0] / factor[1]
    return _named(tower, NamedRoot((), name, tuple(factor.coeffs()), interval))[1]


def root_value(root: NamedRoot) -> Any:
    return _named((), root)[1]


def root_index(root: NamedRoot) -> int:
    """Its place among the real zeros of its polynomial, counted upwards from 0."""
    zeros = real_roots.Sturm(RationalPolynomial([*root.polynomial]))
    return zeros.count(min(zeros.isolate()[0][0], root.interval[0]), root.interval[0])


def _named(tower: Tower, root: NamedRoot) -> tuple[Tower, Any]:
    polynomial = RationalPolynomial([*root.polynomial])
    for i, other in enumerate(tower):
        if isinstance(other, NamedRoot) and other.polynomial == root.polynomial:
            low, high = (
                max(root.interval[0], other.interval[0]),
                min(root.interval[1], other.interval[1]),
            )
            if low < high and polynomial(low) * polynomial(high) < 0:
                return tower, generator(field(tower), i)
    taken = {other.name for other in tower if isinstance(other, NamedRoot)}
    name = next(n for i in count(1) if (n := root.name + f"{i}" * (i > 1)) not in taken)
    monic = polynomial / polynomial.leading_coefficient()
    relation = tuple(((0,) * len(tower) + (n,), c) for n, c in enumerate(monic.coeffs()) if c)
    return _adjoin(tower, dataclasses.replace(root, relation=relation, name=name))


def _grown(tower: Tower, root: Root) -> tuple[Tower, Element]:
    home = field((*tower, root))
    limits.check("field_degree", home.degree)
    return home.roots, generator(home, len(tower))


def _adjoin(tower: Tower, root: Root) -> tuple[Tower, Any]:
    """`root` comes with a squarefree relation, which need not be irreducible."""
    base = field(tower)
    size = base.degree * max(powers[-1] for powers, _ in root.relation)
    if size > 2 * limits.value_of("field_degree"):
        limits.check("field_degree", size)
    relation = _least_relation((*tower, root))
    if max(powers[-1] for powers, _ in relation) > 1:
        return _grown(tower, dataclasses.replace(root, relation=relation))
    value = tuple((powers[:-1], -c) for powers, c in relation if not powers[-1])
    return tower, Element.make(base, base.from_terms(value), base.one)


@lru_cache(maxsize=256)
def _least_relation(roots: Tower) -> Terms:
    algebra = field(roots)
    basis = sorted(algebra.basis(), key=lambda powers: powers[-1])
    monomials = [algebra.from_terms(((powers, Rational(1)),)) for powers in basis]

    def coordinates(values: list[Mpoly]) -> RationalMatrix:
        tables = [dict(algebra.to_terms(value)) for value in values]
        return RationalMatrix([[table.get(powers, 0) for powers in basis] for table in tables])

    for step in count(1):
        gamma = sum(generator(algebra, i).top * step**i for i in range(len(roots)))
        action = coordinates([algebra.multiply(gamma, m) for m in monomials])
        polynomial = action.charpoly()
        if polynomial.gcd(polynomial.derivative()).degree() == 0:
            break
    factors, bits = [f for f, _ in polynomial.factor()[1]], 64
    if len(factors) == 1:
        return roots[-1].relation
    while len(factors) > 1:
        ends = algebra.enclose(algebra.to_terms(gamma), bits)
        factors, bits = [f for f in factors if _may_vanish(f, ends)], 2 * bits
    # The multiples of that factor at γ are the relations; the one of least degree in y is wanted.
    vanishing = algebra.one * 0
    for c in reversed(factors[0].coeffs()):
        vanishing = algebra.multiply(vanishing, gamma) + c
    ideal = coordinates([algebra.multiply(vanishing, m) for m in monomials])
    reduced, rank = RationalMatrix([row[::-1] for row in ideal.tolist()]).rref()
    return tuple((k, c) for k, c in zip(basis[::-1], reduced.tolist()[rank - 1], strict=True) if c)


def _may_vanish(polynomial: RationalPolynomial, ends: Bracket) -> bool:
    steepest = RationalPolynomial([abs(c) for c in polynomial.derivative().coeffs()])
    return bool(abs(polynomial(ends[0])) <= (ends[1] - ends[0]) * steepest(max(map(abs, ends))))


def merge(tower: Tower, other: Tower) -> tuple[Tower, list[Any]]:
    """A tower that continues the first and contains the other, and the other's roots in it."""
    if other[: len(tower)] == tower or tower[: len(other)] == other:
        home = field(max(tower, other, key=len))
        return home.roots, [generator(home, i) for i in range(len(other))]
    return _merge(tower, other, limits.value_of("field_degree"))


@lru_cache(maxsize=256)
def _merge(tower: Tower, other: Tower, limit: int) -> tuple[Tower, list[Any]]:
    """`limit` is only part of the cache's key."""
    images: list[Any] = []
    for root in other:
        if isinstance(root, NamedRoot):
            tower, image = _named(tower, root)
        else:
            parts = (math.prod(map(pow, images, powers), start=c) for powers, c in root.radicand)
            home = field(tower)
            tower, image = _radical(tower, home.to_terms(lift(sum(parts), home)[0]), root.index)
        images.append(image)
    return tower, images
