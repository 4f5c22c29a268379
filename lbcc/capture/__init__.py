"""Recordings of a line: from their samples to levels, and from levels to coded bytes."""
