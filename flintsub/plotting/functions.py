"""Limit functions with their derivatives, and curves with their control points."""

from __future__ import annotations

import math
from typing import Any

from flintsub import limits
from flintsub.algebra import linear
from flintsub.algebra.numbers import exact, from_float
from flintsub.conditions.eigenspace import common_eigenvectors
from flintsub.conditions.sum_rules import parameter_shift
from flintsub.errors import InputError
from flintsub.evaluation import samples
from flintsub.evaluation.limit import Limit, limit
from flintsub.mask import Mask, class_name, require_mask
from flintsub.plotting import canvas
from flintsub.smoothing.procedure import smooth

_POINTS = 1500


def _components(mask: Mask) -> list[int]:
    """The components of a limit that determine the others, as its values lie in E."""
    return linear.echelon(common_eigenvectors(mask).transpose())[1]


def _graph(function: Limit, units: int, derivative: int) -> tuple[Any, Any]:
    """Parameters and values on the unbroken stretch of a grid fine enough to look smooth."""
    import numpy as np

    levels = max(2, math.ceil(math.log(_POINTS / units, function.mask.arity)))
    grid = function.grid(levels, derivative)
    run = max(grid.runs, key=len)
    first = sum(map(len, grid.runs[: grid.runs.index(run)]))
    return np.array(run) / grid.scale, _floats(grid[first : first + len(run)])


def _floats(values: Any) -> Any:
    import numpy as np

    try:
        return np.array(values, dtype=float)
    except OverflowError:
        raise InputError("these values are too large to draw in floating point") from None


def _derivative_label(name: str, order: int) -> str:
    return f"${name}{chr(39) * order}$" if order < 4 else f"${name}^{{({order})}}$"


def _draw_basic(function: Limit, order: int, ax: Any) -> None:
    mask = function.mask
    t, values = _graph(function, len(mask), order)
    values = values.reshape(len(t), -1, mask.dimension)
    rows = _components(mask)
    for count, (i, j) in enumerate((i, j) for i in rows for j in range(mask.dimension)):
        index = f"{i + 1},{j + 1}" if len(rows) > 1 else j + 1
        ax.plot(t, values[:, i, j], label=f"$\\varphi_{{{index}}}$", **canvas.line_style(count))
    if order == 0 and mask.dimension > 1:
        ax.legend(frameon=False, fontsize=9, handlelength=1.8, ncols=1 + len(ax.lines) // 6)


def _require_derivatives(mask: Mask, derivatives: int | None) -> int:
    if derivatives is None:
        return int(require_mask(mask).kind == "hermite")
    return limits.require_integer("derivatives", derivatives, minimum=0)


def _basic_columns(functions: list[Limit], derivatives: int, axes: Any) -> Any:
    functions[-1](0, derivatives)  # refuses a derivative that no column has
    grid = canvas.axes_grid(axes, derivatives + 1, len(functions))
    ends = [float(end) for function in functions for end in function.support or ()]
    for order, row in enumerate(grid):
        for function, ax in zip(functions, row, strict=True):
            canvas.tidy(ax)
            ax.set_xlim(min(ends) - 0.1, max(ends) + 0.1)
            ax.locator_params(axis="x", integer=True)
            if order <= function.smoothness:
                ax.axhline(0, color="0.8", linewidth=0.6)
                _draw_basic(function, order, ax)
            else:
                canvas.mark_missing(ax)
        row[0].set_ylabel(_derivative_label("\\varphi", order))
    for function, column in zip(functions, grid.T, strict=True):
        column[min(derivatives, function.smoothness)].set_xlabel("$t$")
    return grid


def plot_limit(mask: Mask, *, derivatives: int | None = None, axes: Any = None) -> Any:
    """Draw the basic limit functions and that many derivatives, one axes each, and return the axes.

    By default a Hermite scheme gets one derivative and any other none.
    """
    return _basic_columns([limit(mask)], _require_derivatives(mask, derivatives), axes)[:, 0]


def title_before_and_after(row: Any, functions: list[Limit], rounds: int) -> None:
    names = ["before", f"after {rounds} round{'s' * (rounds != 1)}"]
    for ax, function, name in zip(row, functions, names, strict=True):
        proved = class_name(function.mask.kind, f"{{{function.smoothness}}}")
        ax.set_title(f"{name}: ${proved}$", fontsize=10)


def plot_smoothing(
    mask: Mask,
    rounds: int = 1,
    *,
    derivatives: int | None = None,
    compact: bool = False,
    axes: Any = None,
) -> Any:
    """Draw `plot_limit` before and after smoothing, in two columns, and return the axes."""
    functions = [limit(mask), limit(smooth(mask, rounds, compact=compact))]
    grid = _basic_columns(functions, _require_derivatives(mask, derivatives), axes)
    title_before_and_after(grid[0], functions, rounds)
    return grid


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


def is_spatial(mask: Mask, data: object) -> bool:
    return (
        samples.exact_data(mask, _exact_points(samples.unwrap(data, None)[0]), 0).symbol.shape[1]
        == 3
    )


def plot_curve(
    mask: Mask, data: object, *, derivative: int = 0, boundary: str = "open", ax: Any = None
) -> Any:
    """Draw the limit of `data` with its control points and tangents, and return the axes.

    Points in the plane or in space give a curve. Other data, and derivatives, are drawn against t.
    """
    import numpy as np

    values, start = samples.unwrap(data, None)
    given = samples.exact_data(require_mask(mask), _exact_points(values), start)
    count, width = len(given.indices), given.symbol.shape[1]
    function = Limit(mask, given, boundary, None)
    component = _components(mask)[0]
    t, curve = _graph(function, count, derivative)
    curve = curve.reshape(len(t), -1, width)[:, component]
    if boundary == "periodic":
        t, curve = np.append(t, t[0] + count), np.vstack([curve, curve[:1]])
    as_curve = width in (2, 3) and not derivative
    if ax is None:
        ax = canvas.new_axes(spatial=as_curve and width == 3, height=4 * as_curve)[0, 0]
    if as_curve and (width == 3) != (ax.name == "3d"):
        raise InputError("a curve in space needs 3d axes, and a curve in the plane needs flat ones")
    controls = _floats(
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
    where = np.array(given.indices) + float(exact(parameter_shift(mask)))
    for i in range(width):
        if not derivative:
            slopes = None if tangents is None else np.column_stack([np.ones(count), tangents[:, i]])
            _draw_controls(ax, np.column_stack([where, points[:, i]]), slopes, closed=False)
        ax.plot(t, curve[:, i], label=f"$f_{{{i + 1}}}$", **canvas.line_style(i))
    if width > 1:
        ax.legend(frameon=False, fontsize=9)
    ax.set(xlabel="$t$", ylabel=_derivative_label("f", derivative))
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
    spatial = is_spatial(mask, data)
    grid = canvas.new_axes(derivatives + 1, len(masks), height=3.6 + 1.8 * derivatives)
    for column, (each, function) in enumerate(zip(masks, functions, strict=True)):
        if spatial:
            place, figure = grid[0, column].get_subplotspec(), grid[0, column].figure
            grid[0, column].remove()
            grid[0, column] = figure.add_subplot(place, projection="3d")
        for order, ax in enumerate(grid[:, column]):
            if order <= function.smoothness:
                plot_curve(each, data, derivative=order, boundary=boundary, ax=ax)
            else:
                canvas.mark_missing(ax)
    if rounds:
        title_before_and_after(grid[0], functions, rounds)
    return grid
