"""Proved exponents. Every time includes the proof and its check by `verify`."""

import statistics
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from measuring import COMMAND, best, peak_megabytes, process, reference, require, row, seconds_row

import flintsub as fs

DAUBECHIES_SECONDS = {"db10": 2, "db15": 6, "db20": 6, "db30": 120}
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
    for entry in reference("daubechies"):
        name, mask = entry["name"], fs.Mask(**entry["mask"])
        seconds, proved = _proved(mask)
        require(abs(proved.lower - entry["holder"]) < 1e-5, f"{name} agrees")
        bounds = f"[{float(proved.lower):.8f}, {float(proved.upper):.8f}]"
        seconds_row(name, seconds, DAUBECHIES_SECONDS.get(name), bounds)
        if proved.upper - proved.lower > WIDTH:
            row("  width", f"{float(proved.upper - proved.lower):.2g}", "1e-6", False)
        if name in ("db30", "db42"):
            with tempfile.TemporaryDirectory() as folder:
                fs.save(mask, path := Path(folder, "mask.json"))
                memory = peak_megabytes(COMMAND, "analyze", path)
                row("  peak memory", f"{memory:.0f} MB", "2 GB", memory < 2000)
                if name == "db42":
                    seconds = process(
                        sys.executable, "-m", "flintsub", "analyze", path, "--timeout", 2
                    )
                    seconds_row("  whole command with --timeout 2", seconds)


def run() -> None:
    _published()
    _smoothed()
    _daubechies()
