"""How hard a gesture is being made."""

from dataclasses import dataclass

import numpy as np

from myodrive.signal.stream import Array

# A rider calibrates at a comfortable level, and should have room to push harder.
CALIBRATED_EFFORT = 0.7


@dataclass(frozen=True)
class EffortScale:
    patterns: Array  # (classes, channels): each class's median amplitude, with rest first

    @classmethod
    def fit(cls, amplitudes: Array, classes: Array) -> "EffortScale":
        return cls(np.array([np.median(amplitudes[classes == i], axis=0) for i in range(classes.max() + 1)]))

    def effort(self, amplitudes: Array, gesture: int) -> float:
        """Project (channels,) on the line from rest to the gesture, so that other muscles count for little."""
        direction = self.patterns[gesture] - self.patterns[0]
        length = float(direction @ direction)
        if length == 0:
            return 0.0
        along = float((amplitudes - self.patterns[0]) @ direction) / length
        return min(max(CALIBRATED_EFFORT * along, 0.0), 1.0)

    def quiet(self, amplitudes: Array) -> Array:
        """Tell which of (windows, channels) are about as still as the calibration's rest, whatever their pattern."""
        return amplitudes.sum(axis=1) <= 1.5 * self.patterns[0].sum()
