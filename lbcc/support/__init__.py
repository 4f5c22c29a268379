"""Every layer uses these limits, argument checks, file helpers and progress reports."""
