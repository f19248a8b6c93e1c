"""From a filtered signal to a gesture, a push, a joint's angle or a blink, and the profiles that hold calibrations."""
