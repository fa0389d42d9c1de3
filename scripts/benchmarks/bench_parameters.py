"""Merrien's family with both parameters free, beside PARI/GP and SymPy."""

import peers
from measuring import best, row, seconds_row

import flintsub as fs


def run() -> None:
    family = fs.catalog.merrien("lambda", "mu")
    seconds = best(lambda: fs.smooth(family, 10))[0]
    seconds_row("10 rounds of merrien(lambda,mu)", seconds)
    member = fs.smooth(fs.catalog.merrien("-1/10", "-1/3"), 10)
    if peers.HAS_PARI:
        theirs = peers.pari("family", [family], 10, [member])
        row(
            "  PARI/GP",
            f"{theirs:.3g} s, ratio {theirs / seconds:.3g}",
            "20×",
            theirs >= 20 * seconds,
        )
    theirs = peers.sympy_family(10, member)
    row("  SymPy", f"{theirs:.3g} s, ratio {theirs / seconds:.3g}")
    seconds_row("20 rounds", best(lambda: fs.smooth(family, 20), 3)[0], 2)
    seconds_row("2 compact rounds", best(lambda: fs.smooth(family, 2, compact=True), 3)[0])
