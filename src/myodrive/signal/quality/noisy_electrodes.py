"""Remembers which electrodes of a grid are noisy. That is plain at rest, but passes for muscle during a gesture."""

import numpy as np

from myodrive.signal.maps import median_around
from myodrive.signal.quality.measures import Measures, Streak
from myodrive.signal.stream import Array

_LOUDER = 4.0  # Than the electrodes around it.
_LASTING_S = 0.5


class NoisyElectrodes:
    """One that has stood far above its neighbours is noisy until it has been half as loud as it was then."""

    def __init__(self, grid: str, channels: int, hop_s: float) -> None:
        self._grid, self._lasting = grid, round(_LASTING_S / hop_s)
        self._loud = Streak(channels)
        self._noise = np.zeros(channels)  # Zero for a sound electrode.

    def judge(self, measures: Measures) -> Array:
        """Return (windows, channels): which are noisy."""
        levels = np.sqrt(np.maximum(measures.deviation**2 - measures.hum**2, 0))  # The filters remove hum.
        found = self._loud.count(levels > _LOUDER * median_around(levels, self._grid)) >= self._lasting
        if found.any() or self._noise.any():
            for row, level in enumerate(levels):
                self._noise = np.where(found[row], level, np.where(level < self._noise / 2, 0, self._noise))
                found[row] = self._noise > 0
        return found
