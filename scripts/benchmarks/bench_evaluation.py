"""Exact samples, and float refinement beside SciPy."""

import tempfile
from collections import deque
from fractions import Fraction
from pathlib import Path

import numpy as np
from measuring import COMMAND, best, process, require, row, seconds_row

import flintsub as fs


def _exact() -> None:
    mask, data = fs.catalog.cubic_hermite(), [(i**3, 3 * i**2) for i in range(17)]
    t = Fraction(333_333, 2**16)
    cases = [
        ("values of a cubic Hermite limit", lambda: fs.limit(mask, data, boundary="open").grid(16)),
        ("pairs (f, f′) by refine", lambda: fs.refine(mask, data, 16)),
        ("2×2 matrices Φ", lambda: fs.limit(mask).grid(19)),
    ]
    x = t / 8
    left_half = ((3 * x**2 - 2 * x**3, x**3 - x**2), (6 * x - 6 * x**2, 3 * x**2 - 2 * x))
    for (name, work), expected in zip(cases, [t**3, (t**3, 3 * t**2), left_half], strict=True):
        seconds, samples = best(work, 3)
        require(samples[333_333] == expected, "the samples are those of the cubic")
        seconds_row(f"{len(samples):,} exact {name}", seconds, 2)
        reading = best(lambda s=samples: deque(s, maxlen=0), 3)[0]
        seconds_row("  and reading every one as mpq", seconds + reading)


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
        ours = best(lambda c=data, n=levels: fs.refine(mask, c, n), 9)[0]
        row("  with an open boundary", f"{ours:.3g} s, ratio {theirs / ours:.3g}")


def _csv() -> None:
    with tempfile.TemporaryDirectory() as folder:
        (data := Path(folder, "data.csv")).write_text(
            "\n".join(f"{i**3},{3 * i**2}" for i in range(17))
        )
        command = [
            COMMAND,
            "refine",
            "cubic-hermite",
            data,
            "--levels",
            16,
            "--out",
            data.with_name("fine.csv"),
        ]
        seconds_row(
            "1,048,577 rows of exact CSV, whole command", min(process(*command) for _ in range(2))
        )


def run() -> None:
    _exact()
    _csv()
    _floats()
