"""The manual's examples run, page by page in one folder, and its references are complete."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import flintsub as fs
from flintsub import strategies

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def shell(command):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = command.replace("\n> ", "\n").replace("scripts/run", "flintsub")
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    return subprocess.run(command, shell=True, env={**os.environ, "PATH": path}, **options).stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_and_links(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {}
    for language, block in re.findall(r"^```(pycon|console)\n(.*?)^```", text, re.M | re.S):
        if language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
            names = test.globs
            continue
        for command, expected in re.findall(
            r"^\$ (.*(?:\n> .*)*)\n((?:(?!\$ ).*\n)*)", block, re.M
        ):
            output = shell(command)
            assert doctest.OutputChecker().check_output(expected, output, FLAGS), (command, output)
    assert all((page.parent / link).exists() for link in re.findall(r"\]\(([\w./-]+)[#)]", text))


def manual(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("module", [fs, fs.catalog, fs.limits, fs.paper, strategies])
def test_every_public_name_is_documented(module):
    for name in module.__all__:
        assert getattr(module, name).__doc__ and re.search(rf"[`.]{name}\b", manual("library")), (
            name
        )


def test_every_flag_and_limit_is_documented(run):
    commands = re.findall(r"^  (\w+)  ", run("--help")[1].partition("Commands:")[2], re.M)
    assert len(commands) == 12
    for command in commands:
        flags = re.findall(r"^  (--[\w-]+)", run(command, "--help")[1], re.M)
        assert flags and all(f"`{word}" in manual("command") for word in [command, *flags])
    assert all(f"| `{k}` | {v:,} |" in manual("limits") for k, v in fs.limits.current().items())


def test_the_table_of_the_paper_names_real_tests():
    source = "".join(
        path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("test_*.py")
    )
    named = re.findall(r"`(test_\w+)`", manual("paper"))
    assert len(named) > 25 and all(f"def {name}(" in source for name in named)
