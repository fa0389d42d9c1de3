"""The results file as a journal: lines are appended in order, and only whole ones count."""

from __future__ import annotations

import os
import time
from collections.abc import Iterator
from contextlib import suppress

from flintsub import limits
from flintsub.errors import InputError, excerpt
from flintsub.families.job import Job
from flintsub.formats import files

_SYNC_SECONDS = 5


class ResultsFile:
    """Locked while open. `done` counts the members that an earlier run left in it."""

    def __init__(self, path: files.PathLike, job: Job) -> None:
        import portalocker

        self._path, self._name = files.require_path(path), excerpt(path, 200)
        files.require_writable(path)
        if self._path.exists() and not self._path.is_file():
            raise InputError(f"the results must go to a regular file, and {self._name} is not one")
        with files.explained("write", path):
            self._file = self._path.open("ab", buffering=0)
        try:
            try:
                portalocker.lock(self._file, portalocker.LOCK_EX | portalocker.LOCK_NB)
            except portalocker.LockException:
                raise InputError(f"another run is writing {self._name}") from None
            with files.explained("write", path):
                self.done, self._end = self._survey(job)
                self._file.truncate(self._end)
        except BaseException:
            self._file.close()
            raise
        self._synced = time.monotonic()

    def lines(self) -> Iterator[bytes]:
        most = limits.current()["file_bytes"]
        with files.explained("read", self._path), self._path.open("rb") as stream:
            while line := stream.readline(most + 1):
                limits.check("file_bytes", len(line))
                yield line

    def _survey(self, job: Job) -> tuple[int, int]:
        done = end = 0
        for line in self.lines():
            prefix = job.prefix(done)
            finished = line.endswith(b"\n")
            # A power cut can leave zeros in place of the last write.
            head = line[: len(prefix)].rstrip(b"\0")
            if not finished and prefix.startswith(head) and (done or head):
                break
            if not (line.startswith(prefix) and line.rstrip().endswith(b"}") and b"\0" not in line):
                problem = (
                    f"is damaged at line {done + 1}"
                    if done
                    else "holds the results of a different job, or something else"
                )
                raise InputError(
                    f"{self._name} {problem}; it was left as it is. Choose another --out."
                )
            done, end = done + 1, end + len(line)
        return done, end

    def append(self, lines: list[bytes]) -> None:
        content = b"".join(lines)
        written = 0
        try:
            while written < len(content):
                written += self._file.write(content[written:])
            if time.monotonic() > self._synced + _SYNC_SECONDS:
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()
        except OSError as error:
            with suppress(OSError):
                self._file.truncate(self._end + content.rfind(b"\n", 0, written) + 1)
            raise InputError(
                f"cannot write {self._name}: {error.strerror}. The finished members are kept, "
                "and the same command resumes."
            ) from error
        self._end += written

    def close(self) -> None:
        with files.explained("write", self._path), self._file:
            os.fsync(self._file.fileno())
