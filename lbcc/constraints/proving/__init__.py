"""This package describes all words that a machine can send, so that rules can be proved."""
