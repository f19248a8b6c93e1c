"""Motor controllers, a file for each."""
