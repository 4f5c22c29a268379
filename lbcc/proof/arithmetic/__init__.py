"""This package proves an arithmetic code. docs/reference/long-windows.md gives the argument."""
