"""Figures, thresholds and reports from labelled recordings and recorded drives."""
