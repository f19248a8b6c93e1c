"""Measures delay, processor time and memory, for `myodrive bench`."""
