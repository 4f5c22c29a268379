"""Timing a code beside 8b/10b, in one run."""
