"""The joint spectral radius of matrices in any form that a user has them."""

from __future__ import annotations

from collections.abc import Callable

from flintsub.errors import FlintsubError
from flintsub.formats.matrices import read_matrices
from flintsub.interruption import Progress, last_published
from flintsub.jsr.effort import Effort, require_tolerance
from flintsub.jsr.matrix_sets import Radius, radius_of, require_family

_QUICK_SIZE = 32  # below it, no exact step takes long enough to overrun a timeout


def joint_spectral_radius(
    matrices: object,
    *,
    tolerance: object = "1e-6",
    timeout: float | None = None,
    progress: Progress | None = None,
) -> Radius:
    """A proved interval for lim max ‖T₁⋯T_k‖^(1/k), over a finite set of real matrices.

    `matrices` is a list or an array of them, or text in any notation that masks have. A float
    counts as its exact binary value. The search aims at a width of `tolerance`, relative if the
    radius is below 1, and returns what it has proved when `timeout` seconds have passed.

    >>> radius = joint_spectral_radius([[[1, 1], [0, 1]], [[1, 0], [1, 1]]])
    >>> print(radius, radius.product)
    [1.61803398, 1.61803399] (0, 1)
    """
    width, effort = require_tolerance(tolerance), Effort(timeout, progress)
    family = require_family(read_matrices(matrices))
    if timeout is None or family[0].nrows() <= _QUICK_SIZE:
        return radius_of(family, width, effort, None)

    def work(publish: Callable[[Radius], None], news: Progress | None) -> Radius:
        return radius_of(family, width, effort.telling(news), publish)

    if (radius := last_published(work, effort.deadline, progress)) is None:
        raise FlintsubError("the time ran out before the radius was bounded")
    return radius
