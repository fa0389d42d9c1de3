"""Named schemes, generated from their formulas at any order or parameter."""

from flintsub.catalog.entries import get
from flintsub.catalog.matrix import (
    cubic_hermite,
    de_rham,
    de_rham_transform,
    double_knot,
    hermite_spline,
    merrien,
    multiple_knot_spline,
)
from flintsub.catalog.scalar import (
    bspline,
    dual_pseudo_spline,
    dubuc_deslauriers,
    four_point,
    pseudo_spline,
)

__all__ = [
    "bspline",
    "cubic_hermite",
    "de_rham",
    "de_rham_transform",
    "double_knot",
    "dual_pseudo_spline",
    "dubuc_deslauriers",
    "four_point",
    "get",
    "hermite_spline",
    "merrien",
    "multiple_knot_spline",
    "pseudo_spline",
]
