"""This package reads and writes users' files: packed streams, captures, and sequences as text."""
