"""Merrien's family through the whole command, with 5 rounds written per member."""

import filecmp
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import COMMAND, best, peak_megabytes, process, require, row, seconds_row


def _command(path: Path, members: int, jobs: int) -> list[object]:
    path.unlink(missing_ok=True)
    grid = ["--param", f"lambda=-1/4:-1/16:{members // 100}", "--param", "mu=-1:0:100"]
    return [COMMAND, "family", "merrien", *grid, "--rounds", 5, "--jobs", jobs, "--out", path]


def _machine_speed_up() -> float:
    """What two processes gain over one on a plain loop: the most that two workers can."""
    loop = [sys.executable, "-c", "sum(i * i for i in range(20_000_000))"]

    def together(count: int) -> list[int]:
        return [running.wait() for running in [subprocess.Popen(loop) for _ in range(count)]]

    return 2 * best(lambda: together(1), 3)[0] / best(lambda: together(2), 3)[0]


def run() -> None:
    row("this machine's speed-up on a plain loop", f"{_machine_speed_up():.2f}")
    with tempfile.TemporaryDirectory() as folder:
        paths = {jobs: Path(folder, f"{jobs}.jsonl") for jobs in (1, 2)}
        for members, repeats in [(10_000, 5), (100_000, 2)]:
            runs = [
                [process(*_command(paths[n], members, n)) for n in paths] for _ in range(repeats)
            ]
            one, two = map(min, zip(*runs, strict=True))
            require(filecmp.cmp(*paths.values(), shallow=False), "the files are the same")
            seconds_row(f"{members:,} members, two workers", two, members / 1000)
            row("  speed-up over one worker", f"{one / two:.2f}", "1.7", one >= 1.7 * two)
            memory = peak_megabytes(*_command(paths[2], members, 2))
            row("  peak memory of all processes", f"{memory:.0f} MB", "300 MB", memory < 300)
