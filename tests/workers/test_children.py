"""Worker processes in surroundings that are not tidy."""

import errno
import subprocess
import sys
from pathlib import Path

import portalocker
import pytest

import flintsub as fs
from flintsub import catalog

JOB = ["family", "four-point", "--param", "w=0,1/16", "--jobs", "2", "--out", "r.jsonl"]


def statuses():
    return [member.status for member in fs.read_family("r.jsonl")]


def test_modules_in_the_current_folder_are_not_run(tmp_path):
    for name in ("json", "pickle", "struct"):
        (tmp_path / f"{name}.py").write_text("open('ran', 'w')")
    subprocess.run([Path(sys.executable).with_name("flintsub"), *JOB], cwd=tmp_path, check=True)
    assert not (tmp_path / "ran").exists()


def start_up(code, tmp_path, monkeypatch):
    (folder := tmp_path / "site").mkdir()
    (folder / "sitecustomize.py").write_text(code)
    monkeypatch.setenv("PYTHONPATH", str(folder))


def test_a_start_up_that_prints(run, tmp_path, monkeypatch):
    start_up("print('Welcome', flush=True)", tmp_path, monkeypatch)
    assert run(*JOB)[0] == 0 and statuses() == ["done", "done"]


def test_a_start_up_that_fails_shows_why(run, tmp_path, monkeypatch):
    start_up("import os; os.write(2, b'no licence'); os._exit(3)", tmp_path, monkeypatch)
    status, _, errors = run(*JOB)
    assert status and "no licence" in errors


def test_a_raised_limit_redoes_its_refusals(run):
    job = ["family", "bspline", "--param", "degree=1,9,2", "--out", "r.jsonl", "--jobs", 1]
    run(*job, "--limit", "length=8")
    assert statuses() == ["done", "refused", "done"]
    run(*job)
    assert statuses() == ["done"] * 3


def test_a_file_system_without_locks_is_named(run, monkeypatch):
    def refuse(*_):
        raise portalocker.LockException(OSError(errno.ENOLCK, "No locks available"))

    monkeypatch.setattr(portalocker, "lock", refuse)
    errors = run(*JOB)[2]
    assert "No locks available" in errors and "another run" not in errors


@pytest.mark.filterwarnings("ignore")
def test_a_cluster_without_workers_says_so_and_its_loss_is_one_line(tmp_path):
    from distributed import LocalCluster

    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as cluster:
        command = [
            sys.executable,
            "-m",
            "flintsub",
            *JOB[:4],
            *JOB[6:],
            "--scheduler",
            cluster.scheduler_address,
        ]
        child = subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True)
        assert "no workers" in child.stderr.readline()
    rest = child.communicate(timeout=100)[1]
    assert child.returncode and "Traceback" not in rest and len(rest.splitlines()) == 1


def test_families_of_masks_with_roots_and_parameters(run):
    fs.save(catalog.merrien("-sqrt(2)/10", "mu"), "family.json")
    assert (
        run(
            "family",
            "family.json",
            "--param",
            "mu=-1/2,-sqrt(3)/4",
            "--analyze",
            "--out",
            "r.jsonl",
        )[0]
        == 0
    )
    assert [m.masks[0] for m in fs.read_family("r.jsonl")] == [
        fs.smooth(catalog.merrien("-sqrt(2)/10", mu)) for mu in ("-1/2", "-sqrt(3)/4")
    ]
