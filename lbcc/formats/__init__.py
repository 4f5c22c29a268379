"""Readers of users' files: text, tables, sequences, and the containers that they come in."""
