"""The joint spectral radius of exact matrices. Floats search, exact arithmetic concludes.

Matrices act on row vectors throughout: the word (0, 1) is the product T₀T₁. `block_search` states
the strategy, and `tuning` has every number that steers it.
"""
