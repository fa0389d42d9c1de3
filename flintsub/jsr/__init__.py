"""The joint spectral radius of rational matrices. Floats search, exact arithmetic concludes.

Matrices act on row vectors throughout: the word (0, 1) is the product T₀T₁.
"""
