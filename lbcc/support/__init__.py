"""Helpers that every layer uses: limits, checks of arguments, safe files and progress reports."""
