"""The arithmetic that numbers and polynomials over a field share.

Both are a reduced polynomial in z, the roots and the parameters, over one monic polynomial in the
parameters. A result that is rational goes back to FLINT's own type.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from flintsub import limits
from flintsub.algebra.fields.field import Field, Mpoly, field
from flintsub.algebra.ring import Integer, IntegerPolynomial, Rational, RationalPolynomial

RATIONAL_NUMBERS = (Rational, int, Integer)
RATIONAL_POLYNOMIALS = (RationalPolynomial, IntegerPolynomial)


class Ratio:
    __slots__ = ("bottom", "field", "top")
    __array_ufunc__ = None

    def __init__(self, home: Field, top: Mpoly, bottom: Mpoly) -> None:
        self.field, self.top, self.bottom = home, top, bottom

    @classmethod
    def make(cls, home: Field, top: Mpoly, bottom: Mpoly) -> Any:
        """The value, of FLINT's type if it is rational."""
        raise NotImplementedError

    @classmethod
    def cancelled(cls, home: Field, top: Mpoly, bottom: Mpoly) -> Any:
        if not bottom.is_one() and not (shared := top.gcd(bottom)).is_one():
            top, bottom = top / shared, bottom / shared
        return cls.make(home, top, bottom)

    def __reduce__(self) -> tuple[object, ...]:
        parts = ({tuple(map(int, k)): c for k, c in p.terms()} for p in (self.top, self.bottom))
        return _restore, (type(self), self.field, *parts)

    def _meet(self, other: Any) -> tuple[Any, Field, Mpoly, Mpoly, Mpoly, Mpoly] | None:
        """The type of a result, and both operands in one field."""
        home = self.field
        if isinstance(other, Ratio):
            kind = type(other) if hasattr(other, "degree") else type(self)
            if other.field is home:
                return kind, home, self.top, self.bottom, other.top, other.bottom
            home = join(home, other.field)
            return kind, home, *lift(self, home), *lift(other, home)
        if isinstance(other, RATIONAL_NUMBERS):
            return type(self), home, self.top, self.bottom, home.one * other, home.one
        if isinstance(other, RATIONAL_POLYNOMIALS):
            from flintsub.algebra.fields.polynomial import FieldPolynomial

            return FieldPolynomial, home, self.top, self.bottom, *lift(other, home)
        return None

    def __add__(self, other: Any) -> Any:
        if (met := self._meet(other)) is None:
            return NotImplemented
        kind, home, a, b, c, d = met
        if b == d:
            return kind.cancelled(home, a + c, b)
        shared = b.gcd(d)
        top = home.multiply(a, d / shared) + home.multiply(c, b / shared)
        return (kind.make if shared.is_one() else kind.cancelled)(home, top, b * (d / shared))

    __radd__ = __add__

    def __neg__(self) -> Any:
        return type(self)(self.field, -self.top, self.bottom)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, RATIONAL_NUMBERS):
            if not other:
                return self.make(self.field, self.top * 0, self.field.one)
            return type(self)(self.field, self.top * other, self.bottom)
        if (met := self._meet(other)) is None:
            return NotImplemented
        kind, home, a, b, c, d = met
        return kind.cancelled(home, home.multiply(a, c), b if d.is_one() else home.multiply(b, d))

    def __rmul__(self, other: Any) -> Any:
        return self * other

    def __truediv__(self, other: Any) -> Any:
        return self * (Rational(1) / other)

    def __pow__(self, exponent: int) -> Any:
        if exponent < 0:
            return (1 / self) ** -exponent  # type: ignore[operator]
        if exponent < 2:
            return self if exponent else self * 0 + 1
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __eq__(self, other: object) -> bool:
        if (met := self._meet(other)) is None:
            return NotImplemented
        _, _, a, b, c, d = met
        return bool(a == c if b == d else a * d == c * b)

    def __bool__(self) -> bool:
        return True  # 0 is rational

    @property
    def parameters(self) -> tuple[str, ...]:
        """Those that occur."""
        home = self.field
        if not home.parameters:
            return ()
        tops, bottoms = (home.parameter_powers(p.degrees()) for p in (self.top, self.bottom))
        return tuple(
            p for p, *powers in zip(home.parameters, tops, bottoms, strict=True) if any(powers)
        )

    @property
    def terms(self) -> int:
        return len(self.top) + len(self.bottom) - 1

    def height_bits(self) -> int:
        return max(int(c.height_bits()) for p in (self.top, self.bottom) for c in p.coeffs())


def _restore(kind: type[Ratio], home: Field, top: dict[Any, Any], bottom: dict[Any, Any]) -> Ratio:
    return kind(home, home.context.from_dict(top), home.context.from_dict(bottom))


def join(left: Field, right: Field) -> Field:
    """The field of both."""
    short, long = sorted((left.roots, right.roots), key=len)
    if long[: len(short)] != short:
        from flintsub.algebra.fields.adjoining import merge

        long = merge(left.roots, right.roots)[0]
    names = {*left.parameters, *right.parameters}
    limits.check("parameters", len(names))
    return field(long, tuple(names))


def field_of(values: Iterable[object]) -> Field:
    """The field of some numbers or polynomials."""
    home = field()
    for value in values:
        if isinstance(value, Ratio) and value.field is not home:
            home = join(home, value.field)
    return home


def lift(value: Any, home: Field) -> tuple[Mpoly, Mpoly]:
    """The numerator and denominator of a number or polynomial, in a field that contains it."""
    if isinstance(value, RATIONAL_NUMBERS):
        return home.one * value, home.one
    if isinstance(value, RATIONAL_POLYNOMIALS):
        terms = {(n, *home.no_powers): c for n, c in enumerate(value.coeffs()) if c}
        return home.context.from_dict(terms), home.one
    own: Field = value.field
    if own is home:
        return value.top, value.bottom
    if home.roots[: len(own.roots)] == own.roots and set(own.parameters) <= set(home.parameters):
        return value.top.project_to_context(home.context), value.bottom.project_to_context(
            home.context
        )
    from flintsub.algebra.fields.adjoining import merge

    tower, images = merge(home.roots, own.roots)
    if tower != home.roots:
        raise ArithmeticError("a number cannot be moved to a field that does not contain it")
    variables = home.context.gens()
    point = [home.z, *(lift(image, home)[0] for image in reversed(images))]
    point += [variables[len(tower) + 1 + home.parameters.index(p)] for p in own.parameters]
    top, bottom = (p.compose(*point, ctx=home.context) for p in (value.top, value.bottom))
    return home.reduce(top), bottom


def parameters_of(values: Iterable[object]) -> tuple[str, ...]:
    return tuple(sorted({p for x in values if isinstance(x, Ratio) for p in x.parameters}))
