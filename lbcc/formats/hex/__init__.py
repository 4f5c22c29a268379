"""These modules read bytes that an analyser or a terminal has already decoded."""
