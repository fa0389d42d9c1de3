"""The command line. It parses options and prints; the mathematics is elsewhere."""

from flintsub.cli.app import main

__all__ = ["main"]
