"""What the chair says to its rider."""
