"""The search for a link: a marker, and a code for the data that never sends it."""
