"""Coefficient fields beyond Q: real algebraic numbers, and rational functions of parameters."""
