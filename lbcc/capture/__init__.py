"""This package turns the samples of a recorded line into levels, and those into coded bytes."""
