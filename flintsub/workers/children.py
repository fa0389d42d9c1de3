"""Compute items in child processes that can crash or hang without harm.

FLINT aborts on lack of memory and ignores signals during a call, so only a separate process can
be stopped on time. A thread, local or in a Dask worker, minds one child at a time.
"""

from __future__ import annotations

import faulthandler
import os
import pickle
import queue
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from typing import Any

from flintsub import limits
from flintsub.errors import FlintsubError, excerpt
from flintsub.workers.job import Failure, Job

# The path is set before anything is imported, so that no file in the current folder is run.
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; from flintsub.workers.children import serve; serve()"
)
_READY = b"flintsub worker ready\n"  # whatever start-up printed comes before it
_START_SECONDS = 120
_CRASHED = ("crashed", "the member crashed its worker process")
_HUNG = ("timed out", "the member hung its worker past the time limit and was stopped")
_LAST_WORDS_BYTES = 2000


def _search_path() -> list[str]:
    """This process's, with the current folder last."""
    here = os.path.realpath(os.curdir)
    return sorted(map(str, sys.path), key=lambda entry: os.path.realpath(entry) == here)


def serve() -> None:
    """The child: answer each request with the items' lines, until the parent goes away."""
    requests, replies = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # FLINT prints its last words on standard output
    replies.write(_READY)
    known = None
    with suppress(EOFError, BrokenPipeError):
        replies.flush()
        while True:
            job, items = pickle.load(requests)
            # If the parent is killed while an item hangs, nobody else would end this process.
            faulthandler.dump_traceback_later(job.allowance + _START_SECONDS, exit=True)
            with limits.override(**job.limits):
                if job != known:
                    known, runner = job, job.runner()
                pickle.dump([runner.line(item) for item in items], replies)
            replies.flush()
            faulthandler.cancel_dump_traceback_later()


class _Child:
    def __init__(self) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115  (closed by `stop`)
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *_search_path()],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
            start_new_session=True,  # Ctrl-C is for the parent
        )
        self._requests = queue.SimpleQueue[tuple[Job, list[Any]] | None]()
        self._replies = queue.SimpleQueue[list[bytes] | None]()
        self.job: Job | None = None
        threading.Thread(target=self._converse, daemon=True).start()

    def _converse(self) -> None:
        """Pipes can block in both directions, so they get a thread that nobody has to wait for."""
        requests, replies = self._process.stdin, self._process.stdout
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            if requests is not None and replies is not None:
                with requests, replies:
                    while (line := replies.readline()) and not line.endswith(_READY):
                        pass
                    while (request := self._requests.get()) is not None:
                        pickle.dump(request, requests)
                        requests.flush()
                        self._replies.put(pickle.load(replies))
        self._replies.put(None)

    def ask(self, job: Job, items: list[Any], seconds: float) -> list[bytes] | Failure:
        """The lines, or how the child failed."""
        self._requests.put((job, items))
        try:
            reply = self._replies.get(timeout=seconds)
        except queue.Empty:
            return _HUNG
        if reply is not None:
            return reply
        with suppress(OSError, ValueError):
            self._log.seek(max(self._log.seek(0, os.SEEK_END) - _LAST_WORDS_BYTES, 0))
            if words := self._log.read().decode(errors="replace").strip():
                return _CRASHED[0], f"{_CRASHED[1]}: {excerpt(words.splitlines()[-1], 300)}"
        return _CRASHED

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        self._requests.put(None)
        self._log.close()


class Supervisor:
    """Hands out children to the threads that call `run`, and replaces those that fail."""

    def __init__(self) -> None:
        self._lock, self._closed = threading.Lock(), False
        self._idle: list[_Child] = []
        self._all: set[_Child] = set()

    def run(self, job: Job, items: list[Any]) -> tuple[list[bytes], float]:
        """The members' lines and the seconds they took.

        A failure of the batch proves nothing about any member, as the child may have been killed
        from outside. Only a member that also fails alone is recorded as the cause.
        """
        lines, seconds = self._attempt(job, items)
        if isinstance(lines, list):
            return lines, seconds
        lines = []
        for item in items:
            alone, _ = self._attempt(job, [item])
            if not isinstance(alone, list):
                with limits.override(**job.limits):
                    alone = [job.runner().line(item, failure=alone)]
            lines += alone
        return lines, job.allowance

    def _attempt(self, job: Job, items: list[Any]) -> tuple[list[bytes] | Failure, float]:
        child = self._ready_child(job)
        began = time.monotonic()
        reply = child.ask(job, items, job.allowance)
        if isinstance(reply, list):
            with self._lock:
                self._idle.append(child)
        else:
            self._discard(child)
        return reply, time.monotonic() - began

    def _ready_child(self, job: Job) -> _Child:
        reply: list[bytes] | Failure = _CRASHED
        for _ in range(3):
            with self._lock:
                if self._closed:
                    break
                child = self._idle.pop() if self._idle else _Child()
                self._all.add(child)
            if child.job == job or (reply := child.ask(job, [], _START_SECONDS)) == []:
                child.job = job
                return child
            self._discard(child)
        raise FlintsubError(
            "a worker process could not be "
            f"started{str(reply[1]).removeprefix(_CRASHED[1]) if reply[0] == _CRASHED[0] else ''}"
        )

    def _discard(self, child: _Child) -> None:
        child.stop()
        with self._lock:
            self._all.discard(child)

    def release_idle(self) -> None:
        with self._lock:
            idle, self._idle = self._idle, []
        for child in idle:
            self._discard(child)

    def close(self) -> None:
        with self._lock:
            self._closed, children = True, list(self._all)
        for child in children:
            child.stop()


_ON_DASK_WORKER = Supervisor()


def run_on_cluster(job: Job, items: list[Any]) -> tuple[list[bytes], float]:
    return _ON_DASK_WORKER.run(job, items)


def release_on_cluster() -> None:
    _ON_DASK_WORKER.release_idle()
