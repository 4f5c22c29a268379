"""Questions about a constraint: its capacity, counts, recurrence and graph, and pictures."""
