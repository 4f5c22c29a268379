"""This package analyses constraints and codes: capacity, counts, graphs, spectra and plots."""
