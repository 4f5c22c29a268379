"""The search for an arithmetic code, which serves windows that are too long for a graph."""
