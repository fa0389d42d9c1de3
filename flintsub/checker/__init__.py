"""Check certificates with gmpy2 and the standard library. It shares no mathematics with the search."""
