"""The proof of an arithmetic code. docs/reference/long-windows.md gives the argument in full."""
