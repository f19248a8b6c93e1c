"""Fitting and tuning the papers' models. The robot never imports this."""
