import json
from fractions import Fraction

import naive
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import flintsub as fs
from flintsub import catalog

DB2 = naive.reference("rounded")[0]["text"]
ORDERS = {
    "db3": 3,
    "coiflet": 2,
    "cdf97-analysis": 4,
    "ghm": 2,
    "chui-lian": 2,
    "alpert(3)": 3,
    "de-rham": 4,
    "double-knot": 4,
    "ternary-four-point(sqrt(2)/15)": 3,
    "merrien(-1/7,-sqrt(2)/3)": 2,
}


@pytest.mark.parametrize("entry", naive.reference("rounded"), ids=naive.by_name)
def test_published_filters(entry):
    report = fs.regularity(fs.parse(entry["text"], kind=entry["kind"], rounded=True))
    assert report.sum_rule_order == report.mask.rounding.sum_rule_order == entry["sum_rule_order"]
    assert abs(report.holder.lower - entry["holder"]) < entry["within"]


@given(st.sampled_from(sorted(ORDERS)), st.integers(5, 14), st.sampled_from([1, 0.5, 0.5**0.5]))
def test_rounding_an_exact_mask_is_undone(name, places, scale):
    exact = catalog.get(name)
    values = np.array(exact.coefficients, float)
    mask = fs.parse(
        np.round(values * scale, places),
        kind=exact.kind,
        arity=exact.arity,
        start=exact.start,
        rounded=True,
    )
    moved = np.array(mask.coefficients, float)
    assert mask.rounding.sum_rule_order == ORDERS[name] and not mask.rounding.doubt
    assert abs(moved - values).max() < 20 * 10.0**-places and not moved[values == 0].any()
    assert (abs(moved) == abs(moved[::-1])).all() == (abs(values) == abs(values[::-1])).all()


def test_simple_fractions_win():
    taps = np.array([1, 5, 10, 10, 5, 1]) / 32 * 2**0.5
    assert fs.parse(taps, rounded=True, start=-3) == catalog.bspline(4)
    assert fs.parse("[0.333, 0.667, 1, 0.667, 0.333]", arity=3, rounded=True)[0] == Fraction(1, 3)


def test_nothing_moves_unasked_and_the_hint_comes_first(run):
    output = run("analyze", DB2)[1]
    assert "--rounded" in output.split("convergence")[0]
    assert "--rounded" in run("smooth", DB2)[2]
    assert json.loads(run("show", DB2, "--json")[1])["coefficients"][0] == str(
        Fraction("0.48296291314453416")
    )


def test_the_output_says_what_was_done(run):
    assert "proved for the moved mask" in run("analyze", DB2, "--rounded")[1]
    record = json.loads(run("analyze", DB2, "--rounded", "--json")[1])["rounding"]
    assert record["sum_rule_order"] == 2 and 0 < record["moved"] < 1e-15


def test_warnings():
    ghm = next(e for e in naive.reference("rounded") if "GHM" in e["name"])
    assert (
        "too near the integer 1"
        in fs.regularity(fs.parse(ghm["text"], kind="vector", rounded=True)).warnings[0]
    )
    coarse = np.round(np.array(catalog.daubechies(12).coefficients, float), 2)
    assert "do not settle" in fs.parse(coarse, rounded=True).rounding.doubt


def test_digits_far_from_any_sum_rule_are_refused():
    with pytest.raises(fs.ConditionError, match="not the rounded values"):
        fs.parse("[0.31234, 0.91234, 0.11234]", rounded=True)
