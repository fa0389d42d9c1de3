"""Exact numbers, matrices and Laurent polynomials. The only layer that imports FLINT."""
