"""Turns muscle signals (surface EMG) into motion."""
