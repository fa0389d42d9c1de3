from fractions import Fraction

import naive
import numpy as np
import pytest
from scipy.interpolate import BSpline

import flintsub as fs
from flintsub import catalog

PUBLISHED = {entry["name"]: fs.Mask(**entry["mask"]) for entry in naive.reference("regularity")}
NAMES = {
    "bspline": "cubic B-spline",
    "bspline(2, arity=3)": "ternary quadratic B-spline",
    "dubuc-deslauriers": "Dubuc-Deslauriers 4-point",
    "Dubuc_Deslauriers(20)": "Dubuc-Deslauriers 20-point",
    "pseudo-spline(3,2)": "Dubuc-Deslauriers 6-point",
    "pseudo-spline(4,2)": "primal pseudo-spline m=4, l=2",
    "dual-pseudo-spline(2,1)": "dual 4-point (Dyn-Floater-Hormann), w=1/128",
    "four-point(0.15)": "4-point with tension w=3/20",
    "double-knot": "double-knot cubic spline",
    "hermite-spline": "Merrien H1[-1/8,-1/2] (cubic Hermite)",
    "merrien(μ=-3/2, lambda=-1/4)": "Merrien H1[-1/4,-3/2] (outside the region)",
    "hermite-spline(3)": "quintic Hermite B-spline (f, f', f'')",
    "de-rham-transform(merrien(-1/8,-1/2))": "de Rham transform of H1[-1/8,-1/2]",
}


@pytest.mark.parametrize(("entry", "name"), NAMES.items(), ids=NAMES)
def test_published_masks(entry, name):
    assert catalog.get(entry) == PUBLISHED[name]


@pytest.mark.parametrize(
    ("degree", "size", "arity"), [(3, 2, 3), (5, 3, 2), (4, 2, 4), (6, 1, 2), (2, 3, 2)]
)
def test_multiple_knot_masks_refine_scipys_bsplines(degree, size, arity):
    mask, x = catalog.multiple_knot_spline(degree, size, arity), np.linspace(0.013, 6, 57)

    def generators(points):
        knots = [[i // size for i in range(j, j + degree + 2)] for j in range(size)]
        return np.nan_to_num([BSpline.basis_element(t, extrapolate=False)(points) for t in knots]).T

    refined = sum(
        generators(arity * x - k) @ np.array(a, float) for k, a in naive.blocks(mask).items()
    )
    np.testing.assert_allclose(refined, generators(x), atol=1e-13)


@pytest.mark.parametrize("arity", [2, 3, 5])
def test_interpolating_schemes_reproduce_polynomials(arity):
    fine = fs.refine(catalog.dubuc_deslauriers(6, arity), [i**5 for i in range(8)])
    assert (
        list(fine) == [t**5 for t in fine.parameters]
        and Fraction(3 * arity + 1, arity) in fine.parameters
    )

    def jet(t):
        return t**7, 7 * t**6, 42 * t**5, 210 * t**4

    fine = fs.refine(catalog.hermite_spline(4, arity), [jet(i) for i in range(3)], 2)
    assert list(fine) == [jet(Fraction(i, arity**2)) for i in range(2 * arity**2 + 1)]


def test_de_rham_transform_keeps_odd_samples_of_two_steps():
    mask, data = catalog.hermite_spline(3), [(1, 2, 3), (0, -1, 5), (4, 4, -2)]
    assert list(fs.refine(catalog.de_rham_transform(mask), data)) == fs.refine(mask, data, 2)[1::2]


@pytest.mark.parametrize(
    "text",
    ["merrien(1)", "merrien(1,2,3)", "merrien(1,lambda=2)", "bspline(1/2)", "bspline(-1)", "nothing",
     "dubuc-deslauriers(5)", "pseudo-spline(2,2)", "multiple-knot-spline(1,3)", "four-point(v=1)",
     "de-rham-transform(bspline)"],
)  # fmt: skip
def test_bad_entries(text):
    with pytest.raises(fs.InputError):
        catalog.get(text)
