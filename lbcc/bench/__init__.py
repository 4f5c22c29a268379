"""This package times a code and 8b/10b in the same run."""
