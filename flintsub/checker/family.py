"""Check, as identities in the parameters, the reduction that all boxes of a region share."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from flintsub import limits
from flintsub.checker import arithmetic as exact
from flintsub.checker.arithmetic import Table, Vector, dot, times
from flintsub.checker.documents import integer, require, sequence
from flintsub.checker.expressions import Reader
from flintsub.checker.mask import CheckedMask
from flintsub.checker.polynomials import Polynomial, as_quotient, parameters
from flintsub.checker.radius import diagonal_blocks, product_of


def _is_zero(rows: Table) -> bool:
    return not any(map(any, rows))


def _determinant(rows: Table) -> Any:
    return exact.characteristic_polynomial(rows)[-1] * (-1) ** len(rows)


def _minor(rows: Table, places: dict[str, Any], size: int) -> Any:
    chosen = [
        [integer(i, 0, 2**31, "a minor's place") for i in sequence(places[key], size, "a minor")]
        for key in ("rows", "columns")
    ]
    return _determinant([[rows[i][j] for j in chosen[1]] for i in chosen[0]])


class Family:
    """Where no `guards` vanish, block b of the restricted matrix e is `blocks[b][e]`/`divisor`.

    A family that lacks a sum rule has no blocks, but `obstructions`: where one is not 0, so does
    the member.
    """

    def __init__(
        self, file: dict[str, Any], names: list[str], smoothness: int, evidence: dict[str, Any]
    ) -> None:
        self.reader = Reader(evidence.get("field"), parameters(names))
        self.mask = mask = CheckedMask(file, self.reader)
        require(mask.least_class <= smoothness, "a Hermite scheme of that order has no such class")
        limits.check("order", smoothness)
        # From here on, the mask stands over one denominator.
        bottom = self.polynomial(evidence["denominator"])
        tops = [
            self._table(t, mask.size, mask.size)
            for t in sequence(evidence["numerators"], len(mask.blocks), "the numerators")
        ]
        for top, value in zip(
            *([x for block in side for row in block for x in row] for side in (tops, mask.blocks)),
            strict=True,
        ):
            require(
                not top * as_quotient(value).bottom - as_quotient(value).top * bottom,
                "the numerators are not those of this mask",
            )
        mask.blocks, mask.unit = tops, bottom
        self.guards, self.obstructions, self.blocks = [bottom], list[Any](), list[list[Table]]()
        self.divisor: Any = mpq(1)
        system = mask.sum_rule_system(1)
        k = mask.size - len(evidence["eigenspace"]["rows"])
        self.eigenspace_guard = _minor(system, evidence["eigenspace"], mask.size - k)
        if "order" in evidence:
            self._obstruct(
                integer(evidence["order"], 0, smoothness, "the order of the sum rules"), k, evidence
            )
        else:
            self._restrict(smoothness + 1, integer(k, 1, mask.size, "the dimension of E"), evidence)

    def polynomial(self, text: Any) -> Any:
        value = as_quotient(self.reader.number(text))
        require(
            not isinstance(value.bottom, Polynomial), "the evidence must consist of polynomials"
        )
        return value.top * (mpq(1) / value.bottom)

    def _vector(self, given: Any, length: int | None) -> Vector:
        return [self.polynomial(text) for text in sequence(given, length, "a row")]

    def _table(self, given: Any, height: int, width: int) -> Table:
        return [self._vector(row, width) for row in sequence(given, height, "a matrix")]

    def _obstruct(self, order: int, k: int, evidence: dict[str, Any]) -> None:
        """A vector of E for which the equations of the next order have no solution."""
        size = self.mask.size
        if not order:
            require(not k, "the family has a sum rule")
            self.obstructions.append(self.eigenspace_guard)
            return
        first, columns = (
            self.mask.sum_rule_system(1),
            exact.transpose(self.mask.sum_rule_system(order + 1)),
        )
        for given in sequence(evidence["obstructions"], None, "the obstructions"):
            weights, vector = (
                self._vector(given["weights"], len(columns[0])),
                self._vector(given["vector"], size),
            )
            combined = [dot(weights, column) for column in columns]
            require(
                not any(combined[size:]) and not any(dot(row, vector) for row in first),
                "this is no obstruction to a sum rule",
            )
            self.obstructions.append(dot(combined, vector))

    def _restrict(self, order: int, k: int, evidence: dict[str, Any]) -> None:
        mask = self.mask
        jets = [
            self._table(jet, mask.size, k) for jet in sequence(evidence["jets"], order, "the jets")
        ]
        residuals = times(mask.sum_rule_system(order), [row for jet in jets for row in jet])
        require(_is_zero(residuals), "the jets do not solve the sum rules of this mask")
        require(
            mask.kind != "hermite" or mask.has_hermite_form(jets),
            "the jets do not have Hermite form",
        )
        width = mask.window(evidence["width"])
        dimension = integer(
            width * mask.size - order * k, 1, 2**31, "the dimension of the subspace"
        )
        limits.check("transition_size", dimension)
        samples, basis = (
            mask.samples(jets, width),
            self._table(evidence["basis"], dimension, width * mask.size),
        )
        require(_is_zero(times(basis, samples)), "the basis does not vanish on polynomials")
        self.divisor = self.polynomial(evidence["divisor"])
        given = sequence(evidence["matrices"], mask.arity, "the matrices")
        matrices = [self._table(t, dimension, dimension) for t in given]
        for restricted, full in zip(matrices, mask.transition_matrices(width), strict=True):
            pairs = zip(times(basis, full), times(restricted, basis), strict=True)
            differences = [
                [a * self.divisor - b * mask.unit for a, b in zip(*pair, strict=True)]
                for pair in pairs
            ]
            require(
                _is_zero(differences), "the matrices are not the restricted transition matrices"
            )
        minors = evidence["minors"]
        self.guards += [
            self.divisor,
            _minor(basis, minors["basis"], dimension),
            _minor(samples[: -mask.size], minors["samples"], order * k),
        ]
        self.blocks = diagonal_blocks(matrices, sequence(evidence["sizes"], None, "the sizes"))

    def test(self, given: dict[str, Any], threshold: mpq) -> Any:
        """A polynomial that is positive wherever the product's eigenvalues are below the threshold.

        The map x = r(1 + s)/(1 − s) takes |x| < r to the left half-plane. A polynomial with all its
        roots there has coefficients of one sign, and then positive Hurwitz determinants.
        """
        matrices = self.blocks[
            integer(given["block"], 0, len(self.blocks) - 1, "the product's block")
        ]
        word = sequence(given["word"], None, "the word")
        limits.check("order", integer(len(word), 1, 2**31, "the length of the word"))
        product = product_of(
            [matrices[integer(letter, 0, len(matrices) - 1, "a letter")] for letter in word]
        )
        factor, cofactor = (
            self._vector(given["factor"], None),
            self._vector(given["cofactor"], None),
        )
        whole, degree = exact.characteristic_polynomial(product)[::-1], len(factor) - 1
        expanded = _convolved(factor, cofactor)
        is_factor = len(expanded) == len(whole) and not any(
            a - b for a, b in zip(expanded, whole, strict=True)
        )
        require(
            degree > 0 and not factor[-1] - 1 and is_factor,
            "the factor does not divide the characteristic polynomial",
        )
        radius, mapped = (self.divisor * threshold) ** len(word), [mpq(0)] * (degree + 1)
        for j, c in enumerate(factor):
            weights: Vector = [1]
            for step in [[1, 1]] * j + [[1, -1]] * (degree - j):
                weights = _convolved(weights, step)
            term = c * radius ** (j + degree % 2)  # the last factor makes the sign positive
            mapped = [x + term * weight for x, weight in zip(mapped, weights, strict=True)]
        if "coefficient" in given:
            return mapped[integer(given["coefficient"], 0, degree, "a coefficient's number")]
        size, padded = (
            range(integer(given["determinant"], 1, degree, "a determinant's size")),
            dict(enumerate(mapped)),
        )
        return _determinant([[padded.get(2 * j + 1 - i, mpq(0)) for j in size] for i in size])


def _convolved(left: Vector, right: Vector) -> Vector:
    padded = right + [0] * (len(left) - 1)
    return [dot(left, padded[n::-1]) for n in range(len(padded))]
