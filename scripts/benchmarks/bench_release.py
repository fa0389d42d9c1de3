"""Rational work beside the first release, in turns. Its search needs the package highspy."""

import importlib.util
import json
import statistics
import tempfile
from pathlib import Path

import random_masks
import release
from measuring import best, row

PROGRAM = """
import flintsub as fs
from fractions import Fraction
from measuring import best, reference
from bench_smoothing import dense_vector_mask
cubic, vector, four = fs.catalog.cubic_hermite(), dense_vector_mask(8), fs.catalog.four_point()
members = [fs.catalog.merrien(Fraction(-i, 4001), "-1/3") for i in range(1, 1001)]
published = [fs.Mask(**entry["mask"]) for entry in reference("regularity")]
print(best(lambda: {}, 5)[0])
"""
LIBRARY = {
    "smoothing_steps, 60 Hermite rounds": "fs.smoothing_steps(cubic, 60)",
    "5 rounds on 1,000 masks": "[fs.smooth(mask, 5) for mask in members]",
    "20 vector rounds": "fs.smooth(vector, 20)",
    "10 compact rounds": "fs.smooth(cubic, 10, compact=True)",
    "exact refinement": "fs.refine(four, list(range(99)), 10)",
    "exact limit values": "[fs.limit(cubic)(Fraction(i, 7)) for i in range(7)]",
    "published exponents": "[fs.regularity(mask) for mask in published]",
}
COMMANDS = [
    "smooth cubic-hermite",
    "show (1+z)^3/4",
    "analyze four-point",
    "family merrien --param lambda=-1/4:-1/16:30 --param mu=-1:0:100 --rounds 5 --out",
]


def _ratio_row(work: str, pairs: list[list[float]]) -> None:
    then, now = map(min, zip(*pairs, strict=True))
    row(work, f"{now:.3g} s, {now / then:.2f} of the release's", "1.1", now <= 1.1 * then)


def _command_seconds(tree: Path, line: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        words = [*line.split(), *[str(Path(folder, "out.jsonl"))] * line.endswith("--out")]
        return best(lambda: release.output(tree, "-m", "flintsub", *words), 1)[0]


def run() -> None:
    if not importlib.util.find_spec("highspy"):
        row("the first release", "skipped: install highspy")
        return
    with release.unpacked() as old:
        trees = (old, release.ROOT)
        for work, code in LIBRARY.items():
            _ratio_row(
                work,
                [
                    [float(release.output(t, "-c", PROGRAM.format(code))) for t in trees]
                    for _ in range(4)
                ],
            )
        for line in COMMANDS:
            _ratio_row(
                line[:40],
                [
                    [_command_seconds(t, line) for t in trees]
                    for _ in range(3 if "--out" in line else 15)
                ],
            )
        seeds = list(random_masks.convergent_seeds(300))
        code = f"import json, random_masks; print(json.dumps(random_masks.sweep({seeds}, 1)))"
        medians = [
            statistics.median(
                s for s, _ in json.loads(release.output(t, "-c", code).splitlines()[-1])
            )
            for t in trees
        ]
        _ratio_row("median of 300 random masks", [medians])
