"""The limits of data, with their control points and tangents."""

from __future__ import annotations

import math
from typing import Any

from flintsub import limits
from flintsub.algebra import linear
from flintsub.algebra.number import public
from flintsub.algebra.rationals import exact, from_float
from flintsub.conditions.sum_rules import parameter_shift
from flintsub.errors import InputError
from flintsub.evaluation import samples
from flintsub.evaluation.limit import Limit, limit
from flintsub.evaluation.refinement import refine, require_levels
from flintsub.mask import Mask, require_mask, require_numbers
from flintsub.plotting import canvas
from flintsub.plotting.functions import (
    as_floats,
    components,
    derivative_label,
    graph,
    title_before_and_after,
)
from flintsub.smoothing.procedure import smooth

_MOST_DOTS = 200  # more samples would run together


def _exact_points(data: object) -> object:
    """Floats are welcome in a picture: they count as their binary values."""
    if isinstance(data, float) or (
        getattr(data, "dtype", None) in ("float32", "float16") and not linear.is_nested(data)
    ):
        if not math.isfinite(number := float(data)):  # type: ignore[arg-type]
            raise InputError("the data contains an infinity or a NaN")
        return exact(from_float(number))
    return (
        [_exact_points(item) for item in linear.items(data, "the data")]
        if linear.is_nested(data)
        else data
    )


def _exact_data(mask: Mask, data: object) -> samples.ExactData:
    values, start = samples.unwrap(data, None)
    return samples.exact_data(require_mask(mask), _exact_points(values), start)


def plot_curve(
    mask: Mask, data: object, *, derivative: int = 0, boundary: str = "open", ax: Any = None
) -> Any:
    """Draw the limit of `data` with its control points and tangents, and return the axes.

    Points in the plane or in space give a curve. Other data, and derivatives, are drawn against t.
    """
    given = _exact_data(mask, data)
    return _draw_limit(Limit(mask, given, boundary, None), given, derivative, boundary, ax)


def _draw_limit(
    function: Limit, given: samples.ExactData, derivative: int, boundary: str, ax: Any
) -> Any:
    import numpy as np

    mask, count, width = function.mask, len(given.indices), given.symbol.shape[1]
    component = components(mask)[0]
    t, curve = graph(function, count, derivative)
    curve = curve.reshape(len(t), -1, width)[:, component]
    if boundary == "periodic":
        t, curve = np.append(t, t[0] + count), np.vstack([curve, curve[:1]])
    as_curve = width in (2, 3) and not derivative
    if ax is None:
        ax = canvas.new_axes(spatial=as_curve and width == 3, height=4 * as_curve)[0, 0]
    if as_curve and (width == 3) != (ax.name == "3d"):
        raise InputError("a curve in space needs 3d axes, and a curve in the plane needs flat ones")
    controls = as_floats(
        samples.ExactValues(given.symbol, [given.indices], (mask.dimension, width))[:]
    )
    points = controls[:, component]
    tangents = controls[:, 1] if mask.kind == "hermite" else None
    canvas.tidy(ax)
    if as_curve:
        _draw_controls(ax, points, tangents, closed=boundary == "periodic")
        ax.plot(*curve.T, **canvas.line_style(0))
        ax.set_aspect("equal", **({} if width == 3 else {"adjustable": "datalim"}))
        return ax
    where = np.array(given.indices) + float(public(parameter_shift(mask)))
    for i in range(width):
        if not derivative:
            slopes = None if tangents is None else np.column_stack([np.ones(count), tangents[:, i]])
            _draw_controls(ax, np.column_stack([where, points[:, i]]), slopes, closed=False)
        ax.plot(t, curve[:, i], label=f"$f_{{{i + 1}}}$", **canvas.line_style(i))
    if width > 1:
        ax.legend(frameon=False, fontsize=9)
    ax.set(xlabel="$t$", ylabel=derivative_label("f", derivative))
    return ax


def _draw_controls(ax: Any, points: Any, tangents: Any, *, closed: bool) -> None:
    """A tangent is drawn at a third of its length, where a cubic's Bézier point lies."""
    if tangents is None:
        ax.plot(*points[[*range(len(points)), *[0] * closed]].T, color="0.65", linewidth=0.7)
    else:
        flat = {"angles": "xy", "scale_units": "xy", "scale": 1, "width": 0.004, "zorder": 2.5}
        ax.quiver(
            *points.T,
            *(tangents / 3).T,
            color=canvas.COLOURS[1],
            **({} if ax.name == "3d" else flat),
        )
        ax.plot(*(points + tangents / 3).T, linestyle="none")  # keeps the tips in view
    ax.plot(*points.T, "o", color="0.2", markerfacecolor="white", markersize=4, zorder=3)


def plot_curves(
    mask: Mask, data: object, rounds: int, compact: bool, derivatives: int, boundary: str
) -> Any:
    """The command's picture: a row per derivative, and a second column after smoothing."""
    masks = [mask, smooth(mask, rounds, compact=compact)] if rounds else [mask]
    functions = [limit(each) for each in masks]
    functions[-1](0, derivatives)  # refuses a derivative that no column has
    given = _exact_data(mask, data)
    grid = canvas.new_axes(derivatives + 1, len(masks), height=3.6 + 1.8 * derivatives)
    for column, each in enumerate(masks):
        function = Limit(each, given, boundary, None)
        if given.symbol.shape[1] == 3:
            place, figure = grid[0, column].get_subplotspec(), grid[0, column].figure
            grid[0, column].remove()
            grid[0, column] = figure.add_subplot(place, projection="3d")
        for order, ax in enumerate(grid[:, column]):
            if order <= function.smoothness:
                _draw_limit(function, given, order, boundary, ax)
            else:
                canvas.mark_missing(ax)
    if rounds:
        title_before_and_after(grid[0], functions, rounds)
    return grid


def plot_refinement(
    mask: Mask, data: object = None, levels: int = 4, *, boundary: str = "open", ax: Any = None
) -> Any:
    """Draw the data after that many levels of any scheme, convergent or not, and return the axes.

    Without data, each unit impulse is refined. The title says that this is no limit.
    """
    import numpy as np

    size = require_numbers(mask).dimension
    if data is None:
        data, boundary = np.eye(size)[None] if size > 1 else np.ones(1), "zero"
        is_impulse = True
    else:
        values, start = samples.unwrap(data, None)
        runs = (range(start, start + len(values := as_floats(_exact_points(values)))),)
        data, is_impulse = samples.Samples(values, runs, 0, 1), False
    limits.check("numbers", len(data) * mask.arity ** min(require_levels(levels), 100))
    fine = refine(mask, data, levels, boundary=boundary)
    if not np.isfinite(fine.values).all():
        raise InputError(
            "the refined data is too large to draw in floating point; use fewer levels"
        )
    shown = (components(mask) or [0])[0] if size > 1 else 0
    t, curve = fine.parameters, fine.values.reshape(len(fine), size, -1)[:, shown]
    points = np.asarray(data).reshape(len(data), size, -1)[:, shown]
    as_curve = curve.shape[1] in (2, 3) and not is_impulse
    if ax is None:
        ax = canvas.new_axes(spatial=as_curve and curve.shape[1] == 3, height=4 * as_curve)[0, 0]
    canvas.tidy(ax)
    dots = {"marker": "o", "markersize": 2.5} if len(t) <= _MOST_DOTS else {}
    if as_curve:
        _draw_controls(ax, points, None, closed=boundary == "periodic")
        ax.plot(
            *curve[[*range(len(t)), *[0] * (boundary == "periodic")]].T,
            **canvas.line_style(0),
            **dots,
        )
        ax.set_aspect("equal", **({} if curve.shape[1] == 3 else {"adjustable": "datalim"}))
    else:
        for i, column in enumerate(curve.T):
            if isinstance(data, samples.Samples):
                where = np.arange(data.start, data.start + len(data)) + float(
                    public(parameter_shift(mask))
                )
                _draw_controls(ax, np.column_stack([where, points[:, i]]), None, closed=False)
            ax.plot(t, column, **canvas.line_style(i), **dots)
        ax.set_xlabel("$t$")
    ax.set_title(
        f"refined data after {levels} level{'s' * (levels != 1)}, not a limit", fontsize=10
    )
    return ax


def plot_refinements(
    mask: Mask, data: object, levels: int, rounds: int, compact: bool, boundary: str
) -> Any:
    """The command's picture of refined data, with a second column after smoothing."""
    import numpy as np

    if not rounds:
        return np.array([plot_refinement(mask, data, levels, boundary=boundary)], dtype=object)
    is_spatial = data is not None and _exact_data(mask, data).symbol.shape[1] == 3
    row = canvas.new_axes(1, 2, spatial=is_spatial)[0]
    for ax, each, name in zip(
        row,
        [mask, smooth(mask, rounds, compact=compact)],
        ["before", "after smoothing"],
        strict=True,
    ):
        plot_refinement(each, data, levels, boundary=boundary, ax=ax)
        ax.set_title(f"{name}:\n{ax.get_title()}", fontsize=10)
    return row
