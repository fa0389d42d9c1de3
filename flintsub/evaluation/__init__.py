"""Refinement of data, and exact values of limit functions."""
