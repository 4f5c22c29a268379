"""Deterministic labelled graphs, and the questions that every later stage asks of them."""
