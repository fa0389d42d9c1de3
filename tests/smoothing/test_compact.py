from fractions import Fraction

import naive
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from naive import expression, z

import flintsub as fs
from flintsub import catalog, paper, strategies

NAMES = [
    "cubic-hermite", "de-rham", "merrien(-1/10,-1/3)", "hermite-spline(3)", "hermite-spline(4)",
    "hermite-spline(2,3)", "double-knot", "multiple-knot-spline(5,3)", "multiple-knot-spline(3,2,3)",
    "four-point", "bspline(2,3)",
]  # fmt: skip


@pytest.mark.parametrize("entry", naive.reference("compact"), ids=naive.by_name)
def test_no_longer_than_the_reference(entry):
    mask = fs.Mask(**entry["mask"])
    assert [len(step.mask) for step in fs.smoothing_steps(mask, 8)] == entry["length_by_the_paper"]
    steps = fs.smoothing_steps(mask, 8, compact=True)
    for count, (step, reached) in enumerate(zip(steps, entry["length_reached"], strict=True), 1):
        assert len(step.mask) <= reached and step.phi == paper.phi(step.mask)
        assert sum(step.support) in (-1, 0)
        assert fs.regularity(step.mask).symmetric == (count % 2 == 0)
        assert len(fs.shorten(fs.smooth(mask, count)).mask) == len(step.mask)


def test_splines_reach_the_length_of_their_bspline_masks():
    for rounds, step in enumerate(fs.smoothing_steps(catalog.cubic_hermite(), 8, compact=True), 1):
        assert len(step.mask) == len(catalog.multiple_knot_spline(3 + rounds, 2))
    result = fs.smooth(catalog.double_knot(), 2, compact=True)
    assert result.coefficients == catalog.multiple_knot_spline(5, 2).coefficients


@pytest.mark.parametrize("name", NAMES)
def test_each_round_gains_exactly_one(name):
    mask = catalog.get(name)
    before = fs.regularity(mask)
    for rounds, step in enumerate(fs.smoothing_steps(mask, 4, compact=True), 1):
        after = fs.regularity(step.mask)
        assert step.mask.kind == mask.kind and after.smoothness == before.smoothness + rounds
        assert abs(after.holder.lower - before.holder.lower - rounds) < 1e-6
        assert abs(after.sobolev.lower - before.sobolev.lower - rounds) < 1e-6


@settings(max_examples=settings.default.max_examples * 5 // 8)
@given(strategies.convergent_masks(), st.integers(1, 3))
def test_generated_masks_gain_exactly_one(mask, rounds):
    result = fs.smooth(mask, rounds, compact=True)
    before, after = (fs.regularity(m, tolerance="1e-2") for m in (mask, result))
    assert after.convergent and len(fs.smooth(mask, compact=True)) <= len(fs.smooth(mask))
    assert before.holder.lower + rounds <= after.holder.upper
    assert after.holder.lower <= before.holder.upper + rounds
    assert abs(after.sobolev.lower - before.sobolev.lower - rounds) < 1e-6


@given(strategies.masks() | strategies.vector_masks() | strategies.spectral_masks().map(fs.smooth))
def test_shortening_any_mask(mask):
    result = fs.shorten(mask)
    change = result.transform
    assert len(result.mask) <= len(mask) and (result.mask.kind, result.mask.arity) == (
        mask.kind,
        mask.arity,
    )
    assert paper.two_scale_transform(mask, change) == result.mask
    assert change * change.inverse() == fs.Symbol.identity(mask.dimension)
    assert fs.shorten(mask) == result


def test_transform_by_sympy():
    mask = fs.smooth(catalog.de_rham(), 2)
    result = fs.shorten(mask)
    u = expression(result.transform)
    assert (
        (expression(mask.symbol) * u.subs(z, z**2) - u * expression(result.mask.symbol))
        .expand()
        .is_zero_matrix
    )
    assert sympy.factor(u.det()).as_coeff_Mul()[1].as_base_exp()[0] in (z, 1)


@given(
    st.sampled_from(["double-knot", "multiple-knot-spline(5,3)", "multiple-knot-spline(3,2,3)"]),
    st.data(),
)
def test_shortening_undoes_a_disguise(name, data):
    short = mask = catalog.get(name)
    size = mask.dimension
    for _ in range(3):
        i, j = data.draw(st.permutations(range(size)))[:2]
        unit = fs.Symbol([[[int((r, c) == (i, j)) for c in range(size)] for r in range(size)]])
        mask = paper.two_scale_transform(mask, 1 + unit * data.draw(strategies.symbols()))
    assert len(fs.shorten(mask).mask) <= len(short)


@settings(max_examples=settings.default.max_examples * 5 // 8)
@given(strategies.convergent_masks(), st.sampled_from(["zero", "periodic"]), st.data())
def test_converted_data_draws_the_same_curve(mask, boundary, data):
    long = fs.smooth(mask, 2)
    result = fs.shorten(long)
    vector = st.lists(st.integers(-5, 5), min_size=mask.dimension, max_size=mask.dimension)
    points = data.draw(st.lists(vector, min_size=2, max_size=4))
    converted = fs.convert_data(result, points, boundary=boundary)
    x = ["-1/2", "1/3", "7/5", 2]
    assert fs.limit(result.mask, converted, boundary=boundary)(x) == fs.limit(
        long, points, boundary=boundary
    )(x)


@pytest.mark.parametrize("name", ["de-rham", "hermite-spline(3)"])
def test_refined_components_converge_to_the_derivatives(name):
    mask = fs.smooth(catalog.get(name), compact=True)
    data = np.random.default_rng(1).uniform(-1, 1, (6, mask.dimension))
    fine = fs.refine(mask, data, 9, boundary="periodic").values
    for order in range(1, mask.dimension):
        slope = np.gradient(fine[:, order - 1], 2.0**-9)
        assert np.abs(slope - fine[:, order])[1:-1].max() < 0.02 * np.abs(slope).max()


def test_refined_data_approaches_the_same_curve():
    long, points = fs.smooth(catalog.cubic_hermite(), 3), [(0, 1), (2, 0), (1, -1), (3, 2)]
    result = fs.shorten(long)
    coarse = fs.convert_data(result, points, boundary="periodic")
    a, b = (
        fs.refine(m, np.array(c, float), 10, boundary="periodic")
        for m, c in [(long, points), (result.mask, coarse)]
    )
    for component in (0, 1):
        assert (
            np.abs(
                np.interp(a.parameters, b.parameters, b[:, component], period=4) - a[:, component]
            ).max()
            < 1e-2
        )


def test_fifty_rounds_stay_short_and_small():
    def size(mask):
        return max(
            abs(x.numerator) + x.denominator
            for block in mask.coefficients
            for row in block
            for x in row
        )

    result = fs.smooth(catalog.cubic_hermite(), 50, compact=True)
    assert len(result) <= 30 and size(result) <= size(fs.smooth(catalog.cubic_hermite(), 50))
    assert paper.phi(result) == Fraction(-1, 2)


def test_dependent_jets_are_mended():
    # The second component is invisible to polynomials, so no constant basis gives the Hermite form.
    from flintsub.smoothing.equivalent import Equivalent
    from flintsub.smoothing.presentation import hermite_forms

    symbol = fs.parse("[[(1+z)^6/32, 0, 0], [0, 1/64, 0], [0, 0, z/64]]", kind="vector").symbol
    for form in hermite_forms(Equivalent(symbol, fs.Symbol.identity(3), 2)):
        report = fs.regularity(fs.Mask(form.symbol, kind="hermite"))
        assert report.smoothness == 4 and report.spectral_order >= 2


@pytest.mark.parametrize("name", ["hermite-spline(3)", "hermite-spline(2,3)"])
def test_refusal_points_to_compact(name):
    with pytest.raises(fs.ConditionError, match="--compact"):
        fs.smooth(catalog.get(name))


def test_compact_checks_its_input():
    for mask in (catalog.merrien(0, 3), fs.parse(catalog.hermite_spline(3), transpose=True)):
        with pytest.raises(fs.ConditionError):
            fs.smooth(mask, compact=True)
