"""Radii that are hard to close. Every time includes the proof and its check by `verify`."""

import statistics

import random_masks
from measuring import best, reference, require, row, seconds_row

import flintsub as fs

_SWEEP_TIMEOUT = 7  # the search gives up its aim after three quarters of this, so not before 5 s


def _closing_row(name: str, mask: fs.Mask, most: float | None) -> fs.Verification:
    seconds, proved = best(lambda: fs.verify(fs.regularity(mask).certificate()), 1)
    width = float(proved.upper - proved.lower)
    row(
        name,
        f"{seconds:.3g} s, width {width:.1g}",
        f"{most} s" if most else "",
        width <= 1e-6 and seconds <= (most or seconds),
    )
    return proved


def run() -> None:
    fs.regularity(fs.catalog.four_point("1/10"))  # loads the modules
    for entry in reference("hard"):
        proved, (low, high) = (
            _closing_row(entry["name"], fs.parse(entry["mask"]), entry["seconds"]),
            entry["holder_within"],
        )
        require(proved.lower <= high and low <= proved.upper, f"{entry['name']} agrees")
    _closing_row("four-point(0.0625001)", fs.catalog.four_point("0.0625001"), None)
    for entry in reference("matrices"):
        seconds, proved = best(
            lambda e=entry: fs.verify(fs.joint_spectral_radius(e["matrices"]).certificate()), 1
        )
        require(proved.upper - proved.lower <= 1e-6, f"{entry['name']} closes")
        seconds_row(entry["name"], seconds, 10)
    results = random_masks.sweep(list(random_masks.convergent_seeds(300)), _SWEEP_TIMEOUT)
    closed = sum(seconds <= 5 and width <= 1e-6 for seconds, width in results)
    row("300 random convergent masks, closed within 5 s", str(closed), "297", closed >= 297)
    seconds_row("  median", statistics.median(seconds for seconds, _ in results))
