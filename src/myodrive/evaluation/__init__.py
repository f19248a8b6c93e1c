"""Figures from labelled recordings."""
