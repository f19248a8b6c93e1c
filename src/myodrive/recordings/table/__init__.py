"""Text tables of samples, as people and their programs write them."""
