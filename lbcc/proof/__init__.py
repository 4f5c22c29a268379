"""The proof of a machine. It reads the machine's tables and shares no logic with the search."""
