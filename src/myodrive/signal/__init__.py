"""Filters, windows, features, signal quality, grid maps and fatigue."""
