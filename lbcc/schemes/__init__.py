"""The ways of finding a machine, one file each, and the choice among their results."""
