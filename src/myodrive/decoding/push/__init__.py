"""Telling a push on the rims from the recovery between pushes."""
