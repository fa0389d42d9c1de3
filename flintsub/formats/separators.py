"""Decide where white space separates entries, as in MATLAB, and where it multiplies.

In square brackets it separates, unless the row has commas and a name. Elsewhere it separates only
plain numbers, where a product would make no sense.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import pairwise

from flintsub import limits
from flintsub.formats.files import located
from flintsub.formats.tokens import Token

_CLOSERS = {"(": ")", "[": "]", "{": "}", "begin": "end"}
_ENDS_OPERAND = {"NUMBER", "NAME", "CLOSE", "TRANSPOSE"}
_STARTS_OPERAND = {"NUMBER", "NAME", "OPEN", "FUNCTION", "FRAC"}
_BREAKS = {"COMMA", "SEMICOLON", "NEWLINE"}


@dataclass
class _Group:
    opener: str
    position: int
    has_name: bool = False
    members: list[int] = field(default_factory=list)  # its own tokens, nested brackets included


def _groups(text: str, tokens: list[Token], parameters: frozenset[str]) -> list[_Group]:
    stack, done = [_Group("", 0)], []
    for index, token in enumerate(tokens):
        if token.kind == "CLOSE":
            if _CLOSERS.get(stack[-1].opener) != token.text:
                raise located(text, token.position, "this bracket closes nothing, or another kind")
            done.append(stack.pop())
            stack[-1].has_name |= done[-1].has_name
        stack[-1].members.append(index)
        stack[-1].has_name |= token.kind == "NAME" and token.text not in parameters
        if token.kind == "OPEN":
            stack.append(_Group(token.text, token.position))
            limits.check("nesting", len(stack) - 1)
    if len(stack) > 1:
        raise located(text, stack[-1].position, "this bracket is never closed")
    return [*done, stack[0]]


def _starts_entry(tokens: list[Token], index: int) -> bool:
    """An operand, or a sign that clings to one: `1 -2` is two entries and `1 - 2` is one."""
    if tokens[index].kind == "SIGN":
        return index + 1 < len(tokens) and not tokens[index + 1].spaced
    return tokens[index].kind in _STARTS_OPERAND


def _separators(tokens: list[Token], group: _Group) -> dict[int, str]:
    """The separator to put before each token that needs one."""
    if group.opener == "begin":
        return {}
    own = [i for i in group.members if tokens[i].kind != "NEWLINE"]
    has_commas = any(tokens[i].kind == "COMMA" for i in own)
    square = group.opener == "["
    names = group.has_name or any(tokens[i].kind == "NAME" for i in own)
    found = {}
    for left, right in pairwise(own):
        token = tokens[right]
        if tokens[left].kind not in _ENDS_OPERAND or not _starts_entry(tokens, right):
            continue
        new_line = tokens[right - 1].kind == "NEWLINE"
        numeric = not names and token.kind in ("NUMBER", "SIGN")
        if new_line and (square or numeric or (not group.has_name and not group.opener)):
            found[right] = (
                "COMMA" if has_commas and square and token.kind == "OPEN" else "SEMICOLON"
            )
        elif (token.spaced and (numeric or (square and not has_commas))) or (
            tokens[left].text == "]" and token.text == "["
        ):
            found[right] = "COMMA"
    if group.opener == "(" and not has_commas and all(tokens[i].kind == "SIGN" for i in found):
        return {}  # (1 -2) is a difference
    return found


def insert_separators(text: str, tokens: list[Token], parameters: frozenset[str]) -> list[Token]:
    """The tokens with every separator spelled out, and none left dangling before a bracket."""
    added: dict[int, str] = {}
    for group in _groups(text, tokens, parameters):
        added |= (found := _separators(tokens, group))
        commas = sum(tokens[i].kind == "COMMA" for i in group.members)
        rows = sum(tokens[i].kind == "SEMICOLON" for i in group.members)
        if not (rows or "SEMICOLON" in found.values()):
            limits.check("length", commas + len(found))
    result: list[Token] = []
    for index, token in enumerate(tokens):
        if token.kind == "NEWLINE":
            continue
        if index in added:
            result.append(Token(added[index], ",", token.position, False))
        if token.kind == "CLOSE":
            while result[-1].kind in _BREAKS:
                result.pop()
        result.append(token)
    return result


def refuse_ambiguity(text: str, tokens: list[Token]) -> None:
    """Refuse the implied products that different people read differently."""
    kinds = ["", "", "", *(token.kind for token in tokens)]
    for index, token in enumerate(tokens):
        third, second, previous = kinds[index : index + 3]
        if token.kind == "NUMBER" and previous in _ENDS_OPERAND:
            raise located(
                text, token.position, "an operator or a comma is missing before this number"
            )
        after_quotient = (second, previous) == ("OVER", "NUMBER") and not token.spaced
        is_exponent = index >= 4 and kinds[index - 1] == "POWER"
        if token.kind == "NAME" and after_quotient and (third != "NUMBER" or is_exponent):
            raise located(text, token.position, "write a/(2z) or (a/2)*z to say what is divided")
