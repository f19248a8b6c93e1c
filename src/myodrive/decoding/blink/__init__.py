"""Finding the blinks that stop the chair."""
