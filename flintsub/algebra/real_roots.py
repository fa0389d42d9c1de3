"""Count, isolate and narrow the real roots of a rational polynomial, by Sturm's theorem."""

from __future__ import annotations

from itertools import pairwise

from flintsub.algebra.ring import Rational, RationalPolynomial

Bracket = tuple[Rational, Rational]


class Sturm:
    """The distinct real roots of a non-zero polynomial.

    >>> roots = Sturm(RationalPolynomial([0, -2, 0, 1]))
    >>> roots.count(Rational(0), Rational(2)), len(roots.isolate())
    (2, 3)
    """

    def __init__(self, polynomial: RationalPolynomial) -> None:
        self.simple = polynomial // polynomial.gcd(polynomial.derivative())
        self._chain = [self.simple, self.simple.derivative()]
        while self._chain[-1]:
            rest = -(self._chain[-2] % self._chain[-1]).numer()
            self._chain.append(RationalPolynomial(rest, rest.content() or 1))

    def _changes(self, point: Rational) -> int:
        signs = [value > 0 for p in self._chain if (value := p(point))]
        return sum(a != b for a, b in pairwise(signs))

    def count(self, low: Rational, high: Rational) -> int:
        """The number of roots in the closed interval."""
        return self._changes(low) - self._changes(high) + (not self.simple(low))

    def isolate(self) -> list[Bracket]:
        """Rising intervals that hold one root each, and none at their ends."""
        largest = max(abs(c) for c in self.simple.coeffs()) / abs(self.simple.leading_coefficient())
        bound = Rational(2) ** (largest.ceil().bit_length() + 1)
        found, pending = [], [(-bound, bound)]
        while pending:
            low, high = pending.pop()
            if (count := self.count(low, high)) == 1:
                found.append((low, high))
            elif count:
                middle = (low + high) / 2
                while not self.simple(middle):
                    middle = (low + middle) / 2
                pending += [(middle, high), (low, middle)]
        return found


def narrow(polynomial: RationalPolynomial, bracket: Bracket, bits: int) -> Bracket:
    """A bracket of width at most 2^−bits round the only root in `bracket`, which is simple."""
    low, high = bracket
    for end in bracket:
        if not polynomial(end):
            return end, end
    rising, slope, wanted = polynomial(high) > 0, polynomial.derivative(), Rational(2) ** -bits
    while (width := high - low) > wanted:
        probes = [middle := (low + high) / 2]
        if width < Rational(1, 2**16) and (steepness := slope(middle)):
            # Newton's step only proposes points; their signs decide.
            known = width.q.bit_length() - width.p.bit_length()
            unit = Rational(2) ** -min(3 * known // 2, bits + 2)
            guess = ((middle - polynomial(middle) / steepness) / unit).floor() * unit
            probes = [guess - unit, guess + 2 * unit, middle]
        for point in probes:
            if low < point < high:
                low, high = (low, point) if (polynomial(point) > 0) == rising else (point, high)
    return low, high
