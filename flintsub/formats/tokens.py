"""One set of tokens for plain, MATLAB, Maple, Mathematica, Python, LaTeX and PDF spellings."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from flintsub import limits
from flintsub.algebra.quotient import IRRATIONAL
from flintsub.errors import excerpt
from flintsub.formats.files import located

STATED_CONVENTION = re.compile(r"\b(kind|arity|start)=([-\w]+)")  # in a comment that we wrote


class Token(NamedTuple):
    kind: str
    text: str
    position: int
    spaced: bool  # whether white space comes before it


GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξρστυφχψω"
}
_GREEK_NAMES = {letter: name for name, letter in GREEK.items()}
WRAPPERS = {"matrix", "immutablematrix", "mutabledensematrix", "array", "asarray", "vector", "sym"}
WRAPPERS |= {"mask", "integer", "mpz", "sympify", "matrixform"}
FRACTIONS = {"rational", "fraction", "mpq", "fmpq"}
FUNCTIONS = WRAPPERS | FRACTIONS | {"sqrt", "cat"}
NOT_RATIONAL = {"pi", "π", "exp", "log", "ln", "sin", "cos", "tan", "cbrt", "inf", "infty", "nan"}

_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"
_SCRIPTS = str.maketrans(_RAISED + "⁺⁻" + _LOWERED + "₊₋", "0123456789+-" * 2)
_LOOKALIKES = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣", "-")
    | dict.fromkeys("·×⋅∗∙•", "*")
    | dict.fromkeys("⁄∕÷", "/")
    | dict.fromkeys("‘’′", "'")
    | dict.fromkeys("“”", '"')
    | {"ˆ": "^", "≔": "="}
)
_MATRIX = r"(?:[pbB]?matrix\*?|p?smallmatrix|array)"
SPREADSHEET_ERROR = r"#(?:N/?[AV]\b|[A-Z][A-Z/0]+[!?])"  # such as #DIV/0!, which is no comment
_RULES = {
    "error": SPREADSHEET_ERROR,
    "percent": r"(?<=[0-9])%(?=[,;\]\t]| *$| +[-0-9])",
    "comment": r"\(\*(?s:.*?)(?:\*\)|\Z)|/\*(?s:.*?)(?:\*/|\Z)|(?:[%#]|//).*",
    "space": r"[^\S\n]+|\.\.\.[^\S\n]*(?:%.*)?\n|\\\n",
    "newline": r"\n\s*",
    "stated": r"""(?i:\b(?P<key>kind|arity|start|dtype) ?:?= ?['"]?(?P<value>[-+\w.]+)['"]?)""",
    "begin": rf"\\begin\{{{_MATRIX}\}}(?:\[[lcr]\])?(?:(?<=array\}})\s*\{{[lcr|@{{}} ]*\}})?",
    "end": rf"\\end\{{{_MATRIX}\}}",
    "row": r"\\\\(?:\[[-0-9. ]+[a-z]{2}\])?|\\cr\b",
    "decoration": (
        r"[\u200b-\u200d\u2060-\u2062\ufeff$~]|\\[,;:! ()\[\]]"
        r"|\\(?:begin|end|label|tag|hspace)\{[^{}]*\}"
        r"|\\(?:left|right)(?![a-zA-Z])\.?|\\(?:[bB]igg?[lr]?|displaystyle|textstyle|nonumber|notag)(?![a-zA-Z])"
    ),
    "joint": r"\\(?:q?quad|enspace)(?![a-zA-Z])|\\(?:text|mbox)\{\s*and\s*\}|\band\b",
    "frac": r"\\[tdc]?frac(?![a-zA-Z])(?:\s*(?P<top>[0-9])\s*(?P<bottom>[0-9])?)?",
    "fraction": rf"[{_RAISED}]+/[{_LOWERED}]+|[¼-¾⅐-⅞]",
    "raised": rf"[⁺⁻]?[{_RAISED}]+",
    "subscript": rf"[₊₋]?[{_LOWERED}]+|_\{{[^{{}}]{{0,40}}\}}|_(?:[-+]?[0-9]+|[a-zA-Z]\w*)?",
    "number": (
        r"(?:[0-9]+(?:(?:\.(?![*/^])|\{,\}|DECIMAL)[0-9]*)?|\.[0-9]+)"
        r"(?:(?:[eEdD]|\*\^)[+-]?[0-9]+)?"
    ),
    "times": r"\\(?:cdot|times|ast)(?![a-zA-Z])",
    "name": (
        r"\\(?:math[a-z]+|boldsymbol|bm|hat|tilde|bar|overline)\s*\{\s*(?P<styled>\\?[a-zA-Z]+)\s*\}"
        rf"|\\[a-zA-Z]+|√|(?:(?:np|numpy|sp|sympy|fs|flintsub)\.)?[^\W\d_{_RAISED}{_LOWERED}¼-¾⅐-⅞]+[0-9]*"
    ),
    "mark": r"\*\*|\.[*/^']|:=|\\[{}]|[-+*/^()\[\]{},;:&=.'\"±]",
}
_MARK_KINDS = {
    **dict.fromkeys(["**", "^", ".^"], "POWER"),
    **dict.fromkeys(["*", ".*"], "TIMES"),
    **dict.fromkeys(["/", "./"], "OVER"),
    **dict.fromkeys("+-", "SIGN"),
    **dict.fromkeys(["(", "[", "{", "\\{"], "OPEN"),
    **dict.fromkeys([")", "]", "}", "\\}"], "CLOSE"),
    **dict.fromkeys(["=", ":="], "EQUALS"),
    **dict.fromkeys(".:", "STOP"),
    ",": "COMMA",
    ";": "SEMICOLON",
    "±": "NAME",
}


def plain_characters(text: str) -> str:
    """Replace look-alike characters one for one, so that positions stay as they are."""
    if text.isascii():
        return text
    table = {}
    for character in set(text):
        folded = unicodedata.normalize("NFKC", character)
        if len(folded) == 1 and not unicodedata.decomposition(character).startswith("<su"):
            table[ord(character)] = folded
    return text.translate(table).translate(_LOOKALIKES)


def canonical_name(name: str) -> str:
    name = unicodedata.normalize("NFKC", name).lstrip("\\").rpartition(".")[2].lower()
    return _GREEK_NAMES.get(name, "sqrt" if name == "√" else name)


def _uses_decimal_comma(text: str) -> bool:
    """In a scalar symbol a comma between digits can mean nothing else."""
    code = re.sub(r"[%#].*", "", text).rpartition("=")[2]
    has_variable = re.search(r"(?<![\w\\])[0-9]*[^\W\d_eE](?![a-zA-Z])", code)
    return bool(has_variable) and not re.search(r"[\[{]|[a-zA-Z]{3}\(", code)


class Lexer:
    """`tokens` of the text, and the conventions that it has `stated`, such as `start=-1`."""

    def __init__(self, text: str) -> None:
        self.text, self.tokens = text, list[Token]()
        self.stated: dict[str, str] = {}
        plain = plain_characters(text)
        self._is_latex = bool(re.search(r"\\[a-zA-Z]{2}", re.sub(r"[%#].*", "", plain)))
        self._matrices, self._quote, self._spaced = 0, "", False
        comma = ",(?=[0-9])" if _uses_decimal_comma(plain) else "(?!)"
        rules = "|".join(f"(?P<{kind}>{rule})" for kind, rule in _RULES.items())
        pattern = re.compile(rules.replace("DECIMAL", comma), re.MULTILINE)
        position = count = 0
        while position < len(plain):
            match = pattern.match(plain, position)
            if match is None:
                raise located(text, position, f"unexpected character '{excerpt(text[position])}'")
            self._take(str(match.lastgroup), match)
            position, count = match.end(), count + 1
            if not count % 64:
                limits.check("tokens", max(len(self.tokens), count // 3))
        limits.check("tokens", len(self.tokens))

    def _emit(self, kind: str, text: str, match: re.Match[str]) -> None:
        self.tokens.append(Token(kind, text, match.start(), self._spaced))
        self._spaced = False

    def _emit_group(self, inner: list[tuple[str, str]], match: re.Match[str]) -> None:
        for kind, text in [("OPEN", "("), *inner, ("CLOSE", ")")]:
            self._emit(kind, text, match)

    def _take(self, rule: str, match: re.Match[str]) -> None:
        text = match[0]
        if rule == "number":
            number = re.sub(r"\{,\}|,", ".", text) if "," in text else text
            self._emit("NUMBER", number.replace("*^", "e").lower().replace("d", "e"), match)
        elif rule == "mark":
            self._mark(text, match)
        elif rule == "name":
            self._name(canonical_name(match["styled"] or text), match)
        elif rule == "percent":
            raise located(self.text, match.start(), "write a percentage as a fraction or decimal")
        elif rule == "error":
            raise located(self.text, match.start(), "this is a spreadsheet's error, not a number")
        elif rule == "stated":
            self.stated[match["key"].lower()] = match["value"].rstrip(".")
        elif rule in ("begin", "end"):
            self._matrices += 1 if rule == "begin" else -1
            self._emit("OPEN" if rule == "begin" else "CLOSE", rule, match)
        elif rule == "row":
            self._emit("SEMICOLON" if self._matrices else "NEWLINE", text, match)
        elif rule == "newline" and not self._is_latex:
            self._emit("NEWLINE", text, match)
            self._spaced = True
        elif rule == "frac":
            self._emit("FRAC", text, match)
            for digit in filter(None, (match["top"], match["bottom"])):
                self._emit_group([("NUMBER", digit)], match)
        elif rule == "fraction":
            top, bottom = re.findall("[0-9]+", unicodedata.normalize("NFKC", text))
            if self.tokens and self.tokens[-1].kind == "NUMBER" and not self._spaced:
                raise located(self.text, match.start(), "write a mixed number as one fraction")
            self._emit("NUMBER", f"{top}/{bottom}", match)
        elif rule == "raised":
            self._spaced = False
            self._emit("POWER", "^", match)
            self._emit_group([("NUMBER", text.translate(_SCRIPTS))], match)
        elif rule == "subscript":
            self._emit("SUBSCRIPT", text.translate(_SCRIPTS).strip("_{}"), match)
        elif rule == "times":
            self._emit("TIMES", "*", match)
        else:
            if rule == "comment" and "flintsub" in text[:20]:
                self.stated |= STATED_CONVENTION.findall(text)
            self._spaced = self._spaced or rule != "decoration"

    def _name(self, name: str, match: re.Match[str]) -> None:
        if name in NOT_RATIONAL:
            raise located(self.text, match.start(), f"'{name}' is not rational; {IRRATIONAL}")
        is_call = name in FUNCTIONS or match.string.startswith("S(", match.start())
        follows = match.string[match.end() : match.end() + 8].lstrip()[:1]
        is_call = is_call and (name == "sqrt" or follows in ("(", "["))
        self._emit("FUNCTION" if is_call else "NAME", name, match)

    def _mark(self, text: str, match: re.Match[str]) -> None:
        if text in ("'", '"', ".'"):
            after_bracket = self.tokens and self.tokens[-1].kind == "CLOSE" and not self._spaced
            if text != '"' and not self._quote and after_bracket:
                self._emit("TRANSPOSE", text, match)
            else:
                self._quote = "" if self._quote == text else self._quote or text
        elif text == "&":
            if self._matrices:
                self._emit("COMMA", text, match)
        elif text in "{}" and self._is_latex:
            self._emit(_MARK_KINDS[text], "(" if text == "{" else ")", match)
        else:
            self._emit(_MARK_KINDS[text], text[-1], match)
