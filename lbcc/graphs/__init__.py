"""Deterministic labelled graphs, and the algorithms on them that every later stage uses."""
