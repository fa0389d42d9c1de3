"""Prove for whole boxes of parameters that a scheme is C^ℓ, or that it is not."""
