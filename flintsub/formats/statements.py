"""Cut a text at its `name =` headings, and read the index that a heading gives."""

from __future__ import annotations

import re
from dataclasses import dataclass

from flintsub.formats.files import located
from flintsub.formats.tokens import Token

_TERMINATORS = {"COMMA", "SEMICOLON", "NEWLINE", "STOP"}
_LONGEST_HEADING = 24
# One letter per token: N name, S subscript, 9 number, and the marks themselves.
_HEADING = re.compile(
    r"(?<![*/^-])[NF]S*(?:\^?\*|\^\(\*\)|-9)?S*(?:[(\[{](?:-?9|N|NS|N9|:,:,9)[)\]}])?$"
)
_LETTERS = {"NAME": "N", "FUNCTION": "F", "SUBSCRIPT": "S", "NUMBER": "9", "SIGN": "-"}


@dataclass(frozen=True)
class Statement:
    indices: tuple[int, ...]  # of the coefficients that it sets; none for a plain name
    positional: bool  # MATLAB counts from 1 wherever the mask starts
    entry: tuple[int, int] | None  # the entry of the symbol that it sets, as in A_12(z)
    tokens: list[Token]
    position: int


def _trimmed(tokens: list[Token]) -> list[Token]:
    kept = [i for i, token in enumerate(tokens) if token.kind not in _TERMINATORS]
    return tokens[kept[0] : kept[-1] + 1] if kept else []


def _heading_length(tokens: list[Token]) -> int:
    tail = tokens[-_LONGEST_HEADING:]
    match = _HEADING.search("".join(_LETTERS.get(token.kind, token.text[:1]) for token in tail))
    return len(match[0]) if match else 0


def _indices(heading: list[Token]) -> tuple[tuple[int, ...], bool]:
    spelled = "".join(token.text for token in heading).replace("\\pm", "±").replace(" ", "")
    match = re.search(r"([-+±]?)([0-9]{1,9})[)\]}]?$", spelled)
    if match is None:
        return (), False
    size = int(match[2])
    indices = (-size, size) if match[1] == "±" and size else (-size if match[1] == "-" else size,)
    return indices, spelled.endswith("}") or ":" in spelled


def _entry(heading: list[Token]) -> tuple[int, int] | None:
    spelled = "".join(token.text for token in heading)
    match = re.search(r"(?<![0-9])([1-9]),?([1-9])(?:\^?\(?\*\)?)?\([^\W\d]+\)$", spelled)
    return (int(match[1]) - 1, int(match[2]) - 1) if match else None


def split_statements(text: str, tokens: list[Token]) -> list[Statement]:
    """The non-empty right-hand sides. In `a = b = value` both headings get the value."""
    pieces: list[list[Token]] = [[]]
    marks = []
    for token in tokens:
        if token.kind == "EQUALS":
            pieces.append([])
            marks.append(token.position)
        else:
            pieces[-1].append(token)
    statements, indices, positional = [], tuple[int, ...](), False
    entry = None
    for number, piece in enumerate(pieces):
        length = _heading_length(piece) if number < len(marks) else 0
        if number < len(marks) and not length:
            raise located(text, marks[number], "expected a name such as A(z) or A_0 before this =")
        if body := _trimmed(piece[: len(piece) - length]):
            statements.append(Statement(indices, positional, entry, body, body[0].position))
            indices = ()
        elif number == len(marks):
            raise located(text, len(text.rstrip()), "expected a mask here")
        if length:
            more, positional = _indices(piece[-length:])
            indices, entry = indices + more, _entry(piece[-length:])
    return statements
