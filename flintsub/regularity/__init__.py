"""Convergence, smoothness and exponents, with the evidence for a certificate."""
