"""Check a certificate from the mask to the claim. docs/certificates.md numbers the same steps.

The Hölder exponent is −log_m ρ, where ρ is the joint spectral radius of the transition matrices
on the functionals that vanish on the polynomial eigensequences.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from flintsub import limits
from flintsub.checker import arithmetic as exact
from flintsub.checker.arithmetic import Table, integer, number, rank, require, sequence, times
from flintsub.checker.radius import check_norm, check_product
from flintsub.errors import InputError, VerificationError, excerpt

FORMAT = 1


@dataclass(frozen=True)
class Verification:
    """What a certificate proves: bounds on the Hölder exponent, and the class they imply.

    The bounds are None for a mask without sum rules, which diverges. `smoothness` is None if
    the bounds prove no class.
    """

    lower: mpq | None
    upper: mpq | None
    smoothness: int | None


class _Mask:
    def __init__(self, file: dict[str, Any]) -> None:
        require(file["format"] == 1, "the mask has an unknown format")
        require(file["kind"] in ("scalar", "vector", "hermite"), "the mask has an unknown kind")
        self.kind = file["kind"]
        self.arity = integer(file["arity"], 2, 2**31, "the arity")
        self.start = integer(file["start"], -(2**31), 2**31, "the start")
        given = sequence(file["coefficients"], None, "the coefficients")
        blocks = [[[c]] for c in given] if self.kind == "scalar" else given
        self.size = integer(len(blocks[0]), 1, 2**31, "the dimension")
        for name, value in [
            ("arity", self.arity),
            ("length", len(blocks)),
            ("dimension", self.size),
        ]:
            limits.check(name, value)
        self.blocks = [exact.table(b, self.size, self.size, "a coefficient") for b in blocks]

    def sum_rule_system(self, order: int) -> Table:
        """Σ_(i≡e) A_i exp(−it) V(mt) = V(t) + O(t^order), as equations for V_0, V_1, … stacked."""
        size, span = self.size, range(self.size)
        equations = []
        for e in range(self.arity):
            terms = [(i, a) for i, a in enumerate(self.blocks, self.start) if i % self.arity == e]
            moments = [
                [[sum((a[r][c] * (-i) ** n for i, a in terms), mpq(0)) for c in span] for r in span]
                for n in range(order)
            ]
            for level in range(order):
                for r in span:
                    row = [mpq(0)] * (size * order)
                    for j in range(level + 1):
                        weight = mpq(self.arity**j, math.factorial(level - j))
                        row[j * size : (j + 1) * size] = [weight * x for x in moments[level - j][r]]
                    row[level * size + r] -= 1
                    equations.append(row)
        return equations

    def transition_matrix(self, e: int, width: int) -> Table:
        """(A_(start+e+i−mj)) for 1 − width ≤ i, j ≤ 0."""
        window, span = range(1 - width, 1), range(self.size)

        def entry(index: int, r: int, c: int) -> mpq:
            return self.blocks[index][r][c] if 0 <= index < len(self.blocks) else mpq(0)

        return [
            [entry(e + i - self.arity * j, r, c) for j in window for c in span]
            for i in window
            for r in span
        ]


def check(certificate: object) -> Verification:
    """Raise `VerificationError` unless the evidence proves the claim about the mask."""
    keys = ("format", "mask", "holder", "evidence")
    if not isinstance(certificate, dict) or not any(key in certificate for key in keys[2:]):
        raise InputError("this is not a certificate; write one with analyze --certificate")
    if certificate.get("format", FORMAT) != FORMAT:
        raise InputError(
            f"the certificate has format {excerpt(repr(certificate['format']))}, and this "
            f"flintsub reads format {FORMAT}; a newer format needs a newer flintsub"
        )
    try:
        _, mask, claim, evidence = (certificate[key] for key in keys)
        return _check(_Mask(mask), claim, evidence)
    except (KeyError, IndexError, TypeError) as error:
        detail = (
            f"{excerpt(error)} is missing" if isinstance(error, KeyError) else "wrong structure"
        )
        raise VerificationError(f"the certificate is incomplete: {detail}") from error


def _check(mask: _Mask, claim: Any, evidence: dict[str, Any]) -> Verification:
    # 1. The jets solve the sum rules, and V_0 is a basis of E.
    k = mask.size - rank(mask.sum_rule_system(1))
    given = sequence(evidence["jets"], None, "the jets")
    if claim is None:
        require(k == 0 and not given, "the mask has a sum rule, so a claim is missing")
        return Verification(None, None, None)
    lower, upper = number(claim["lower"]), number(claim["upper"])
    require(k > 0, "the mask has no sum rule")
    order = integer(len(given), 1, len(mask.blocks) * mask.size + 1, "the number of jets")
    limits.check("order", order - 1)
    limits.check("memory_bytes", 100 * mask.arity * (mask.size * (order + 1)) ** 2)
    jets = [exact.table(jet, mask.size, k, "a jet") for jet in given]
    residuals = times(mask.sum_rule_system(order), [row for jet in jets for row in jet])
    require(not any(map(any, residuals)), "the jets do not solve the sum rules of this mask")
    require(rank(jets[0]) == k, "the first jet does not span the eigenspace")

    # 2. An unused sum rule would show as the exponent `order`, so below that it cannot matter.
    if upper >= order:
        system = mask.sum_rule_system(order + 1)
        extendable = mask.size - rank(system) + rank([row[mask.size :] for row in system])
        require(extendable < k, "the mask has sum rules of a higher order")

    blocks = _diagonal_blocks(_restrict(mask, jets, evidence), evidence["blocks"])

    # 6. Each block is bounded in some norm, which gives the lower end.
    ceiling = exact.power_bound(mask.arity, -lower, up=False)
    for matrices, block in zip(blocks, evidence["blocks"], strict=True):
        require(
            check_norm(matrices, block) <= ceiling, "a block's bound is too large for the claim"
        )

    # 7. One product has a large eigenvalue, which gives the upper end.
    product = evidence["product"]
    leading = blocks[integer(product["block"], 0, len(blocks) - 1, "the product's block")]
    check_product(leading, product, exact.power_bound(mask.arity, -upper, up=True))
    return Verification(lower, upper, _smoothness(mask, jets, lower))


def _restrict(mask: _Mask, jets: list[Table], evidence: dict[str, Any]) -> list[Table]:
    # 3. The window is closed under refinement, and wide enough to tie neighbouring windows.
    width = integer(evidence["width"], 2, 2**31, "the width of the window")
    require(width * (mask.arity - 1) >= len(mask.blocks) - 1, "the window is too narrow")
    count = len(jets) * len(jets[0][0])
    dimension = integer(width * mask.size - count, 1, 2**31, "the dimension of the subspace")
    limits.check("transition_size", dimension)
    samples = [
        [
            sum(jets[n][r][c] * mpq(i ** (d - n), math.factorial(d - n)) for n in range(d + 1))
            for d in range(len(jets))
            for c in range(len(jets[0][0]))
        ]
        for i in range(width)
        for r in range(mask.size)
    ]
    require(rank(samples[: -mask.size]) == count, "the window does not determine the polynomials")

    # 4. The basis spans all that vanishes on the eigensequences, and basis·T = R·basis.
    basis = exact.table(evidence["basis"], dimension, width * mask.size, "the basis")
    require(not any(map(any, times(basis, samples))), "the basis does not vanish on polynomials")
    matrices = [mask.transition_matrix(e, width) for e in range(mask.arity)]
    return exact.in_basis(basis, matrices, "the basis does not span an invariant subspace")


def _diagonal_blocks(matrices: list[Table], described: Any) -> list[list[Table]]:
    # 5. Every R is block lower triangular.
    blocks, begin, dimension = [], 0, len(matrices[0])
    for block in sequence(described, None, "the blocks"):
        end = begin + integer(len(block["frame"]), 1, dimension - begin, "the size of a block")
        stray = any(any(row[end:]) for t in matrices for row in t[begin:end])
        require(not stray, "the matrices do not split along the blocks")
        blocks.append([[row[begin:end] for row in t[begin:end]] for t in matrices])
        begin = end
    require(begin == dimension, "the blocks do not cover the subspace")
    return blocks


def _smoothness(mask: _Mask, jets: list[Table], lower: mpq) -> int | None:
    smoothness = min(-int(-lower // 1), len(jets)) - 1
    if mask.kind != "hermite":
        return smoothness if smoothness >= 0 else None
    if smoothness < mask.size - 1 or len(jets[0][0]) > 1:
        return None
    # Component r of V(t) must be t^r + O(t^(r+1)).
    pairs = [(n, r) for r in range(mask.size) for n in range(r + 1)]
    return smoothness if all(jets[n][r][0] == jets[0][0][0] * (n == r) for n, r in pairs) else None
