"""Hold a computation to its time limit.

FLINT ignores signals during a call, so only a process can be stopped. The work runs in a forked
copy of this one and publishes each better result; at the deadline, the last one counts. Without
Linux's fork, it runs here, and ends as soon as it can.
"""

from __future__ import annotations

import math
import os
import pickle
import select
import signal
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, NoReturn, TypeVar

from flintsub.errors import FlintsubError

T = TypeVar("T")
Progress = Callable[[str], None]
Work = Callable[[Callable[[T], None], Progress | None], T]  # takes `publish` and `progress`
GRACE_SECONDS = 0.5  # for a search that stops by itself to finish its proof
_HEADER = 8
_is_child = False  # its parent already holds it to the deadline


def last_published(work: Work[T], deadline: float, progress: Progress | None = None) -> T | None:
    """What `work` returns, or else what it last published before the deadline, if anything."""
    if _is_child or sys.platform != "linux" or not deadline - time.monotonic() < 2**30:
        return work(lambda result: None, progress)
    reading, writing = os.pipe()
    with warnings.catch_warnings():
        # A child that hangs on another thread's lock is ended like any other.
        warnings.simplefilter("ignore", DeprecationWarning)
        child = os.fork()
    if not child:
        os.close(reading)
        _serve(work, writing, deadline, progress is not None)
    os.close(writing)
    result = None
    try:
        for kind, content in _messages(reading, deadline + GRACE_SECONDS):
            if kind == "error":
                raise content
            if kind == "warning":
                warnings.warn(content, stacklevel=2)
            elif kind == "progress" and progress is not None:
                progress(content)
            else:
                result = content
            if kind == "done":
                break
        else:
            if time.monotonic() < deadline:
                raise FlintsubError("the computation ended abruptly, perhaps for lack of memory")
    finally:
        os.close(reading)
        with suppress(OSError):
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
    return result


def _serve(work: Work[T], descriptor: int, deadline: float, with_progress: bool) -> NoReturn:
    global _is_child
    _is_child = True
    try:
        # If the parent is killed, nobody else would end this process.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(math.ceil(max(deadline - time.monotonic(), 0)) + 3)
        for stream in (1, 2):  # FLINT prints its last words there
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        with open(descriptor, "wb") as pipe:

            def send(kind: str, content: object) -> None:
                message = pickle.dumps((kind, content))
                pipe.write(len(message).to_bytes(_HEADER, "little") + message)
                pipe.flush()

            warnings.showwarning = lambda message, *place, **more: send("warning", message)
            news = (lambda text: send("progress", text)) if with_progress else None
            try:
                send("done", work(lambda result: send("result", result), news))
            except Exception as error:
                send("error", error)
    finally:
        os._exit(0)


def _messages(descriptor: int, deadline: float) -> Iterator[tuple[str, Any]]:
    buffer, poller = bytearray(), select.poll()
    poller.register(descriptor)
    while (left := deadline - time.monotonic()) > 0:
        if not poller.poll(1000 * min(left, 60)):
            continue
        if not (chunk := os.read(descriptor, 2**20)):
            return
        buffer += chunk
        while len(buffer) >= (end := _HEADER + int.from_bytes(buffer[:_HEADER], "little")):
            yield pickle.loads(buffer[_HEADER:end])
            del buffer[:end]
