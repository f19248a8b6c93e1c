"""Filters, windows, features and signal quality."""
