"""A clock is recovered here from the times of edges, and turns them into one level a bit."""
