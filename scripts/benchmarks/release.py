"""Run code on the first release, which git unpacks into a scratch folder."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
COMMIT = "5a6f525"


@contextmanager
def unpacked() -> Iterator[Path]:
    archive = subprocess.check_output(["git", "archive", COMMIT, "flintsub"], cwd=ROOT)
    with (
        tempfile.TemporaryDirectory() as folder,
        tarfile.open(fileobj=io.BytesIO(archive)) as files,
    ):
        files.extractall(folder, filter="data")
        yield Path(folder)


def output(tree: Path, *arguments: str) -> str:
    """What Python prints when it takes the package from that tree."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (tree, HERE)))}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    return subprocess.check_output(
        [sys.executable, *arguments], cwd=tree, env=environment, text=True
    )
