"""Exact samples, and float refinement beside SciPy."""

from fractions import Fraction

import numpy as np
from measuring import best, require, row, seconds_row

import flintsub as fs


def _exact() -> None:
    mask, data = fs.catalog.cubic_hermite(), [(i**3, 3 * i**2) for i in range(17)]
    t = Fraction(333_333, 2**16)
    seconds, samples = best(lambda: fs.limit(mask, data, boundary="open").grid(16), 3)
    require(samples[333_333] == t**3, "the limit reproduces a cubic")
    seconds_row(f"{len(samples):,} exact values of a cubic Hermite limit", seconds, 2)
    seconds, samples = best(lambda: fs.refine(mask, data, 16), 3)
    require(samples[333_333] == (t**3, 3 * t**2), "refinement reproduces a cubic")
    seconds_row("  as many pairs (f, f′), by refine", seconds, 2)
    seconds, samples = best(lambda: fs.limit(mask).grid(19), 3)
    require(samples[3 * 2**18][0] == (Fraction(1, 2), Fraction(1, 8)), "Φ(1/2) is right")
    seconds_row("  as many 2×2 matrices Φ", seconds, 2)


def _floats() -> None:
    try:
        from scipy.signal import upfirdn
    except ImportError:
        row("scipy.signal.upfirdn", "skipped: install scipy")
        return
    mask = fs.catalog.four_point()
    taps = np.array(mask.coefficients, float)
    for count, levels in [(10**6, 3), (1000, 10), (10, 17)]:
        data = np.random.default_rng(0).normal(size=count)

        def by_scipy(values: np.ndarray = data, levels: int = levels) -> np.ndarray:
            for _ in range(levels):
                values = upfirdn(taps, values, 2)
            return values

        ours, result = best(lambda c=data, n=levels: fs.refine(mask, c, n, boundary="zero"), 9)
        theirs, expected = best(by_scipy, 9)
        require(np.allclose(result.values, expected, rtol=0, atol=1e-12), "upfirdn agrees")
        work = f"floats, {count:,} points × {levels} levels, against upfirdn"
        row(work, f"{ours:.3g} s, ratio {theirs / ours:.3g}", "1×", ours <= theirs)


def run() -> None:
    _exact()
    _floats()
