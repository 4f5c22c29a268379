"""Strands from reads with errors: trimming, clustering, consensus and repair, with the C in c/."""
