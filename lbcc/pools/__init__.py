"""This package stores a file as a pool of fixed-length strands, and restores it from reads.

docs/formats/pool.md defines the format. A *strand* is a word of a fixed-length code, and its
*value* is the number of `s` bits that it encodes. A *read* is a copy of a strand, which may have
errors. Format 1 has no outer code; format 2 adds RaptorQ.
"""
