"""Tell titles, column names, comments and program set-up from the numbers that follow them."""

from __future__ import annotations

import re

from flintsub.formats.tokens import (
    FUNCTIONS,
    GREEK,
    NOT_RATIONAL,
    SPREADSHEET_ERROR,
    STATED_CONVENTION,
)

_NUMBER = re.compile(
    r"[+-]? ?(?:[0-9]+ ?/ ?[0-9]+|(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?)"
)
_PLACEHOLDER = re.compile(rf"(?i:n/?a|null|none|missing)|{SPREADSHEET_ERROR}")
_COMMENT = re.compile(rf"(?:(?!{SPREADSHEET_ERROR})#|//|(?<![0-9])%).*")
_PREAMBLE = re.compile(
    r"\s*(?:import\s|from\s+[\w.]+\s+import\s|syms\s|sep=.\s*$|\w+\s*=\s*(?:\w+\.)?(?:symbols|Symbol|sym)\(.\w.\);?\s*$)"
)
_ASSIGNMENT = re.compile(r"\s*[^\s=]+\s*:?=|.*[\[\\]")
_KNOWN_WORDS = FUNCTIONS - {"mask", "vector", "matrix"} | NOT_RATIONAL | set(GREEK)
_LABEL = re.compile(r"^[^\W\d_][\w -]{2,80}:(?!=)(?=[ \t]*[^\s])", re.MULTILINE)


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def without_comments(text: str) -> str:
    return _COMMENT.sub("", text)


def _is_title(line: str, rest: str, names: frozenset[str]) -> bool:
    """Words that are no part of the mask. A row with a stray word among its numbers is no title."""
    if any(_PLACEHOLDER.fullmatch(cell.strip(' "')) for cell in re.split("[,;\t]", line)):
        return False
    words = {word.lower() for word in re.findall(r"(?<![\\\w])[^\W\d_]{3,}(?![\w(])", line)}
    words -= _KNOWN_WORDS | names
    has_number = any(_NUMBER.fullmatch(cell.strip(' "')) for cell in re.split("[,;\t]", line))
    cells = line.split()
    mostly_numbers = 2 * sum(bool(_NUMBER.fullmatch(cell)) for cell in cells) > len(cells)
    is_formula = re.search(r"[+*^]", line) and any(word in rest.lower() for word in words)
    is_row = (has_number and len(words) < 2) or mostly_numbers
    return bool(words) and not (is_row or is_formula or _ASSIGNMENT.match(line))


def without_titles(text: str, names: frozenset[str] = frozenset()) -> str:
    """Blank the leading titles and program set-up, keeping all positions."""
    begin, blanked = 0, list[str]()
    while (end := text.find("\n", begin, begin + 2000)) >= 0 and len(blanked) < 1000:
        line, rest = text[begin:end], text[end : end + 2000]
        if re.match(r"\s*(?:[%#]|//|\(\*.*\*\)\s*$|$)", line):
            blanked.append(line)
        elif _PREAMBLE.match(line) or (
            rest.strip()
            and not re.match(r"\s*(?:\{|[(/]\*)", line)
            and _is_title(line, rest, names)
        ):
            blanked.append(" " * len(line))
        else:
            break
        begin = end + 1
    label = _LABEL.match(text, begin)
    skipped = label.end() - begin if label else 0
    return "\n".join([*blanked, " " * skipped + text[begin + skipped :]])


def _is_column_name(cell: str) -> bool:
    """Text that is no number, mistyped number or formula."""
    if _PLACEHOLDER.fullmatch(cell):
        return False
    if cell.lower().partition("(")[0].lstrip("+-") in NOT_RATIONAL | {"sqrt"}:
        return False
    numeric = re.search(r"^[-+]?[0-9]|[.,][0-9]|[0-9] ?[-+*/^]|[-+*/^] ?[0-9]", cell)
    return bool(re.search(r"[^\W\d_]{3}" if numeric else r"[^\W\d_]", cell)) and "sqrt" not in cell


def is_heading(line: str, cells: list[str]) -> bool:
    is_header = all(_is_column_name(cell) for cell in cells if cell)
    return is_header or _is_title(line, "", frozenset())


def stated_conventions(text: str) -> dict[str, str]:
    """What a comment such as `# flintsub mask: kind=hermite start=-1` says."""
    found = re.search(r"^[%#] ?flintsub.*", text[:4096], re.MULTILINE)
    return dict(STATED_CONVENTION.findall(found[0])) if found else {}


def is_preamble(line: str) -> bool:
    """A line that only sets up a program or a spreadsheet."""
    return _PREAMBLE.match(line) is not None
