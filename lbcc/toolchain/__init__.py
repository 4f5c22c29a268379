"""This package compiles generated C, keeps the results and loads them."""
