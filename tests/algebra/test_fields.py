"""Numbers with roots and parameters, against SymPy and 60-digit floats."""

import pickle

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import flintsub as fs
from flintsub import catalog, limits, strategies

ATOMS = [
    "1",
    "2",
    "-3/7",
    "sqrt(2)",
    "sqrt(3)",
    "sqrt(6)",
    "sqrt(8)",
    "2^(1/3)",
    "2^(1/4)",
    "sqrt(5+2*sqrt(6))",
    "sqrt(3-2*sqrt(2))",
]
formulas = st.recursive(
    st.sampled_from(ATOMS),
    lambda inner: st.builds("({}){}({})".format, inner, st.sampled_from("+-*/"), inner),
    max_leaves=5,
)


def number(text):
    return fs.Mask([1, text])[1]


@settings(max_examples=2 * settings.default.max_examples)
@given(formulas, formulas)
def test_values_order_and_equality(first, second):
    a, b = (sympy.N(sympy.sympify(text), 60) for text in (first, second))
    if not all(x.is_finite and abs(x) < 1e30 for x in (a, b)):
        with pytest.raises(fs.InputError, match="zero"):
            fs.Mask([first, second])
        return
    x, y = number(first), number(second)
    assert abs(sympy.N(fs.to_sympy(x), 60) - a) < 1e-40
    is_equal = bool(abs(a - b) < 1e-40)
    assert (x == y, x < y) == (is_equal, not is_equal and bool(a < b))
    assert not is_equal or hash(x) == hash(y)
    assert number(str(x)) == x


def test_hidden_relations_are_found():
    assert number("sqrt(5+2*sqrt(6)) - sqrt(2) - sqrt(3)") == 0
    assert number("(sqrt(5)+2)^(1/3) - (sqrt(5)-2)^(1/3)") == 1
    assert fs.parse("[1, root(x^2 - 2, 1, 2)]")[1] == number("sqrt(2)")


@given(st.sampled_from(strategies.FIELDS).flatmap(lambda field: strategies.masks(2, field=field)))
def test_masks_pass_through_pickle_and_sympy(mask):
    assert pickle.loads(pickle.dumps(mask)) == mask
    expression = fs.to_sympy(mask)
    if expression.has(sympy.Symbol("z")):
        assert fs.parse(expression, kind=mask.kind, arity=mask.arity) == mask


def test_values_of_daubechies_functions():
    assert fs.limit(catalog.get("db2"))(1) == number("(1+sqrt(3))/2")
    phi = fs.limit(catalog.get("db3"))
    assert sum(phi(i) for i in range(6)) == 1 and float(phi(1)) == pytest.approx(1.286335, abs=1e-6)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("[1, 2^(1/1000)]", "field_degree"),
        ("[" + ",".join(f"sqrt({p})" for p in sympy.primerange(30)) + "]", "field_degree"),
        ("[a,b,c,d,f,g,h,k,l,m,n,p,q]", "parameters"),
        ("[1, (a+b+c+d+f+g)^1000]", "terms"),
    ],
)
def test_limits_of_a_field(text, name):
    with pytest.raises(fs.LimitError, match=name):
        fs.parse(text)


def test_a_family_that_will_grow_too_large_is_refused_early():
    with limits.override(terms=100_000), pytest.raises(fs.LimitError, match="judging by the first"):
        fs.smooth(catalog.merrien("lambda", "mu"), 200)
