"""This package recovers strands from noisy reads. Its inner loops are the C files in c/."""
