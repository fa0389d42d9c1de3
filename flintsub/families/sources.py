"""Where the members of a family come from: a formula over a grid, or a collection of masks."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from flintsub import limits
from flintsub.algebra.ring import Rational
from flintsub.catalog import entries
from flintsub.errors import FlintsubError, InputError, excerpt
from flintsub.families.grid import Axis, Grid
from flintsub.formats import files
from flintsub.formats.conventions import Conventions
from flintsub.formats.reading import Template
from flintsub.formats.tokens import canonical_name
from flintsub.mask import Mask

# A listed member: what names it, and its text or the reason that it could not be read.
Listed = tuple[dict[str, str], str | FlintsubError]


@dataclass(frozen=True)
class Collection:
    members: Callable[[], Iterator[Listed]]

    def survey(self) -> tuple[int, str]:
        """The number of members and a digest of their content."""
        digest, count = hashlib.sha256(), 0
        for name, text in self.members():
            digest.update(json.dumps([name, str(text)]).encode())
            limits.check("members", count := count + 1)
        if not count:
            raise InputError("the family has no members")
        return count, digest.hexdigest()


def _folder(path: Path, outputs: list[Path]) -> Collection:
    with files.explained("read", path):
        found = sorted(p for p in path.iterdir() if p.is_file() and not p.name.startswith("."))
    found = [p for p in found if p.resolve() not in outputs]

    def members() -> Iterator[Listed]:
        for file in found:
            try:
                yield {"file": file.name}, files.read_text(file, notation=True)
            except FlintsubError as error:
                yield {"file": file.name}, error

    return Collection(members)


def _json_lines(path: Path) -> Collection:
    def members() -> Iterator[Listed]:
        for number, line in enumerate(files.read_lines(path), 1):
            if line.strip() and not line.lstrip().startswith(("#", "//")):
                yield {"line": str(number)}, line

    return Collection(members)


def locate(source: object, outputs: list[Path]) -> Collection | str:
    """A collection, or the text of a formula."""
    if isinstance(source, (list, tuple)) and all(isinstance(item, Mask) for item in source):
        return Collection(
            lambda: (({"item": str(i)}, json.dumps(m.to_dict())) for i, m in enumerate(source))
        )
    if not isinstance(source, (str, os.PathLike)):
        raise InputError("a family is a catalog name, a formula, a path or a list of masks")
    if isinstance(source, str) and not os.path.exists(source):
        entries.refuse_mistyped_name(source)
        return source
    path = files.require_path(source)
    if path.resolve() in outputs:
        raise InputError(f"{excerpt(path, 200)} cannot be both the family and its output")
    if path.is_dir():
        return _folder(path, outputs)
    if path.suffix.lower() in (".jsonl", ".ndjson"):
        return _json_lines(path)
    return files.read_text(path, notation=True)


class Formula:
    """A catalog entry or a typed mask, as a function of named parameters."""

    def __init__(self, text: str, axes: tuple[Axis, ...], conventions: Conventions) -> None:
        self.grid, self._conventions = Grid(axes), conventions
        self._call = entries.find(text)
        spell = entries.parameter_name if self._call else canonical_name
        self._names = {axis.name: spell(axis.name.lower().replace("_", "")) for axis in axes}
        names = frozenset(self._names.values())
        if len(names) < len(axes):
            raise InputError("a parameter is given twice; names ignore case and underscores")
        if self._call:
            entry, given = self._call
            # In merrien(a, -1/2) the parameter a stands for lambda; others go by their own names.
            placed = {name: spell(text.lower().replace("_", "")) for name, text in given.items()}
            self._placed = {name: text for name, text in placed.items() if text in names}
            own = names - set(self._placed.values())
            if own & set(given):
                raise InputError(f"{min(own & set(given))} has both a fixed value and --param")
            entry.require_names({*own, *given})
            self._placed |= {name: name for name in own}
            return
        self._template = Template(text, conventions, names)
        if unused := sorted(names - self._template.names):
            raise InputError(f"the parameter {unused[0]} does not occur in the mask")

    def mask(self, point: Mapping[str, Rational]) -> Mask:
        values = {self._names[name]: value for name, value in point.items()}
        if self._call is None:
            return self._template.mask(values)
        entry, given = self._call
        mask = entry.build({**given, **{name: values[axis] for name, axis in self._placed.items()}})
        return mask if self._conventions == _NONE else Template(mask, self._conventions).mask()

    def require_readable(self) -> None:
        """Refuse a formula that no values make a mask, such as a matrix without its kind."""
        if self._call:
            return
        generic = {name: Rational(1009 + i, 7919) for i, name in enumerate(self._names)}
        problems = []
        for point in (generic, self.grid.point(0), self.grid.point(self.grid.size - 1)):
            try:
                self.mask(point)
            except InputError as error:
                problems.append(error)
            except FlintsubError:
                return
        if len(problems) == 3:
            raise problems[1]


_NONE = Conventions()
