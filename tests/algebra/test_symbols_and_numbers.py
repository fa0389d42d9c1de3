import copy
import math
import pickle
import subprocess
import sys
from decimal import Context, Decimal
from fractions import Fraction

import flint
import gmpy2
import naive
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from naive import expression, z

import flintsub as fs
from flintsub import strategies
from flintsub.algebra import decimals, spectra
from flintsub.algebra.logarithm import log_bound
from flintsub.algebra.rationals import rational, simplest_between

square = strategies.symbols(2, 2)


@given(square, square, st.sampled_from([-2, -1, 2, 3]))
def test_arithmetic_agrees_with_sympy(a, b, m):
    x, y = expression(a), expression(b)
    assert expression(a - b) == (x - y).expand()
    assert expression(a * b) == (x * y).expand()
    assert expression(a**2 + 3) == (x * x + 3 * sympy.eye(2)).expand()
    assert expression(a.dilate(m)) == x.subs(z, z**m)
    assert expression(a.determinant())[0] == (x[0] * x[3] - x[1] * x[2]).expand()
    assert naive.matrix(a("-2/3", derivative=2)) == x.diff(z, 2).subs(z, sympy.Rational(-2, 3))


@given(square, strategies.symbols())
def test_division_undoes_multiplication(a, divisor):
    if divisor:
        assert a * divisor / divisor == a
        assert hash(a * divisor / divisor) == hash(a)


def test_remainder_is_the_value_at_the_root():
    with pytest.raises(fs.DivisionError) as caught:
        fs.Symbol([[[1, 1]], [[-2, 1]]], start=-3) / fs.Symbol([-1, 2])
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.entry, error.divisor, error.remainder) == ((1, 2), "-1 + 2*z", "12")


def test_divisions_are_checked_under_optimisation():
    program = (
        "import flintsub as fs\n"
        "try: fs.paper.derived(fs.Mask([[[1, 0], [1, 1]], [[1, 0], [0, 0]]], kind='vector'), 1)\n"
        "except fs.DivisionError as e: print(e.entry, e.divisor, e.remainder)"
    )
    output = subprocess.check_output([sys.executable, "-O", "-c", program], text=True)
    assert output == "(2, 1) z^-2 - 1 1\n"


EIGHTHS = [
    "1/8", " 0.125 ", "125e-3", 0.125, Fraction(1, 8), Decimal("0.125"), gmpy2.mpq(1, 8),
    flint.fmpq(1, 8), sympy.Rational(1, 8), np.float32(0.125), np.float64(0.125),
]  # fmt: skip


@pytest.mark.parametrize("value", EIGHTHS, ids=repr)
def test_exact_numbers_of_every_type(value):
    mask = fs.Mask([value, np.int64(2)])
    assert mask.coefficients == (Fraction(1, 8), 2)
    assert hash(mask[0]) == hash(Fraction(1, 8))


@pytest.mark.parametrize(
    "value",
    [
        "1 1/2",
        "1/0",
        "",
        "1e999999999",
        "٣",
        True,
        None,
        0.1,
        np.float32(0.1),
        math.nan,
        1j,
        sympy.pi,
    ],
    ids=repr,
)
def test_inexact_numbers_are_refused(value):
    with pytest.raises((fs.InputError, fs.LimitError)):
        fs.Mask([value])


def test_jupyter_shows_latex():
    assert fs.Mask(["-1/2", 1], -1)._repr_latex_() == r"$a_{-1} = -\frac{1}{2},\quad a_{0} = 1$"


def test_float_refusal_names_both_ways_out():
    with pytest.raises(fs.InputError, match=r"3602879701896397/36028797018963968.*'1/10'"):
        fs.Mask([0.1])


@given(strategies.masks())
def test_masks_are_values(mask):
    assert pickle.loads(pickle.dumps(mask)) == copy.deepcopy(mask) == fs.parse(repr(mask)) == mask
    assert len({mask, fs.Mask(mask.coefficients, mask.start, mask.kind, mask.arity)}) == 1
    with pytest.raises(AttributeError):
        mask.arity = 5


@given(st.fractions(-3, 3, max_denominator=500), st.fractions(0, 1, max_denominator=500))
def test_simplest_fraction_has_the_least_denominator(low, width):
    found = simplest_between(rational(low), rational(low + width))
    assert rational(low) <= found <= rational(low + width)
    assert found.q == next(q for q in range(1, 501) if math.ceil(low * q) <= (low + width) * q)


@given(
    st.fractions(max_denominator=10**9) | st.decimals(-9, 9, places=4).map(Fraction),
    st.integers(1, 12),
)
def test_decimals_round_as_the_decimal_module_does(value, digits):
    expected = Context(prec=digits).divide(value.numerator, value.denominator)
    assert Decimal(decimals.significant(gmpy2.mpq(value), digits)) == expected
    low, high = (
        Fraction(decimals.directed(gmpy2.mpq(value), digits, up=up)) for up in (False, True)
    )
    assert low <= value <= high <= low + Fraction(1, 10**digits)


@given(st.lists(st.tuples(st.integers(-5, 5), st.integers(-5, 5)), min_size=1, max_size=4))
def test_unit_circle_test_on_known_roots(roots):
    polynomial = math.prod(flint.fmpq_poly([x * x + y * y, -10 * x, 25]) for x, y in roots)
    assert spectra.roots_inside(polynomial) == all(x * x + y * y < 25 for x, y in roots)


@given(st.fractions(Fraction(1, 999), 999, max_denominator=999), st.integers(2, 9))
def test_logarithm_bounds_enclose_tightly(value, base):
    low, high = (log_bound(rational(value), base, 64, up=up) for up in (False, True))
    context = Context(prec=60)
    true = context.divide(
        context.ln(context.divide(value.numerator, value.denominator)), context.ln(base)
    )
    assert low - Fraction(1, 10**55) <= Fraction(true) <= high + Fraction(1, 10**55)
    assert high - low < 1e-16


def test_global_precisions_are_neither_read_nor_changed():
    mask = fs.catalog.dubuc_deslauriers(6)

    def results():
        report = fs.regularity(mask, digits=30)
        value = fs.limit(mask)("1/1000003", digits=30)
        return report.to_dict(), fs.verify(report.certificate()), value.as_integer_ratio()

    usual = results()
    with gmpy2.context(precision=5, round=gmpy2.RoundUp), flint.ctx.workprec(5):
        assert results() == usual
        assert (gmpy2.get_context().precision, flint.ctx.prec) == (5, 5)


def test_import_loads_no_heavy_library():
    program = "import sys; from flintsub import *; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not {"numpy", "sympy", "matplotlib", "rich", "dask", "lark", "typer"} & set(loaded)


def test_verification_loads_gmpy2_but_not_flint():
    path = naive.TESTS / "format1" / "certificate.json"
    program = "import sys, flintsub; flintsub.verify(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program, path], text=True).split()
    assert "gmpy2" in loaded and not {"flint", "numpy"} & set(loaded)
