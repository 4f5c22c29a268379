"""This package reads users' text, tables and sequences, and the containers that they come in."""
