"""This target generates NAME_fast.py and the source of its library."""
