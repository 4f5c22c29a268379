"""Files as pools of fixed-length words, and back. docs/pool-format.md defines the format."""
