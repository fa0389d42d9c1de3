"""Masks and samples as text for other tools. Every exact format reads back to the same mask."""
