"""What a user may ask for: one file per rule, and the constraint that joins rules."""
