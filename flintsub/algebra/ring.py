"""The coefficient ring. Other layers use these names and never import FLINT themselves."""

from flint import fmpq as Rational
from flint import fmpq_mat as Matrix
from flint import fmpq_poly as Polynomial
from flint import fmpz as Integer
from flint import fmpz_mat as IntegerMatrix
from flint import fmpz_poly as IntegerPolynomial

__all__ = ["Integer", "IntegerMatrix", "IntegerPolynomial", "Matrix", "Polynomial", "Rational"]
