"""This package holds the tools with which each rule finds its violations in an input."""
