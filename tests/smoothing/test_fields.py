"""The paper's lemmas over every kind of field, and substitution as an oracle for families."""

import json
from fractions import Fraction

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import flintsub as fs
from flintsub import catalog, paper, strategies

FEW = settings(max_examples=settings.default.max_examples // 4)
NEW_FIELDS = pytest.mark.parametrize("field", strategies.FIELDS[1:])
MERRIEN = catalog.merrien("lambda", "mu")
values = st.fixed_dictionaries(dict.fromkeys("st", st.fractions(0, 3, max_denominator=7)))


def member(mask, point):
    return mask.at({name: point[name] for name in mask.parameters})


@NEW_FIELDS
@FEW
@given(data=st.data())
def test_derived_and_integrated_schemes(field, data):
    mask, k = data.draw(strategies.derivable_masks(data.draw(st.integers(1, 3)), field=field))
    derived, size, w = paper.derived(mask, k), range(mask.dimension), fs.Symbol([1, -1], start=-1)
    head = fs.Symbol([[[int(i == j < k) for j in size] for i in size]])
    difference = head * w + (1 - head)
    assert difference * mask.symbol * mask.arity == derived.symbol * difference.dilate(mask.arity)
    assert paper.integrated(derived, k) == mask


@NEW_FIELDS
@FEW
@given(data=st.data())
def test_vector_round_is_the_papers_five_steps(field, data):
    mask = data.draw(strategies.vector_masks(data.draw(st.integers(1, 3)), arity=2, field=field))
    basis, k, result = (
        paper.canonical_transformation(mask),
        len(paper.eigenspace(mask)),
        fs.smooth(mask),
    )
    canonical = fs.Mask(mask.symbol.conjugate(basis), kind=mask.kind)
    assert result.symbol.conjugate(basis) == paper.integrated(canonical, k).symbol
    assert paper.eigenspace(result) == paper.eigenspace(mask)
    assert mask.support[0] - 2 <= result.support[0] and result.support[1] <= mask.support[1]


@NEW_FIELDS
@FEW
@given(data=st.data())
def test_hermite_round_is_the_papers_three_steps(field, data):
    mask = data.draw(strategies.spectral_masks(field=field))
    (step,) = fs.smoothing_steps(mask)
    taylor, eta = paper.eta_transformation(fs.smooth(paper.taylor_scheme(mask)))
    assert paper.satisfies_taylor_conditions(taylor) and paper.eigenspace(taylor) == ((0, 1),)
    assert (step.mask, step.zeta) == (paper.hermite_scheme(taylor), eta + 1)
    assert paper.phi(step.mask) == paper.phi(mask) - Fraction(1, 2)
    assert mask.support[0] - 5 <= step.support[0] and step.support[1] <= mask.support[1]


@pytest.mark.parametrize("field", strategies.FIELDS[2:])
@FEW
@given(data=st.data(), point=values)
def test_substituting_commutes_with_smoothing(field, data, point):
    family = data.draw(
        strategies.spectral_masks(field=field) | strategies.vector_masks(2, field=field)
    )
    assert member(fs.smooth(family, 2), point) == fs.smooth(member(family, point), 2)


@given(strategies.spectral_masks(), st.integers(10, 23))
def test_many_rounds_at_once_are_the_single_rounds(mask, rounds):
    assert fs.smooth(mask, rounds) == fs.smoothing_steps(mask, rounds)[-1].mask


@pytest.mark.parametrize("name", ["cubic-hermite", "de-rham", "merrien(-1/10,-1/3)"])
def test_many_compact_rounds_at_once(name):
    mask = catalog.get(name)
    assert fs.smooth(mask, 20, compact=True) == fs.smoothing_steps(mask, 20, compact=True)[-1].mask


def test_conditions_are_stated_and_enforced(run):
    result = json.loads(run("smooth", "merrien(lambda,mu)", "--rounds", 2, "--json")[1])
    assert (result["parameters"], result["conditions"]) == (["lambda", "mu"], ["-3 < mu < 1"])
    assert sympy.simplify(
        sympy.sympify(result["steps"][1]["zeta"].replace("lambda", "l")).subs(
            {"l": sympy.Rational(-1, 8), "mu": sympy.Rational(-1, 2)}
        )
    ) == sympy.Rational(14, 15)
    with pytest.raises(fs.FlintsubError, match=r"denominator.*μ"):
        fs.smooth(MERRIEN, 2).at({"lambda": 0, "mu": 7})


def test_a_pole_is_refused_by_name():
    with pytest.raises(fs.FlintsubError, match=r"1 \+ w|w \+ 1"):
        fs.parse("[1/(1+w), 1]").at({"w": -1})


def test_a_refusal_gives_the_special_values():
    with pytest.raises(fs.ConditionError, match="a = 1/2"):
        fs.smooth(fs.parse("[a, 1, 1/2]"))


@FEW
@given(
    st.fractions(Fraction(-1, 5), Fraction(-1, 20), max_denominator=40),
    st.fractions(-1, 0, max_denominator=9),
)
def test_compact_family_has_the_limits_of_its_members(first, second):
    point, family = {"lambda": first, "mu": second}, fs.smooth(MERRIEN, 2, compact=True)
    try:
        short = family.at(point)
    except fs.FlintsubError:
        assume(False)
    long = fs.smooth(MERRIEN.at(point), 2)
    a, b = (fs.regularity(mask, tolerance="1e-3").holder for mask in (short, long))
    assert len(short) < len(long) and a.lower <= b.upper and b.lower <= a.upper


@pytest.mark.parametrize(
    "name", ["ghm", "chui-lian", "merrien(lambda,mu)", "merrien(-sqrt(2)/10,mu)"]
)
def test_shortening_is_a_two_scale_transform(name):
    mask = fs.smooth(catalog.get(name), 2)
    short = fs.shorten(mask)
    assert len(short.mask) < len(mask)
    assert mask.symbol * short.transform.dilate(2) == short.transform * short.mask.symbol


def test_refining_with_a_parameter():
    fine, w = fs.refine(catalog.four_point("w"), [1, 2, 4, 8]), sympy.Symbol("w")
    assert sympy.expand(fs.to_sympy(fine[list(fine.parameters).index(Fraction(3, 2))])) == 3 - 3 * w


def test_many_rounds_at_once_mind_the_memory_limit():
    with fs.limits.override(memory_bytes=10**5), pytest.raises(fs.LimitError, match="memory_bytes"):
        fs.smooth(catalog.merrien("-1/10", "-1/3"), 150)


def test_contractivity_with_roots_and_parameters():
    # Half the derived mask of db2 is (1 + √3, 2, 1 − √3)/4, whose larger coset sums to √3/2.
    found = paper.contractivity(paper.derived(catalog.get("db2")))
    assert (found.power, found.norm) == (1, fs.Number("sqrt(3)/2"))
    with pytest.raises(fs.InputError, match="free parameter"):
        paper.contractivity(paper.derived(catalog.four_point("w")))
