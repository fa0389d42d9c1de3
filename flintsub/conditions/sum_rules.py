"""Sum rules and the polynomial eigensequences that they provide.

Order n means that there are matrices V_0, …, V_(n−1), with V_0 a basis of E, such that each
c_i = Σ_l V_l i^(d−l)/(d−l)!, d < n, satisfies S c = m^(−d) c. With V(t) = Σ V_l t^l that reads

    Σ_(i ≡ e mod m) A_i exp(−it) V(mt) = V(t) + O(t^n)    for every residue e.

All solutions are carried from one order to the next: when M has an eigenvalue m^(−l), only some
choices of V_l extend.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from flintsub.algebra import linear
from flintsub.algebra import symbol as symbols
from flintsub.algebra.ring import Matrix, Polynomial, Rational
from flintsub.conditions.eigenspace import common_eigenvectors
from flintsub.errors import ConditionError
from flintsub.mask import Mask


@dataclass(frozen=True)
class SumRules:
    jets: list[Matrix]  # V_0, …, V_(n−1) of one solution
    solutions: list[Matrix]  # the same, with a column for each vector of a basis of all solutions

    @property
    def order(self) -> int:
        return len(self.jets)


def _residue_moments(mask: Mask) -> Iterator[list[Matrix]]:
    """For l = 0, 1, …: the coefficient of t^l in Σ_(i ≡ e) A_i exp(−it), for each residue e."""
    arity = mask.arity
    parts = [symbols.grid_and_start(symbols.polyphase(mask.symbol, arity, e)) for e in range(arity)]
    grids = [grid for grid, _ in parts]
    for level in count(1):
        yield [Matrix([[p(1) for p in row] for row in grid]) for grid in grids]

        def weigh(p: Polynomial, first_index: int, level: int = level) -> Polynomial:
            return (p * first_index + p.derivative().left_shift(1) * arity) / -level

        grids = [
            [[weigh(p, e + arity * parts[e][1]) for p in row] for row in grid]
            for e, grid in enumerate(grids)
        ]


def sum_rules(mask: Mask, most: int | None = None) -> SumRules:
    """The sum rules of the highest order, or of order `most` if that is lower."""
    basis = common_eigenvectors(mask)
    if not basis.ncols():
        return SumRules([], [])
    size, unit = mask.dimension, linear.identity(mask.dimension)
    source = _residue_moments(mask)
    moments = [linear.stack(next(source))]
    units = linear.stack([unit] * mask.arity)
    solutions = [basis]
    while len(solutions) != most:
        level = len(solutions)
        moments.append(linear.stack(next(source)))
        known = Matrix(size * mask.arity, solutions[0].ncols())
        for i, jet in enumerate(solutions):
            known += moments[level - i] * jet * mask.arity**i
        extensions = linear.kernel(linear.beside([moments[0] * mask.arity**level - units, known]))
        mixing = linear.submatrix(extensions, range(size, extensions.nrows()))
        if (solutions[0] * mixing).rank() < basis.ncols():
            break
        solutions = [jet * mixing for jet in solutions]
        solutions.append(linear.submatrix(extensions, range(size)))
    choice = linear.solve(solutions[0], basis)
    if choice is None:
        raise ArithmeticError("the solutions of the sum rules no longer span E")
    return SumRules([jet * choice for jet in solutions], solutions)


def polynomial_samples(jets: list[Matrix], positions: range) -> Matrix:
    """The eigensequences: a row per position and component, and k columns per degree."""
    order, size, k = len(jets), jets[0].nrows(), jets[0].ncols()
    factorials = [math.factorial(n) for n in range(order)]
    powers = Matrix([[Rational(i**n, f) for n, f in enumerate(factorials)] for i in positions])
    components = []
    for row in range(size):
        series = [x for jet in jets for x in jet.tolist()[row]]
        shifted = Matrix([[0] * (n * k) + series[: (order - n) * k] for n in range(order)])
        components.append((powers * shifted).tolist())
    return Matrix([line for lines in zip(*components, strict=True) for line in lines])


def hermite_defect(mask: Mask, rules: SumRules) -> ConditionError | None:
    """Why some polynomial eigensequence rules out Hermite convergence, if one does.

    Refining the eigensequences shows that component l of V(t) must be t^l + O(t^(l+1)).
    """
    size = mask.dimension
    expected = linear.submatrix(linear.identity(size), columns=[0])
    if not rules.jets or rules.jets[0] != expected:
        found = linear.matrix_text(rules.jets[0].transpose()) if rules.jets else "nothing"
        return ConditionError("the spectral condition fails", f"E spanned by {found}", "span e₁")
    leading = linear.submatrix(rules.solutions[0], [0])
    for level, jet in enumerate(rules.solutions[:size]):
        if linear.submatrix(jet, range(level, size)) != linear.stack(
            [leading, Matrix(size - level - 1, leading.ncols())]
        ):
            return ConditionError(
                "the spectral condition fails",
                f"an eigensequence of degree {level} whose components are not its derivatives",
                "the Hermite form",
            )
    return None


def require_hermite_form(mask: Mask) -> SumRules:
    """The sum rules up to the order of the scheme, which must be in Hermite form."""
    rules = sum_rules(mask, most=mask.dimension)
    if defect := hermite_defect(mask, rules):
        raise defect
    if rules.order < mask.dimension:
        raise ConditionError(
            "the spectral condition fails",
            f"sum rules of order {rules.order}",
            f"order {mask.dimension}",
        )
    return rules


def parameter_shift(mask: Mask) -> Rational:
    """φ: sample i of level n belongs at (i + φ)/m^n. It is 0 without a linear eigensequence.

    The shift is read in the first component that does not vanish on E, and is 0 if dim E > 1.
    """
    jets = sum_rules(mask, most=2).jets
    if mask.dimension == 1 and jets:
        # The centre of mass, which exists without a second sum rule too.
        return symbols.value_at(mask.symbol, Rational(1), 1)[0, 0] / (mask.arity * (mask.arity - 1))
    if len(jets) < 2 or jets[0].ncols() > 1:
        return Rational(0)
    return next(jets[1][i, 0] for i in range(mask.dimension) if jets[0][i, 0])


def spectral_order(mask: Mask, rules: SumRules) -> int | None:
    """The highest degree up to which the eigensequences are samples of (p, p′, p″, …)."""
    series = _hermite_series(mask, rules)
    return len(series) - 1 if series else None


def reproduction_degree(mask: Mask, rules: SumRules) -> int | None:
    """The highest degree of the polynomials that come back from their samples at i + φ."""
    series = _hermite_series(mask, rules)
    if not series or (mask.kind == "vector" and mask.dimension > 1):
        return None
    degree = min(len(series) - 1, 1)
    while degree + 1 < len(series):
        if series[degree + 1] != series[1] ** (degree + 1) / math.factorial(degree + 1):
            break
        degree += 1
    return degree


def _hermite_series(mask: Mask, rules: SumRules) -> list[Rational]:
    """The longest series c, c(0) = 1, for which V(t) = c(t)·(1, t, t², …) meets the sum rules."""
    series: list[Rational] = []
    jets: list[Matrix] = []
    moments: list[list[Matrix]] = []
    for level, latest in zip(range(rules.order), _residue_moments(mask), strict=False):
        moments.append(latest)
        jet = Matrix([[series[level - i] if 0 < i <= level else 0] for i in range(mask.dimension)])

        def image(e: int, jet: Matrix = jet, level: int = level) -> Matrix:
            terms = (moments[level - i][e] * v * mask.arity**i for i, v in enumerate([*jets, jet]))
            return sum(terms, Matrix(mask.dimension, 1))

        jet[0, 0] = image(0)[0, 0] / (1 - mask.arity**level) if level else 1
        if any(image(e) != jet for e in range(mask.arity)):
            break
        series.append(jet[0, 0])
        jets.append(jet)
    return series
