"""Cut the range into boxes, largest first, until little enough is undecided."""

from __future__ import annotations

import math
import pickle
import time
from collections.abc import Callable, Generator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from typing import Any

from flintsub.algebra.bernstein import Box
from flintsub.algebra.rationals import exact
from flintsub.algebra.ring import Rational
from flintsub.jsr.effort import Effort
from flintsub.regions.boxes import BoxJob, Decider, Outcome

_DEFAULT_WORK = 300.0  # forecast seconds, if no timeout is given
_WORTH_WORKERS_SECONDS = 1.0  # a shorter run would be over before they had started
_WORTH_WORKERS_BOXES = 8
_FEWEST_AT_A_TIME = 16
_PUBLISH_SECONDS = 0.25


@dataclass
class Cover:
    """Each box with its outcome. Those that are still to be looked at count as undecided."""

    decided: list[tuple[Box, Outcome]] = field(default_factory=list)
    pending: dict[Box, Any] = field(default_factory=dict)  # each with a polynomial that held it up
    given_up: list[Box] = field(default_factory=list)


def volume(box: Box) -> Rational:
    return math.prod((high - low for low, high in box), start=Rational(1))


class Workers:
    """Boxes are decided here at first, and by workers once that pays, or if they were asked for."""

    def __init__(self, jobs: int | None, client: object) -> None:
        self._jobs, self._client, self._began = jobs, client, time.monotonic()
        self._stack = ExitStack()
        self._backend: Any = None

    def close(self) -> None:
        self._stack.close()

    def outcomes(
        self, job: BoxJob, decider: Decider, boxes: list[Box], effort: Effort
    ) -> Generator[Outcome, None, None]:
        from flintsub.workers import backends

        is_long = time.monotonic() > self._began + _WORTH_WORKERS_SECONDS or self._jobs is not None
        has_cores = (self._jobs or backends.available_cores()) > 1
        pays = (
            is_long
            and has_cores
            and len(boxes) >= (2 if self._jobs or self._backend else _WORTH_WORKERS_BOXES)
        )
        if self._client is None and not pays:
            for box in boxes:
                yield decider.decide(
                    box, None if effort.deadline == math.inf else max(effort.seconds_left(), 0)
                )
            return
        if self._backend is None:
            self._backend = self._stack.enter_context(backends.chosen(self._jobs, self._client))
        with closing(backends.compute(job, iter(boxes), len(boxes), self._backend)) as batches:
            for lines in batches:
                yield from map(pickle.loads, lines)


def cover(
    job: BoxJob,
    decider: Decider,
    tolerance: Rational,
    workers: Workers,
    effort: Effort,
    publish: Callable[[Cover], None],
) -> Cover:
    found, total = Cover(pending={job.whole: None}), volume(job.whole)
    undecided, work, published = total, 0.0, time.monotonic()
    most_work = _DEFAULT_WORK if effort.deadline == math.inf else math.inf
    publish(found)
    while (
        found.pending
        and undecided > tolerance * total
        and work < most_work
        and effort.seconds_left() > 0
    ):
        ranked = sorted(found.pending, key=lambda box: (-volume(box), box))
        # About a third of what is looked at gets decided, so more than this would overshoot.
        wanted, boxes = 3 * (undecided - tolerance * total), list[Box]()
        for box in ranked:
            if 2 * volume(box) < volume(ranked[0]) or (
                wanted < 0 and len(boxes) >= _FEWEST_AT_A_TIME
            ):
                break
            boxes.append(box)
            wanted -= volume(box)
        with closing(workers.outcomes(job, decider, boxes, effort)) as outcomes:
            for box, outcome in zip(boxes, outcomes, strict=True):
                del found.pending[box]
                work += outcome.work
                found.pending |= dict.fromkeys(outcome.parts, outcome.boundary)
                if outcome.verdict == "undecided":
                    found.given_up.append(box)
                elif not outcome.parts:
                    found.decided.append((box, outcome))
                    undecided -= volume(box)
                effort.report(
                    f"class {job.smoothness}: {float(exact(undecided / total)):.2g} of the range "
                    "undecided"
                )
                if effort.seconds_left() <= 0 or work >= most_work:
                    break
                if time.monotonic() > published + _PUBLISH_SECONDS:
                    publish(found)
                    published = time.monotonic()
    return found
