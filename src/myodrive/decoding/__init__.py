"""From a filtered signal to a gesture, and the profile that holds a calibration."""
