"""The comments by which a written mask reads back whole."""

from __future__ import annotations

from flintsub.algebra.fields.field import NamedRoot
from flintsub.algebra.fields.printing import Printer
from flintsub.algebra.fields.ratio import field_of
from flintsub.mask import Mask


def header(mask: Mask, comment: str, *, start: bool = False) -> list[str]:
    """The conventions, and what a person should know. `comment` is a pattern such as "# {}"."""
    stamp = f"flintsub mask: kind={mask.kind} arity={mask.arity}" + f" start={mask.start}" * start
    lines = [stamp + f" parameters={','.join(mask.parameters)}" * bool(mask.parameters)]
    if mask.conditions:
        lines.append(f"It holds where {' and '.join(mask.conditions)}.")
    if mask.rounding:
        lines.append(str(mask.rounding))
    return [comment.format(line) for line in lines]


def root_marker(root: NamedRoot) -> str:
    """The reader takes a root from this comment, and not from the rest of its line."""
    polynomial = Printer(field_of([])).root_polynomial(root, "x")
    return f"flintsub root {root.name}: {polynomial} in [{root.interval[0]}, {root.interval[1]}]"


def mask_name(mask: Mask, printer: Printer) -> str:
    """a or A, unless a parameter or a root has that name."""
    taken = {name.lower() for name in [*mask.parameters, *(root.name for root in printer.roots())]}
    name = next(name for name in ("a", "b", "mask", "themask") if name not in taken)
    return name if mask.kind == "scalar" else name.capitalize()
