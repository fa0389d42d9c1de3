"""Name the changes of convention that would mend a mask which fails its conditions."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from itertools import combinations

from flintsub.algebra import polynomials
from flintsub.algebra import symbol as symbols
from flintsub.conditions.eigenspace import canonical_basis, common_eigenvectors, mean
from flintsub.conditions.sum_rules import require_hermite_form
from flintsub.errors import ConditionError, FlintsubError
from flintsub.mask import Mask, unchecked, with_symbol

Reread = Callable[[Mapping[str, bool]], Mask]  # the mask with some flags set differently


def normalized(mask: Mask) -> Mask:
    """The mask over the largest eigenvalue of M in its field, preferring one with a sum rule."""
    found = polynomials.roots(mean(mask).charpoly(), symbols.field(mask.symbol))
    roots = [root for root in found if root]
    if not roots:
        raise ConditionError(
            "the mask cannot be normalized",
            "no non-zero eigenvalue of its sum among its numbers",
            "one",
        )
    scaled = [
        with_symbol(mask, mask.symbol / r)
        for r in sorted(roots, key=polynomials.size, reverse=True)
    ]
    return next((m for m in scaled if common_eigenvectors(m).ncols()), scaled[0])


def _is_admissible(build: Callable[[], Mask]) -> bool:
    """Whether the mask meets the algebraic conditions for convergence."""
    try:
        canonical_basis(mask := build())
        if mask.kind == "hermite":
            require_hermite_form(mask)
    except FlintsubError:
        return False
    return True


def mending_hint(mask: Mask, flags: Mapping[str, bool], reread: Reread) -> str:
    """A sentence that names the fewest changes to `flags` that would do, or nothing."""
    if _is_admissible(lambda: mask):
        return ""
    options = []
    for count in (1, 2, 3):
        for names in combinations(flags, count):
            changes = {name: not flags[name] for name in names}
            if _is_admissible(partial(reread, changes)):
                words = (f"{'with' if on else 'without'} --{name}" for name, on in changes.items())
                options.append(" and ".join(words))
        for arity in range(2, min(len(mask), 16) + 1) if count == 1 else ():
            if _is_admissible(partial(unchecked, mask.symbol, mask.kind, arity)):
                options.append(f"with --arity {arity}")
        if options:
            break
    if not options and _is_admissible(partial(unchecked, mask.symbol, "vector", mask.arity)):
        options.append("with --kind vector")
    return f"The mask meets the conditions {', or '.join(options)}." if options else ""


def hinted(error: ConditionError, mask: Mask) -> ConditionError:
    """The error with a hint for a library user, whose mask may never have been text."""

    def changed(changes: Mapping[str, bool]) -> Mask:
        symbol = mask.symbol.transpose() if "transpose" in changes else mask.symbol
        result = with_symbol(mask, symbol.dilate(-1) if "reverse" in changes else symbol)
        return normalized(result) if "normalize" in changes else result

    flags = dict.fromkeys(["normalize", "transpose", "reverse"], False)
    if not error.hint and (hint := mending_hint(mask, flags, changed)):
        error.hint = f"{hint} In Python, the flags are keywords of load and parse."
    return error
