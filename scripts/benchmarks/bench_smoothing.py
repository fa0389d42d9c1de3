"""The paper's procedures, beside PARI/GP and SymPy."""

import importlib.util
import random
import statistics
import tempfile
from fractions import Fraction
from pathlib import Path

import peers
from measuring import COMMAND, best, process, row, seconds_row

import flintsub as fs

RINGS = ("rational", "integer")


def dense_vector_mask(size: int) -> fs.Mask:
    """A mask with no zero pattern to exploit: a spline in a random basis."""
    generator = random.Random(0)
    basis = [[generator.randint(-9, 9) for _ in range(size)] for _ in range(size)]
    spline = fs.catalog.multiple_knot_spline(size + 1, size)
    return fs.Mask(spline.symbol.conjugate(basis), kind="vector")


def _compare(work: str, masks: list[fs.Mask], rounds: int, pari: int, sympy: int = 0) -> None:
    def ours() -> tuple[float, list[fs.Mask]]:
        return best(lambda: [fs.smooth(mask, rounds) for mask in masks], 15)

    def ratio_row(peer: str, ring: str, theirs: float, target: int) -> None:
        ratio = theirs / ours()[0]  # timed again next to each peer, as a machine's speed drifts
        measured = f"{theirs:.3g} s, ratio {ratio:.3g}"
        row(f"  {peer}, {ring} polynomials", measured, f"{target}×", ratio >= target)

    seconds, results = ours()
    seconds_row(work, seconds)
    if not peers.HAS_PARI:
        row("  PARI/GP", "skipped: install pari-gp")
    for ring in RINGS * peers.HAS_PARI:
        ratio_row("PARI/GP", ring, peers.pari(ring, masks, rounds, results), pari)
    if sympy and not importlib.util.find_spec("sympy"):
        row("  SymPy", "skipped: install sympy")
    elif sympy:
        for ring in RINGS:
            ratio_row("SymPy", ring, peers.sympy_hermite(ring, masks[0], rounds, results[0]), sympy)


def run() -> None:
    cubic, generic = fs.catalog.cubic_hermite(), fs.catalog.merrien("-1/10", "-1/3")
    _compare("100 Hermite rounds, cubic scheme", [cubic], 100, pari=30, sympy=80)
    members = [fs.catalog.merrien(Fraction(-i, 4001), "-1/3") for i in range(1, 1001)]
    _compare("5 rounds on each of 1,000 Merrien masks", members, 5, pari=2)
    _compare("20 vector rounds in dimension 8", [dense_vector_mask(8)], 20, pari=10)
    seconds_row("400 Hermite rounds, cubic scheme", best(lambda: fs.smooth(cubic, 400), 3)[0], 5)
    seconds_row(
        "400 Hermite rounds, merrien(-1/10,-1/3)", best(lambda: fs.smooth(generic, 400), 1)[0]
    )
    times = [process(COMMAND, "smooth", "cubic-hermite") for _ in range(21)]
    seconds_row("flintsub smooth cubic-hermite (median)", statistics.median(times), 0.35)
    with tempfile.TemporaryDirectory() as folder:
        for name, mask in [("cubic", cubic), ("merrien(-1/10,-1/3)", generic)]:
            fs.save(mask, path := Path(folder, "mask.json"))
            times = [process(COMMAND, "smooth", path, "--rounds", 100) for _ in range(5)]
            seconds_row(f"flintsub smooth FILE --rounds 100, {name}", statistics.median(times), 1)
