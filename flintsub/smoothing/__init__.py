"""The paper's operators and procedures, and compact smoothing."""
