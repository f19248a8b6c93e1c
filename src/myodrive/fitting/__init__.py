"""Fitting a rider: protocols, recording them, calibrating, and the folder that keeps it all."""
