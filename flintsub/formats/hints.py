"""Name the convention flags that would mend a mask which fails its conditions."""

from __future__ import annotations

from itertools import combinations

from flintsub.conditions.eigenspace import canonical_basis
from flintsub.conditions.sum_rules import require_hermite_form
from flintsub.errors import FlintsubError
from flintsub.formats.conventions import Conventions
from flintsub.formats.reading import Template
from flintsub.mask import Mask, unchecked

_FLAGS = ("normalize", "transpose", "reverse", "rationalize")


def is_admissible(mask: Mask) -> bool:
    """Whether the mask meets the algebraic conditions for convergence."""
    try:
        canonical_basis(mask)
        if mask.kind == "hermite":
            require_hermite_form(mask)
    except FlintsubError:
        return False
    return True


def _mends(template: Template, changes: dict[str, bool]) -> bool:
    try:
        return is_admissible(template.mask(None, **changes))
    except FlintsubError:
        return False


def mending_hint(source: object, given: Conventions) -> str:
    """A sentence that names the fewest flags that would do, or nothing."""
    template = Template(source, given)
    mask = template.mask()
    if is_admissible(mask):
        return ""
    options = []
    for count in (1, 2, 3):
        for names in combinations(_FLAGS, count):
            changes = {name: not getattr(given, name) for name in names}
            if _mends(template, changes):
                words = (f"{'with' if on else 'without'} --{name}" for name, on in changes.items())
                options.append(" and ".join(words))
        if count == 1:
            arities = range(2, min(len(mask), 16) + 1)
            fitting = (m for m in arities if is_admissible(unchecked(mask.symbol, mask.kind, m)))
            options += [f"with --arity {arity}" for arity in fitting]
        if options:
            break
    if (
        mask.kind == "hermite"
        and not options
        and is_admissible(unchecked(mask.symbol, "vector", mask.arity))
    ):
        options.append("with --kind vector")
    return f"The mask meets the conditions {', or '.join(options)}." if options else ""
