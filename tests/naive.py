"""Slow, obvious implementations on `Fraction`s and SymPy, used as oracles."""

import json
from fractions import Fraction
from pathlib import Path

import sympy

import flintsub as fs

TESTS = Path(__file__).parent
DATA = TESTS / "data"
z = sympy.Symbol("z")
FIELD, Z = sympy.field("z", sympy.QQ)


def reference(name):
    return json.loads((DATA / f"{name}.json").read_text(encoding="utf-8"))


def mask_of(entry):
    return fs.parse(json.dumps(entry["mask"]))


def fault(name):
    return fs.load(DATA / "faults" / f"{name}.json")


def by_name(entry):
    return entry["name"]


def fraction(value):
    return Fraction(int(value.numerator), int(value.denominator))


def blocks(mask):
    first, last = mask.support
    return {
        i: [[fraction(x) for x in row] for row in mask.symbol[i]] for i in range(first, last + 1)
    }


def subdivide(mask, data):
    """One step on {index: vector}, with zeros elsewhere."""
    result = {}
    for offset, block in blocks(mask).items():
        for j, vector in data.items():
            old = result.get(offset + mask.arity * j, [0] * len(block))
            result[offset + mask.arity * j] = [
                total + sum(a * x for a, x in zip(row, vector, strict=True))
                for total, row in zip(old, block, strict=True)
            ]
    return result


def matrix(rows):
    return sympy.Matrix([[sympy.Rational(str(x)) for x in row] for row in rows])


def expression(symbol):
    first, last = symbol.support
    return sum(
        (matrix(symbol[i]) * z**i for i in range(first, last + 1)), sympy.zeros(*symbol.shape)
    )


def entries(mask):
    """The symbol as rational functions, which are much faster than expressions."""
    size = range(mask.dimension)
    table = blocks(mask).items()
    return [
        [
            sum(Z**k * sympy.QQ(b[i][j].numerator, b[i][j].denominator) for k, b in table)
            for j in size
        ]
        for i in size
    ]


def at_one(function):
    return function.numer(1) / function.denom(1)


def closed_form(a):
    """The paper's formula for one Hermite round, and its ζ."""
    (a11, a12), (a21, a22) = a
    t, x = 1 + at_one(a12) / (2 - at_one(a22)), 1 / Z
    c11 = (
        a12 * (x**3 * (t - t**2) + x**2 * t**2 + x * (t**2 - 1) - (t**2 + t))
        + a11 * ((x - 1) * t * (1 - t) + t)
        + a22 * ((x**2 - 1) * t - 1) * (t - 1)
        + a21 * (t**2 - t)
    )
    c12 = (
        a12 * (x**3 * (1 - t) ** 2 + (x**2 + x) * t * (1 - t) + t**2)
        + a22 * (-(x**2 - 1) * (1 - t) ** 2 + t - 1)
        + a11 * ((x - 1) * (1 - t) ** 2 + 1 - t)
        - a21 * (1 - t) ** 2
    )
    c21 = (
        a12 * (-(x**3) * t**2 + (x**2 + x) * (t + t**2) - (t + 1) ** 2)
        + a11 * t * (1 - (x - 1) * t)
        + a22 * t * ((x**2 - 1) * t - 1)
        + a21 * t**2
    )
    c22 = (
        a12 * (x**3 * (t**2 - t) + x**2 * (1 - t**2) - x * t**2 + (t**2 + t))
        + a11 * (1 - t) * (1 - (x - 1) * t)
        + a22 * t * ((x**2 - 1) * (1 - t) + 1)
        + a21 * (t - t**2)
    )
    return [[(x + 1) * c11 / 2, c12 / (x - 1) / 2], [(x**2 - 1) * c21 / 2, c22 / 2]], t


def closed_form_for_zeta_one(a):
    (a11, a12), (a21, a22) = a
    x = 1 / Z
    c21 = a21 - a11 * (x - 2) + a22 * (x**2 - 2) - a12 * (x - 2) * (x**2 - 2)
    return [
        [(x + 1) * ((x**2 - 2) * a12 + a11) / 2, a12 / (x - 1) / 2],
        [(x**2 - 1) * c21 / 2, (a22 - (x - 2) * a12) / 2],
    ]


def conjugated(mask, basis):
    return fs.Mask(mask.symbol.conjugate(basis), kind=mask.kind, arity=mask.arity)


def vector_round(mask):
    """The paper's five steps, with SymPy's canonical transformation."""
    shifted = matrix(mask.symbol(1)) / mask.arity - sympy.eye(mask.dimension)
    fixed = shifted.nullspace()
    basis = sympy.Matrix.hstack(*fixed, *shifted.columnspace())
    return conjugated(fs.paper.integrated(conjugated(mask, basis), len(fixed)), basis.inv())
