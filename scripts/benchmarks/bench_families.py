"""Merrien's family through the whole command, with 5 rounds written per member."""

import filecmp
import tempfile
from pathlib import Path

from measuring import COMMAND, peak_megabytes, process, require, row, seconds_row


def _command(path: Path, members: int, jobs: int) -> list[object]:
    path.unlink(missing_ok=True)
    grid = ["--param", f"lambda=-1/4:-1/16:{members // 100}", "--param", "mu=-1:0:100"]
    return [COMMAND, "family", "merrien", *grid, "--rounds", 5, "--jobs", jobs, "--out", path]


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = {jobs: Path(folder, f"{jobs}.jsonl") for jobs in (1, 2)}
        for members, repeats in [(10_000, 5), (100_000, 1)]:
            runs = [
                [process(*_command(paths[n], members, n)) for n in paths] for _ in range(repeats)
            ]
            one, two = map(min, zip(*runs, strict=True))
            require(filecmp.cmp(*paths.values(), shallow=False), "the files are the same")
            seconds_row(f"{members:,} members, two workers", two, members / 1000)
            row("  speed-up over one worker", f"{one / two:.2f}", "1.7", one >= 1.7 * two)
            memory = peak_megabytes(*_command(paths[2], members, 2))
            row("  peak memory of all processes", f"{memory:.0f} MB", "300 MB", memory < 300)
