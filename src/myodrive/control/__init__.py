"""From a gesture to a safe command."""
