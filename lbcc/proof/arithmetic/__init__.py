"""This package proves an arithmetic code. docs/internals/arithmetic.md gives the argument."""
