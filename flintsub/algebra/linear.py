"""Exact linear algebra that python-flint lacks. Subspaces are matrices of basis rows or columns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from gmpy2 import mpq

from flintsub.algebra.numbers import exact, rational
from flintsub.algebra.ring import Matrix, Polynomial, Rational
from flintsub.errors import InputError, excerpt

ExactMatrix = tuple[tuple[mpq, ...], ...]


def is_sequence(value: object) -> bool:
    """True for lists, tuples, arrays and the like; false for text, mappings and numbers."""
    if isinstance(value, (list, tuple)):
        return True
    if isinstance(value, (str, bytes, dict, set, frozenset)):
        return False
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def items(value: object, what: str) -> list[object]:
    """The items of a user's sequence; the rows, if it is a SymPy, NumPy or FLINT matrix."""
    if hasattr(value, "tolist") and type(value).__name__ != "ndarray":
        value = value.tolist()
    if not (is_sequence(value) or hasattr(value, "tolist")) or not isinstance(value, Iterable):
        raise InputError(f"{what} must be a list, not {excerpt(repr(value))}")
    return list(value)


def is_nested(value: object) -> bool:
    """True if `value` holds numbers, false if it is one."""
    return is_sequence(value) or isinstance(value, Matrix) or hasattr(value, "applyfunc")


def matrix(value: object) -> Matrix:
    """A user's matrix, given row by row. A plain number is a 1×1 matrix."""
    if isinstance(value, Matrix):
        return value
    if not is_nested(value):
        return Matrix([[rational(value)]])
    rows = [items(row, "each row of a matrix") for row in items(value, "a matrix")]
    if not rows or not rows[0] or any(len(row) != len(rows[0]) for row in rows):
        raise InputError(
            f"the rows of a matrix must have one non-zero length, not {[len(r) for r in rows[:9]]}"
        )
    return Matrix([[rational(entry) for entry in row] for row in rows])


def exact_matrix(value: Matrix) -> ExactMatrix:
    """The public form of a matrix: a tuple of rows of `mpq`."""
    return tuple(tuple(exact(entry) for entry in row) for row in value.tolist())


def matrix_text(value: Matrix) -> str:
    """A matrix on one short line, for a message."""
    return excerpt(value[0, 0] if value.nrows() == value.ncols() == 1 else value.tolist(), 200)


def diagonal(entries: Sequence[Rational | int]) -> Matrix:
    result = Matrix(len(entries), len(entries))
    for i, entry in enumerate(entries):
        result[i, i] = entry
    return result


def identity(size: int) -> Matrix:
    return diagonal([1] * size)


def is_zero(value: Matrix) -> bool:
    return value == Matrix(value.nrows(), value.ncols())


def stack(blocks: Sequence[Matrix]) -> Matrix:
    """The blocks one above the other."""
    entries = [entry for block in blocks for entry in block.entries()]
    return Matrix(sum(block.nrows() for block in blocks), blocks[0].ncols(), entries)


def beside(blocks: Sequence[Matrix]) -> Matrix:
    """The blocks side by side."""
    return stack([block.transpose() for block in blocks]).transpose()


def submatrix(
    value: Matrix, rows: Sequence[int] | None = None, columns: Sequence[int] | None = None
) -> Matrix:
    rows = range(value.nrows()) if rows is None else rows
    columns = range(value.ncols()) if columns is None else columns
    return Matrix(len(rows), len(columns), [value[i, j] for i in rows for j in columns])


def echelon(value: Matrix) -> tuple[Matrix, list[int]]:
    """The reduced echelon basis of the row space, and its pivot columns."""
    reduced, rank = value.rref()
    pivots: list[int] = []
    column = 0
    for row in range(rank):
        while not reduced[row, column]:
            column += 1
        pivots.append(column)
    return (reduced if rank == value.nrows() else submatrix(reduced, range(rank))), pivots


def kernel(value: Matrix) -> Matrix:
    """Columns that span the null space. Each ends in a 1, in a row where the others are 0."""
    reduced, pivots = echelon(value)
    free = [column for column in range(value.ncols()) if column not in pivots]
    basis = Matrix(value.ncols(), len(free))
    for k, column in enumerate(free):
        basis[column, k] = 1
        for row, pivot in enumerate(pivots):
            basis[pivot, k] = -reduced[row, column]
    return basis


def column_space(value: Matrix) -> Matrix:
    """Columns in reduced echelon form that span the range."""
    return echelon(value.transpose())[0].transpose()


def solve(left: Matrix, right: Matrix) -> Matrix | None:
    """One X with left·X = right, or None if there is none. `left` may have any shape."""
    unknowns = left.ncols()
    reduced, pivots = echelon(beside([left, right]))
    if pivots and pivots[-1] >= unknowns:
        return None
    solution = Matrix(unknowns, right.ncols())
    for row, pivot in enumerate(pivots):
        for column in range(right.ncols()):
            solution[pivot, column] = reduced[row, unknowns + column]
    return solution


def complete_columns(columns: Matrix) -> Matrix:
    """The independent ones among `columns`, then unit vectors, as an invertible matrix."""
    candidates = beside([columns, identity(columns.nrows())])
    return submatrix(candidates, columns=echelon(candidates)[1])


def polynomial_at(polynomial: Polynomial, value: Matrix) -> Matrix:
    unit = identity(value.nrows())
    *lower, leading = polynomial.coeffs()
    result = unit * leading
    for coefficient in reversed(lower):
        result = result * value + unit * coefficient
    return result


def product(factors: Sequence[Matrix]) -> Matrix:
    """The product from left to right, as a balanced tree so that big numbers meet their size."""
    if len(factors) == 1:
        return factors[0]
    half = len(factors) // 2
    return product(factors[:half]) * product(factors[half:])
