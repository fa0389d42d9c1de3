"""Compact smoothing: lengths, time and the size of the numbers."""

from measuring import best, reference, row, seconds_row

import flintsub as fs


def digits(mask: fs.Mask) -> int:
    numbers = (x for block in mask.coefficients for line in block for x in line)
    return max(len(str(max(abs(x.numerator), x.denominator))) for x in numbers)


def run() -> None:
    for entry in reference("compact"):
        steps = fs.smoothing_steps(fs.Mask(**entry["mask"]), 8, compact=True)
        lengths, most = [len(step.mask) for step in steps], entry["length_reached"]
        met = all(a <= b for a, b in zip(lengths, most, strict=True))
        row(f"lengths, {entry['name']}", str(lengths), str(most), met)
    for name, rounds, most in [("cubic-hermite", 50, 5), ("merrien(-1/10,-1/3)", 50, None)]:
        mask = fs.catalog.get(name)
        seconds, result = best(lambda m=mask, n=rounds: fs.smooth(m, n, compact=True), 3)
        paper = fs.smooth(mask, rounds)
        seconds_row(f"{rounds} compact rounds, {name}", seconds, most)
        row("  length", f"{len(result)} (paper: {len(paper)})", "30", len(result) <= 30)
        row("  digits of the longest integer", f"{digits(result)} (paper: {digits(paper)})")
