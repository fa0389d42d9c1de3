"""The same smoothing on PARI/GP and on SymPy's sparse polynomials, checked against flintsub."""

import math
import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from measuring import best, require

import flintsub as fs

HAS_PARI = shutil.which("gp") is not None


def _columns(mask: fs.Mask, top: int) -> list[list[Any]]:
    """Each entry's coefficients, from the highest power of x = 1/z down to z^top."""
    blocks = [mask[i] for i in range(mask.start, top + 1)]
    size = range(mask.dimension)
    return [[block[i][j] for block in blocks] for i in size for j in size]


def _gp(mask: fs.Mask, top: int) -> str:
    entries = [f"Pol([{','.join(map(str, column))}])" for column in _columns(mask, top)]
    size = 4 if mask.kind == "hermite" else mask.dimension
    return f"[{';'.join(','.join(entries[i : i + size]) for i in range(0, len(entries), size))}]"


def pari(kind: str, masks: list[fs.Mask], rounds: int, expected: list[fs.Mask]) -> float:
    """The seconds inside PARI/GP, without its start or the parsing of the masks."""
    top = masks[0].support[1]
    given, wanted = (",".join(_gp(mask, top) for mask in side) for side in (masks, expected))
    procedure, given = (
        {"vector": "vectors"}.get(kind, kind),
        given.replace("lambda", "l").replace("mu", "m"),
    )
    script = Path(__file__).with_name("peers.gp").read_text()
    script += f"compare({procedure}, [{given}], {rounds}, [{wanted}]);\n"
    output = subprocess.check_output(
        ["gp", "-q", "-f", "-s", "2000000000"], input=script, text=True
    )
    seconds, equal = output.split()
    require(equal == "1", "PARI/GP gets the same masks")
    return float(seconds)


def _round(symbol: list[Any], t: Any, q: Any, x: Any) -> list[Any]:
    """Twice the Hermite round, times q², for ζ = t/q."""
    (a, b, c, d), y, u = symbol, x**2 - 1, q - t
    tt, tu, uu, tq, uq = t * t, t * u, u * u, t * q, u * q
    c11 = b * (x**3 * tu + x**2 * tt + x * (tt - q * q) - (tt + tq))
    c11 += a * (x * tu + tt) - d * (y * tu - uq) - c * tu
    c12 = b * (x**3 * uu + (x**2 + x) * tu + tt) + a * (x * uu + tu) - d * (y * uu + uq) - c * uu
    c21 = b * ((x**2 + x) * (tq + tt) - x**3 * tt - (t + q) ** 2)
    c21 += a * (-x * tt + (tq + tt)) + d * (y * tt - tq) + c * tt
    c22 = b * (x**2 * (q * q - tt) - x**3 * tu - x * tt + (tt + tq))
    c22 += a * (-x * tu + (uq + tu)) + d * (y * tu + tq) + c * tu
    return [c11 * (x + 1), c12.quo(x - 1), c21 * y, c22]


def sympy_hermite(mask: fs.Mask, rounds: int, expected: fs.Mask) -> float:
    # On FLINT's number types SymPy 1.14 is slower here, and its result was not the same.
    os.environ["SYMPY_GROUND_TYPES"] = "gmpy"
    import sympy

    rationals, _ = sympy.ring("x", sympy.QQ)
    integers, n = sympy.ring("x", sympy.ZZ)
    top = mask.support[1]
    given, wanted = ([rationals.from_list(c) for c in _columns(m, top)] for m in (mask, expected))

    def on_integers() -> list[Any]:
        bottom = math.lcm(*(int(c.denominator) for p in given for c in p.values()))
        symbol = [(p * bottom).set_ring(integers) for p in given]
        for _ in range(rounds):
            zeta = 1 + sympy.QQ(sum(symbol[1].values()), 2 * bottom - sum(symbol[3].values()))
            symbol = _round(symbol, zeta.numerator, zeta.denominator, n)
            shared = bottom = 2 * bottom * zeta.denominator**2
            for p in symbol:
                shared = sympy.ZZ.gcd(shared, p.content())
            symbol, bottom = [p.quo_ground(shared) for p in symbol], bottom // shared
        return [p.set_ring(rationals) / bottom for p in symbol]

    seconds, result = best(on_integers, 2)
    require(result == wanted, "SymPy gets the same mask")
    return seconds


def sympy_family(rounds: int, expected: fs.Mask) -> float:
    """Merrien's family on sparse polynomials in x, λ and μ. One member checks the result."""
    os.environ["SYMPY_GROUND_TYPES"] = "gmpy"
    import sympy

    below, _ = sympy.ring("m", sympy.ZZ)
    ring, x, _ = sympy.ring("x,l", below)
    given = [
        sum(ring(fs.to_sympy(c * 8)) * x**n for n, c in enumerate(column[::-1]))
        for column in _columns(fs.catalog.merrien("l", "m"), 1)
    ]

    def shared_factor(divisor: Any, values: list[Any]) -> Any:
        for c in (c for p in values for c in p.values()):
            divisor = divisor.gcd(c) if c % divisor else divisor
        return divisor

    def smooth() -> tuple[list[Any], Any]:
        symbol, bottom = given, below(8)
        for _ in range(rounds):
            gap = 2 * bottom - symbol[3].subs(x, 1)
            t = gap + symbol[1].subs(x, 1)
            common = shared_factor(gap.LC, [t])
            q = gap.LC.quo(common)
            symbol, bottom = _round(symbol, t.quo_ground(common), ring(q), x), 2 * bottom * q**2
            common = shared_factor(bottom, symbol)
            symbol, bottom = [p.quo_ground(common) for p in symbol], bottom.quo(common)
        return symbol, bottom

    seconds, (symbol, bottom) = best(smooth, 1)
    point = dict(zip(sympy.symbols("x l m"), sympy.S(["2", "-1/10", "-1/3"]), strict=True))
    wanted = [sympy.Rational(str(2 * value)) for line in expected.symbol("1/2") for value in line]
    found = [p.as_expr().xreplace(point) / bottom.as_expr().subs(point) for p in symbol]
    require(found == wanted, "SymPy gets the same family")
    return seconds
