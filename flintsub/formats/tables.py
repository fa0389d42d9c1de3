"""Tables of numbers as spreadsheets and people save them."""

from __future__ import annotations

import csv
import re
from dataclasses import dataclass
from typing import Literal

from flintsub import limits
from flintsub.algebra.rationals import rational
from flintsub.errors import InputError, excerpt
from flintsub.formats.headings import is_heading, is_number, is_preamble, without_comments
from flintsub.formats.tokens import (
    plain_characters,
)

_GROUPED = re.compile(
    r"[+-]?[1-9][0-9]{0,2}(?P<group>[,. '])[0-9]{3}(?:(?P=group)[0-9]{3})*(?!(?P=group))[.,][0-9]+"
)


Columns = Literal["one", "many", "any"]  # what the reader expects


class NotATable(InputError):
    """Some cell is no plain number."""


@dataclass(frozen=True)
class Table:
    header: list[str]
    rows: list[list[str]]  # numbers with a decimal point, if any
    lines: list[int]


def _is_decimal_column(lines: list[str], header: str | None, columns: Columns) -> bool:
    """Whether lines such as `0,25` are one number each and not two."""
    found = [re.fullmatch(r"([+-]?[0-9]+)(?:,([0-9]+))?(?:[eE][+-]?[0-9]+)?", x) for x in lines]
    if columns == "many" or not all(found):
        return False
    if header is not None and ("," in header or " " not in header):
        return "," not in header
    pairs = [(match[1], match[2]) for match in found if match and match[2]]
    # Nobody writes the integers 05 or −0, or points that all lie on an axis.
    if any(whole == "-0" or re.match("0[0-9]", tail) for whole, tail in pairs):
        return True
    if len(lines) == 1:
        return False
    if columns == "one" or all(whole == "0" and tail != "0" for whole, tail in pairs):
        return True
    untrimmed = any(tail.endswith("0") for _, tail in pairs)
    binary = all(tail.endswith("5") for _, tail in pairs)
    if len(pairs) < len(lines):  # as two columns, some rows would be short
        return not untrimmed and (binary or any(len(tail) > 1 for _, tail in pairs))
    if binary or min(len(tail) for _, tail in pairs) > max(len(whole) for whole, _ in pairs) + 1:
        raise NotATable(
            f"'{excerpt(lines[0])}' can be one number with a decimal comma, or two numbers; "
            "add a header line such as f or x,y to say which"
        )
    return False


def _delimiter(lines: list[str], columns: Columns) -> str | None:
    """The mark between cells, or None for white space."""
    numeric = [line for line in lines if not re.search(r"[^\W\d_eE]", line)] or lines
    unquoted = re.sub(r'"[^"\n]*"', "0", "\n".join(numeric))
    for mark in ";\t|":
        if mark in unquoted:
            return mark
    spaced = re.search(r"[0-9] +[-+0-9]", unquoted) and not re.search(r",(?![0-9])|\.", unquoted)
    if "," not in unquoted or spaced:
        return None
    above = lines.index(numeric[0])
    return (
        None if _is_decimal_column(numeric, lines[above - 1] if above else None, columns) else ","
    )


def _split(lines: list[str], columns: Columns) -> list[list[str]]:
    delimiter = _delimiter(lines, columns)
    if delimiter is None:
        return [[cell.strip('"') for cell in re.sub(r" ?/ ?", "/", line).split()] for line in lines]
    if not any('"' in line for line in lines):
        return [line.split(delimiter) for line in lines]
    try:
        return [next(csv.reader([x], delimiter=delimiter, skipinitialspace=True)) for x in lines]
    except csv.Error as error:
        raise NotATable(f"the table cannot be read: {error}") from None


def _number(cell: str, line: int) -> str:
    cell = cell.removeprefix("=").strip("' ")
    if grouped := _GROUPED.fullmatch(cell):
        cell = cell.replace(grouped["group"], "")
    if not is_number(cell):
        found = f"'{excerpt(cell)}' is not a rational number" if cell else "a cell is empty"
        raise NotATable(f"line {line}: {found}")
    return cell


def read_table(text: str, columns: Columns) -> Table:
    """The numbers under any titles and header."""
    limits.check("numbers", max(map(text.count, "\n,;\t")))
    stripped = (without_comments(line).strip(" ") for line in plain_characters(text).split("\n"))
    numbered = [
        (number, line)
        for number, line in enumerate(stripped, 1)
        if line.strip(' \t,;|"') and not is_preamble(line)
    ]
    if not numbered:
        raise NotATable("there are no numbers")
    split = _split([line for _, line in numbered], columns)
    limits.check("numbers", sum(map(len, split)))
    rows = [[cell.strip() for cell in row] for row in split]
    first = 0
    while first < len(rows) - 1 and is_heading(numbered[first][1], rows[first]):
        if first and re.fullmatch(r"\w+ [-+]?[0-9]+[.,][0-9]+", numbered[first][1]):
            break  # below a header, "about 0.5" is a bad value and no title
        first += 1
    header, rows, lines = (
        rows[first - 1] if first else [],
        rows[first:],
        [n for n, _ in numbered[first:]],
    )
    indent = min(next(i for i, cell in enumerate([*row, "end"]) if cell) for row in rows)
    for row in (header, *rows):
        while row and not row[-1]:
            row.pop()
    numbers = [
        [_number(cell, line) for cell in row[indent:]]
        for row, line in zip(rows, lines, strict=True)
    ]
    return Table(header[indent:], _with_points(numbers, lines), lines)


def _with_points(rows: list[list[str]], lines: list[int]) -> list[list[str]]:
    commas = [
        (cell, line) for row, line in zip(rows, lines, strict=True) for cell in row if "," in cell
    ]
    if commas and any("." in cell for row in rows for cell in row):
        cell, line = commas[0]
        raise NotATable(
            f"line {line}: '{excerpt(cell)}' has a comma while other numbers have a point; "
            "use one decimal mark and no thousands separator"
        )
    return [[cell.replace(",", ".") for cell in row] for row in rows] if commas else rows


def could_be_table(text: str) -> bool:
    """A quick look that spares long notation the attempt."""
    return not re.search(r"[\[{\\^*]", without_comments(text[:100_000]))


def require_rectangle(table: Table) -> None:
    for row, line in zip(table.rows, table.lines, strict=True):
        if len(row) != len(table.rows[0]):
            raise InputError(
                f"line {line} has {len(row)} numbers, "
                f"but line {table.lines[0]} has {len(table.rows[0])}"
            )


def consecutive_start(table: Table) -> int:
    """The first value of an index column, which must count up in steps of 1."""
    require_rectangle(table)
    first = rational(table.rows[0][0])
    for count, (row, line) in enumerate(zip(table.rows, table.lines, strict=True)):
        if first.q != 1 or len(row) < 2 or rational(row[0]) != first + count:
            raise InputError(
                f"line {line}: the column '{excerpt(table.header[0])}' must count up in whole "
                "steps of 1, beside the values; correct it or leave it out"
            )
    return int(first.p)
