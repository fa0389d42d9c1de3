"""Every statement of the paper that is algebra, on masks constructed to meet its assumptions."""

from fractions import Fraction

import naive
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from naive import Z, at_one, entries

import flintsub as fs
from flintsub import paper, strategies

W = fs.Symbol([1, -1], start=-1)


def vectors(size):
    vector = st.lists(st.integers(-9, 9), min_size=size, max_size=size)
    return st.lists(vector, min_size=1, max_size=4).map(lambda rows: dict(enumerate(rows)))


def applied(operator, data):
    """A difference operator on finitely supported data."""
    size = len(next(iter(data.values())))
    indices = range(min(data) - 1, max(data) + 2)
    rows = operator([data.get(i, [0] * size) for i in indices])
    return {i: [naive.fraction(x) for x in row] for i, row in zip(indices, rows, strict=False)}


def nonzero(data, factor=1):
    return {i: [x * factor for x in row] for i, row in data.items() if any(row)}


def commutes(operator, mask, derived, data):
    left = applied(operator, naive.subdivide(mask, data))
    return nonzero(left, mask.arity) == nonzero(naive.subdivide(derived, applied(operator, data)))


@given(strategies.derivable_masks(), st.data())
def test_derived_scheme_commutes_with_differences(pair, data):
    mask, k = pair
    derived = paper.derived(mask, k)
    assert commutes(
        lambda c: paper.difference(c, k), mask, derived, data.draw(vectors(mask.dimension))
    )
    assert paper.is_derivable(mask, k) and paper.is_integrable(derived, k)
    assert paper.integrated(derived, k) == mask


@given(strategies.integrable_masks(), st.data())
def test_integrated_scheme_commutes_with_differences(pair, data):
    mask, k = pair
    integrated = paper.integrated(mask, k)
    assert commutes(
        lambda c: paper.difference(c, k), integrated, mask, data.draw(vectors(mask.dimension))
    )
    assert paper.derived(integrated, k) == mask


@given(strategies.derivable_masks(3, arity=2) | strategies.integrable_masks(3, arity=2))
def test_membership_is_the_papers_condition_at_plus_and_minus_one(pair):
    mask, k = pair
    plus, minus = (naive.matrix(mask.symbol(point)) for point in (1, -1))
    assert paper.is_derivable(mask, k) == (not any(minus[:, :k]) and not any(plus[k:, :k]))
    assert paper.is_integrable(mask, k) == (not any(plus[:k, k:]))


@given(strategies.vector_masks(arity=2))
def test_eigenspace_from_the_symbol(mask):
    plus, minus = (naive.matrix(mask.symbol(point)) for point in (1, -1))
    expected = sympy.Matrix.vstack(plus - 2 * sympy.eye(mask.dimension), minus).nullspace()
    assert naive.matrix(paper.eigenspace(mask)) == sympy.Matrix.hstack(*expected).T.rref()[0]


@given(strategies.vector_masks())
def test_canonical_coordinates(mask):
    k, size = len(paper.eigenspace(mask)), mask.dimension
    canonical = naive.conjugated(mask, paper.canonical_transformation(mask))
    units = tuple(tuple(int(i == j) for j in range(size)) for i in range(k))
    mean = naive.matrix(paper.mean_matrix(canonical))
    assert mean[:k, :] == mean[:, :k].T == sympy.Matrix(units)
    assert paper.is_derivable(canonical, k)
    assert paper.eigenspace(canonical) == paper.eigenspace(paper.integrated(canonical, k)) == units


@pytest.mark.parametrize(("size", "k"), [(2, 1), (3, 1), (3, 2), (4, 2), (5, 3), (6, 2)])
@given(data=st.data())
def test_result_does_not_depend_on_the_transformation(size, k, data):
    mask = data.draw(strategies.vector_masks(size, k))
    mixing = [naive.matrix(data.draw(strategies.invertible_matrices(n))) for n in (k, size - k)]
    basis = naive.matrix(paper.canonical_transformation(mask)) * sympy.diag(*mixing)
    assert fs.smooth(mask, 2, transformation=basis) == fs.smooth(mask, 2)


@given(strategies.vector_masks())
def test_vector_rounds_are_the_papers_five_steps(mask):
    assert fs.smooth(mask, 3) == naive.vector_round(naive.vector_round(naive.vector_round(mask)))


@given(strategies.vector_masks())
def test_eigenspace_stays_and_other_eigenvalues_shrink(mask):
    result, x, k = fs.smooth(mask), sympy.Symbol("x"), len(paper.eigenspace(mask))
    assert paper.eigenspace(result) == paper.eigenspace(mask)
    before, after = (
        naive.matrix(paper.mean_matrix(m)).charpoly(x).exquo(sympy.Poly((x - 1) ** k, x))
        for m in (mask, result)
    )
    assert (
        after.monic().all_coeffs()
        == before.compose(sympy.Poly(mask.arity * x, x)).monic().all_coeffs()
    )


@given(strategies.vector_masks(arity=2))
def test_vector_support_bound(mask):
    first, last = fs.smooth(mask).support
    assert mask.support[0] - 2 <= first and last <= mask.support[1]


@given(strategies.vector_masks(3, 3, 2))
def test_full_eigenspace_gives_the_scalar_factor(mask):
    assert fs.smooth(mask).symbol == mask.symbol * fs.Symbol(["1/2", "1/2"], start=-1)


@given(strategies.spectral_masks(), strategies.symbols(2, 2), st.booleans())
def test_spectral_condition_is_about_sequences(mask, change, spoil):
    mask = fs.Mask(mask.symbol + change * int(spoil) * W or mask.symbol, kind="hermite")
    window = range(-12, 13)
    constant = naive.subdivide(mask, {i: [1, 0] for i in window})
    line = naive.subdivide(mask, {i: [i, 1] for i in window})
    shift = -2 * line[0][0]  # S(i + φ, 1) = S(i, 1) + (φ, 0) must be ((i + φ)/2, 1/2)
    holds = all(
        constant[i] == [1, 0] and line[i] == [(i - shift) / 2, Fraction(1, 2)] for i in (0, 1)
    )
    assert paper.satisfies_spectral_condition(mask) == holds
    assert not holds or paper.phi(mask) == shift


@given(strategies.taylor_masks(), vectors(2))
def test_taylor_operators(taylor, data):
    mask = paper.hermite_scheme(taylor)
    assert paper.satisfies_taylor_conditions(taylor) and paper.satisfies_spectral_condition(mask)
    assert commutes(paper.taylor_operator, mask, taylor, data)
    assert paper.taylor_scheme(mask) == taylor
    slope = taylor.symbol(1, derivative=1)
    assert paper.phi(mask) == (slope[0][1] + slope[1][1] - 1) / 2


@given(strategies.taylor_masks())
def test_eigenvalues_of_a_taylor_scheme(taylor):
    canonical = naive.conjugated(taylor, [[0, 1], [1, -1]])
    assert paper.mean_matrix(canonical) == ((1, 0), (0, taylor.symbol(1)[0][0] / 2))
    assert paper.eigenspace(taylor) == ((0, 1),)
    assert paper.mean_matrix(canonical)[1][1] == paper.hermite_scheme(taylor).symbol(1)[1][1]


@given(strategies.taylor_masks(), st.booleans())
def test_criterion_for_staying_a_taylor_scheme(taylor, double_root):
    def slope(mask):
        (b11, b12), (b21, b22) = mask.symbol(1, derivative=1)
        return b11 + b21 - b12 - b22

    if double_root:
        taylor = fs.Mask(
            taylor.symbol + fs.Symbol([[[slope(taylor), 0], [0, 0]]]) * W, kind="vector"
        )
        assert slope(taylor) == 0
    assert paper.satisfies_taylor_conditions(fs.smooth(taylor)) == (slope(taylor) == 0)


@given(strategies.spectral_masks())
def test_hermite_rounds_are_the_papers_three_steps(mask):
    for step in fs.smoothing_steps(mask, 3):
        taylor, eta = paper.eta_transformation(naive.vector_round(paper.taylor_scheme(mask)))
        assert paper.satisfies_taylor_conditions(taylor) and paper.eigenspace(taylor) == ((0, 1),)
        mask = paper.hermite_scheme(taylor)
        assert (step.mask, step.zeta) == (mask, eta + 1)


@given(strategies.spectral_masks())
def test_closed_form(mask):
    symbol = entries(mask)
    for step in fs.smoothing_steps(mask, 2):
        symbol, zeta = naive.closed_form(symbol)
        assert (entries(step.mask), str(step.zeta)) == (symbol, str(zeta))


def with_roots_at_one(mask, count):
    """Change α₁₂ by multiples of 1 + z, which keep the spectral condition's other equations."""
    for order in range(count):
        term = fs.Symbol([[[0, 1], [0, 0]]]) * fs.Symbol([1, 1]) * W**order
        factor = mask.symbol(1, order)[0][1] / term(1, order)[0][1]
        mask = fs.Mask(mask.symbol - term * factor, kind="hermite")
    return mask


@given(strategies.spectral_masks())
def test_closed_form_for_zeta_one(mask):
    mask = with_roots_at_one(mask, 1)
    (step,) = fs.smoothing_steps(mask)
    assert step.zeta == 1
    assert entries(step.mask) == naive.closed_form_for_zeta_one(entries(mask))


@given(strategies.spectral_masks(), st.integers(1, 4))
def test_criterion_for_zeta_staying_one(mask, count):
    mask = with_roots_at_one(mask, count)
    zetas = [step.zeta for step in fs.smoothing_steps(mask, count + 1)]
    assert zetas[:count] == [1] * count
    assert (zetas[count] == 1) == (at_one(entries(mask)[0][1] / (Z - 1) ** count) == 0)


@given(strategies.spectral_masks())
def test_phi_drops_by_a_half(mask):
    (step,) = fs.smoothing_steps(mask)
    assert paper.phi(step.mask) == step.phi == paper.phi(mask) - Fraction(1, 2)


@given(strategies.spectral_masks())
def test_hermite_support_bound(mask):
    first, last = fs.smooth(mask).support
    assert mask.support[0] - 5 <= first and last <= mask.support[1]


@given(strategies.convergent_masks("vector"))
def test_contractivity_norm_is_the_largest_row_sum(mask):
    k = len(paper.eigenspace(mask))
    derived = paper.derived(naive.conjugated(mask, paper.canonical_transformation(mask)), k)
    size, arity = mask.dimension, mask.arity
    found = paper.contractivity(derived, max_power=3)
    columns = [{0: [int(i == j) for i in range(size)]} for j in range(size)]
    norms = []
    for power in range(1, (found.power or 3) + 1):
        columns = [naive.subdivide(derived, column) for column in columns]
        sums = {}
        for column in columns:
            for index, vector in column.items():
                for row, value in enumerate(vector):
                    key = index % arity**power, row
                    sums[key] = sums.get(key, 0) + abs(value) / arity**power
        norms.append(max(sums.values()))
    assert found.norm == norms[-1] and all(norm >= 1 for norm in norms[:-1])
    assert (found.power is not None) == (norms[-1] < 1)
