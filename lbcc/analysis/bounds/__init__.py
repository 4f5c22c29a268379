"""This package finds rigorous lower and upper bounds on a capacity."""
