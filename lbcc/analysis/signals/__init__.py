"""This package computes the power spectra of line signals, from Markov chains or from samples."""
