"""From rounded digits to a nearby mask with exact sum rules.

Floats find it; it is then made exact.
"""
