"""This package is the outer code of pool format 2, RaptorQ, which recovers lost strands."""
