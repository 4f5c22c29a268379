"""The searches for small encoders: state splitting with merging, and block codes."""
