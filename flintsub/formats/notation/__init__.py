"""Typed notation: layout → tokens → statements → one tree each → values. Nothing is run."""
