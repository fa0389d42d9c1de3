"""The paper's procedures, beside PARI/GP and SymPy."""

import random
import statistics
import tempfile
from fractions import Fraction
from pathlib import Path

import peers
from measuring import COMMAND, best, process, row, seconds_row

import flintsub as fs


def dense_vector_mask(size: int) -> fs.Mask:
    """A mask with no zero pattern to exploit: a spline in a random basis."""
    generator = random.Random(0)
    basis = [[generator.randint(-9, 9) for _ in range(size)] for _ in range(size)]
    spline = fs.catalog.multiple_knot_spline(size + 1, size)
    return fs.Mask(spline.symbol.conjugate(basis), kind="vector")


def _compare(work: str, masks: list[fs.Mask], rounds: int, pari: float, sympy: int = 0) -> None:
    def ours() -> tuple[float, list[fs.Mask]]:
        return best(lambda: [fs.smooth(mask, rounds) for mask in masks], 15)

    def ratio_row(peer: str, theirs: float, target: float) -> None:
        ratio = theirs / ours()[0]  # timed again next to each peer, as a machine's speed drifts
        row(f"  {peer}", f"{theirs:.3g} s, ratio {ratio:.3g}", f"{target}×", ratio >= target)

    seconds, results = ours()
    seconds_row(work, seconds)
    if peers.HAS_PARI:
        ratio_row("PARI/GP", peers.pari(masks[0].kind, masks, rounds, results), pari)
    else:
        row("  PARI/GP", "skipped: install pari-gp")
    if sympy:
        ratio_row("SymPy", peers.sympy_hermite(masks[0], rounds, results[0]), sympy)


def run() -> None:
    cubic, generic = fs.catalog.cubic_hermite(), fs.catalog.merrien("-1/10", "-1/3")
    _compare("100 Hermite rounds, cubic scheme", [cubic], 100, pari=25, sympy=80)
    members = [fs.catalog.merrien(Fraction(-i, 4001), "-1/3") for i in range(1, 1001)]
    _compare("5 rounds on each of 1,000 Merrien masks", members, 5, pari=2.5)
    _compare("20 vector rounds in dimension 8", [dense_vector_mask(8)], 20, pari=4)
    for name, mask in [("cubic scheme", cubic), ("merrien(-1/10,-1/3)", generic)]:
        seconds_row(f"400 Hermite rounds, {name}", best(lambda m=mask: fs.smooth(m, 400), 2)[0], 5)
    times = [process(COMMAND, "smooth", "cubic-hermite") for _ in range(21)]
    seconds_row("flintsub smooth cubic-hermite (median)", statistics.median(times), 0.35)
    with tempfile.TemporaryDirectory() as folder:
        for name, mask in [("cubic", cubic), ("merrien(-1/10,-1/3)", generic)]:
            fs.save(mask, path := Path(folder, "mask.json"))
            times = [process(COMMAND, "smooth", path, "--rounds", 100) for _ in range(5)]
            seconds_row(f"flintsub smooth FILE --rounds 100, {name}", statistics.median(times), 1)
