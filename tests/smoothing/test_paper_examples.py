"""The examples of Moosmüller and Dyn's paper, and the places where it is wrong."""

from fractions import Fraction

import naive
import pytest
import sympy
from naive import expression, z

import flintsub as fs
from flintsub import catalog, paper


def same(mask, expected):
    return (expression(mask.symbol) - sympy.Matrix(expected)).expand().is_zero_matrix


@pytest.mark.parametrize("degree", range(1, 6))
def test_bsplines(degree):
    mask = fs.smooth(fs.Mask([1, 1]), degree)
    assert same(mask, [((z + 1) / (2 * z)) ** degree * (z + 1)])
    assert same(paper.derived(mask), [((z + 1) / (2 * z)) ** (degree - 1) * (z + 1)])


def test_double_knot_step_by_step():
    mask, basis = catalog.double_knot(), [[1, -1], [1, 1]]
    assert same(
        mask,
        sympy.Matrix([[2 + 6 * z + z**2, 2 * z + 5 * z**2], [5 + 2 * z, 1 + 6 * z + 2 * z**2]]) / 8,
    )
    assert paper.eigenspace(mask) == ((1, 1),)
    assert naive.matrix(paper.mean_matrix(mask)) * 16 == sympy.Matrix([[9, 7], [7, 9]])
    even, odd = map(naive.matrix, paper.coset_sums(mask))
    assert (even - odd) * 8 == sympy.Matrix([[-3, 3], [3, -3]])
    canonical = naive.conjugated(mask, basis)
    assert same(
        canonical,
        sympy.Matrix([[4 * (1 + z) ** 2, 3 * (z**2 - 1)], [-2 * (z**2 - 1), -1 + 4 * z - z**2]])
        / 8,
    )
    corrected_entry = -3 * z * (z + 1)
    assert same(
        paper.integrated(canonical, 1),
        sympy.Matrix(
            [
                [4 * (1 + z) ** 3 / z, corrected_entry],
                [2 * (z**2 - 1) ** 2 / z**2, -1 + 4 * z - z**2],
            ]
        )
        / 16,
    )
    corrected = sympy.Matrix(
        [
            [4 * z**4 + 19 * z**3 + 15 * z**2 + 4 * z - 2, 5 * z**3 + 17 * z**2 + 4 * z - 2],
            [
                10 * z**4 + 11 * z**3 + 9 * z**2 + 4 * z + 2,
                2 * z**4 + 13 * z**3 + 7 * z**2 + 4 * z + 2,
            ],
        ]
    )
    result = fs.smooth(mask, transformation=basis)
    assert same(result, corrected / (32 * z**2))
    assert naive.matrix(result.symbol(1)) * 8 == sympy.Matrix([[10, 6], [9, 7]])
    assert naive.matrix(result.symbol(-1)) * 16 == sympy.Matrix([[-3, 3], [3, -3]])


def test_cubic_hermite():
    mask, x = catalog.cubic_hermite(), 1 / z
    assert paper.is_interpolatory(mask) and paper.phi(mask) == 0
    result = fs.smooth(mask)
    printed = [
        [(x + 1) ** 2 * (-(x**2) + x + 6 + 2 * z), -z - 1],
        [(x**2 - 1) * (x**4 - 3 * x**3 - 3 * x**2 + 13 * x + 6), x**2 - 3 * x + 3 + z],
    ]
    assert same(result, sympy.Matrix(printed) / 16)
    assert result.support == (-6, 1) and not paper.is_interpolatory(result)


def test_de_rham():
    mask, x = catalog.de_rham(), 1 / z
    corrected = [
        [(x + 1) * (5 * z + 22 + 5 * x) / 2, -3 * (x - 1) * (z + 4 + x) / 4],
        [9 * (x**2 - 1) * (z + 1), (x + 1) * (-5 * z + 8 - 5 * x) / 2],
    ]
    assert same(mask, sympy.Matrix(corrected) / 16)
    assert paper.phi(mask) == Fraction(-1, 2)
    printed = [
        [(x + 1) * (-3 * x**4 - 9 * x**3 + 25 * x**2 + 75 * x + 36 + 4 * z), -3 * (z + 4 + x)],
        [
            (x**2 - 1) * (3 * x**5 - 7 * x**4 - 37 * x**3 + 37 * x**2 + 128 * x + 20 - 8 * z),
            3 * x**3 - 7 * x**2 - 21 * x + 21 - 4 * z,
        ],
    ]
    assert same(fs.smooth(mask), sympy.Matrix(printed) / 128)


@pytest.mark.parametrize("entry", naive.reference("smoothing"), ids=naive.by_name)
def test_reference_rounds(entry):
    steps = fs.smoothing_steps(fs.Mask(**entry["mask"]), len(entry["rounds"]))
    for step, expected in zip(steps, entry["rounds"], strict=True):
        assert step.mask == fs.Mask(**expected["mask"])
        assert (str(step.zeta), str(step.phi)) == (
            expected.get("zeta", "None"),
            expected.get("phi", "None"),
        )


def test_deriving_can_enlarge_the_eigenspace():
    mask = fs.parse("[[1, 0], [0, 1/2]] * (1+z)^2/(2z)", kind="vector")
    assert fs.regularity(mask).convergent
    assert [len(paper.eigenspace(m)) for m in (mask, paper.derived(mask, 1))] == [1, 2]


REFUSALS = {
    "no eigenspace": ("[1, 2]", "scalar", "E is zero"),
    "defective 1": ("[[1+z, 1], [0, 1+z]]", "vector", "not semisimple"),
    "eigenvector outside E": ("[[1+z, 0], [0, 2]]", "vector", "outside E"),
    "eigenvalue -1": ("[[1+z, 0], [0, -2]]", "vector", "the eigenvalue -1"),
    "complex on the circle": (
        "[[1+z, 0, 0], [0, 6/5, -8/5], [0, 8/5, 6/5]]",
        "vector",
        "a root of",
    ),
    "just outside": ("[[1+z, 0], [0, 2+10^-40]]", "vector", "unit|radius 1"),
    "no constants": ("[[1+2z, 0], [0, 1]]", "hermite", r"α₁₁\(1\) = 3, needed 2"),
    "no lines": ("[[(1+z)^2/2, 0], [0, 1/4+z/4]]", "hermite", "needed -2"),
    "Taylor E too large": ("[[(1+z)^2/2, 0], [0, 1/2+z/2]]", "hermite", r"α₂₂\(1\) = 1"),
}


@pytest.mark.parametrize(("text", "kind", "message"), REFUSALS.values(), ids=REFUSALS)
def test_refusals(text, kind, message):
    with pytest.raises(fs.ConditionError, match=message) as caught:
        fs.smooth(fs.parse(text, kind=kind))
    assert caught.value.found and caught.value.needed


def test_an_eigenvalue_just_inside_is_accepted():
    mask = fs.parse("[[1+z, 0], [0, 2-10^-40]]", kind="vector")
    assert fs.smooth(mask)[0][1][1] == 1 - Fraction(1, 2 * 10**40)


@pytest.mark.parametrize(
    "basis", [[[1, 0], [0, 1]], [[1, 1], [1, 1]], [[1, 0], [1, 1]], [[-1, 1], [1, 1]]]
)
def test_a_transformation_must_be_canonical(basis):
    with pytest.raises(fs.ConditionError, match="transformation"):
        fs.smooth(catalog.double_knot(), transformation=basis)


def test_contractivity_of_the_four_point_scheme():
    # Halved, the derived masks are (−1, 1, 8, 8, 1, −1)/16 and (−1, 2, 6, 2, −1)/8.
    first = paper.derived(catalog.four_point())
    assert paper.contractivity(first) == paper.Contractivity(1, Fraction(5, 8))
    assert paper.contractivity(paper.derived(first)) == paper.Contractivity(2, Fraction(3, 4))
    assert paper.contractivity(paper.derived(paper.derived(first)), max_power=6).power is None
