"""Reading and writing. Reading goes one way:

bytes → text (`files`) → which kind of input (`sources`) → JSON (`mask_file`), a table (`tables/`)
or notation (`notation/`) → a value in a field (`values`) → `conventions` → `Mask` (`reading`).
"""
