"""Estimating a joint's angle from its muscles."""
