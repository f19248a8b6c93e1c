"""Real sensors, a file for each."""
