"""Check certificates with gmpy2 and the standard library, independently of the search."""
