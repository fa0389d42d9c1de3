"""The command as a process: streams, files, deadlines and memory."""

import json
import os
import subprocess
import sys

import pytest

import flintsub as fs

COMMAND = f"{sys.executable} -m flintsub"


@pytest.fixture
def shell(tmp_path):
    def run(line):
        return subprocess.run(
            ["bash", "-c", line.replace("flintsub", COMMAND)],
            cwd=tmp_path,
            capture_output=True,
            timeout=120,
        )

    return run


def test_standard_output_as_a_file_keeps_the_log(shell, tmp_path):
    shell("echo old > log; flintsub show chaikin --out /dev/stdout >> log")
    old, _, new = (tmp_path / "log").read_text().partition("\n")
    assert old == "old" and json.loads(new)["coefficients"] == ["1/4", "3/4", "3/4", "1/4"]


def test_a_read_only_file_stays(run, tmp_path):
    (path := tmp_path / "mask.json").write_text("old")
    path.chmod(0o444)
    assert "read-only" in run("show", "chaikin", "--out", path)[2] and path.read_text() == "old"


def test_a_replaced_file_keeps_its_mode_and_owner(run, tmp_path):
    (path := tmp_path / "mask.json").write_text("old")
    path.chmod(0o640)
    if not os.getuid():
        os.chown(path, 1234, 1234)
    before = path.stat()
    run("show", "chaikin", "--out", path)
    assert fs.load(path) and (path.stat().st_mode, path.stat().st_uid) == (
        before.st_mode,
        before.st_uid,
    )


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("flintsub show chaikin >&-", 2, b"closed"),
        ("flintsub show - <&-", 2, b"closed"),
        ("flintsub show nothing 2>&-", 2, b""),
        ("ln -s a b; ln -s b a; flintsub show chaikin --out a", 2, b"symbolic links"),
        ("set -o pipefail; flintsub show 'bspline(900)' | head -c1", 141, b""),
        ("ulimit -v 2000000; seq 6 | flintsub refine bspline - --levels 22", 2, b"memory_bytes"),
        ("flintsub smooth 'bspline(3,256)' --rounds 40", 2, b"length=10000"),
    ],
)
def test_failures_are_named(shell, line, status, message):
    result = shell(line)
    assert (
        result.returncode == status
        and message in result.stderr
        and b"internal" not in result.stderr
    )


def test_a_timeout_ends_exact_work_too(shell):
    """Without the interruption this would run for far longer than the fixture waits."""
    result = shell("flintsub analyze 'hermite-spline(64)' --timeout 0.5 --json")
    assert result.returncode == 0 and json.loads(result.stdout)["convergent"] is None


def test_a_console_without_greek(shell):
    output = shell("PYTHONIOENCODING=cp1252 flintsub smooth 'merrien(lambda,mu)'").stdout.decode(
        "cp1252"
    )
    rows = [line for line in output.splitlines() if line.endswith("]") and "A[" in line]
    assert "phi" in output and "\\u" not in output and len(set(map(len, rows))) <= 1


def test_no_repeated_option_is_dropped_silently(run):
    assert (
        run("eval", "bspline(1)", "--at", "1/2", "--at", "1/4")[1] == "φ(1/2) = 1/2\nφ(1/4) = 3/4\n"
    )
    assert "--rounds is given twice" in run("smooth", "haar", "--rounds", 1, "--rounds", 2)[2]
