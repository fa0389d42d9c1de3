"""Proved exponents. Every time includes the proof and its check by `verify`."""

import statistics
from fractions import Fraction

from measuring import COMMAND, best, peak_megabytes, process, reference, require, row, seconds_row

import flintsub as fs

WIDTH = Fraction(1, 10**6)


def _proved(mask: fs.Mask) -> tuple[float, fs.Verification]:
    return best(lambda: fs.verify(fs.regularity(mask).certificate()), 1)


def _published() -> None:
    times, wide = [], []
    for entry in reference("regularity"):
        seconds, proved = _proved(fs.Mask(**entry["mask"]))
        low, high = entry["holder_within"]
        require(
            proved.upper >= low - 1e-4 and proved.lower <= high + 1e-4, f"{entry['name']} agrees"
        )
        times.append(seconds)
        wide += [entry["name"]] * (proved.upper - proved.lower > WIDTH)
    seconds_row(f"{len(times)} published masks, median", statistics.median(times), 1)
    seconds_row("  slowest", max(times), 30)
    row("  wider than 1e-6", ", ".join(wide) or "none", "none", not wide)


def _smoothed() -> None:
    for name in ("double-knot", "cubic-hermite", "de-rham"):
        mask, times = fs.catalog.get(name), []
        before = _proved(mask)[1]
        for rounds, step in enumerate(fs.smoothing_steps(mask, 10), 1):
            seconds, after = _proved(step.mask)
            gap = max(after.upper - before.lower - rounds, before.upper + rounds - after.lower)
            require(gap <= WIDTH, f"round {rounds} of {name} gains exactly {rounds}")
            times.append(seconds)
        seconds_row(f"{name} after 1 to 10 rounds, slowest", max(times))


def _daubechies() -> None:
    published, times = {e["name"]: e["holder"] for e in reference("daubechies")}, {}
    for name in (f"db{order}" for order in range(2, 43)):
        times[name], proved = best(lambda n=name: _proved(fs.catalog.get(n))[1], 1)
        require(abs(proved.lower - published.get(name, proved.lower)) < 1e-5, f"{name} agrees")
        if proved.upper - proved.lower > WIDTH:
            row(f"  width of {name}", f"{float(proved.upper - proved.lower):.2g}", "1e-6", False)
    seconds_row("db2 to db42, median", statistics.median(times.values()))
    seconds_row("  slowest", max(times.values()), 10, max(times, key=times.__getitem__))
    row("  peak memory of analyze db42", f"{peak_megabytes(COMMAND, 'analyze', 'db42'):.0f} MB")
    seconds_row(
        "  whole command with --timeout 2", process(COMMAND, "analyze", "db42", "--timeout", 2), 3
    )


def _roots_and_decimals() -> None:
    times = [_proved(fs.parse(entry["mask"]))[0] for entry in reference("algebraic")]
    seconds_row(f"{len(times)} masks with roots, slowest", max(times), 2)
    taps = [float(x) / 2**0.5 for x in fs.catalog.daubechies(38).coefficients]
    seconds, moved = best(lambda: fs.parse(taps, rounded=True), 3)
    require(moved.rounding.sum_rule_order == 38, "db38 gets its sum rules")
    seconds_row("from the doubles of db38 to exact sum rules", seconds, 1)


def run() -> None:
    _published()
    _smoothed()
    _roots_and_decimals()
    _daubechies()
