"""The simulated chair, its courses and its virtual rider."""
